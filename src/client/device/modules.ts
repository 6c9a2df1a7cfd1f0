import fs from 'node:fs';
import path from 'node:path';
import { Registry, YangError } from 'yang-ts';
import {
  type Limits,
  type ListedModule,
  listNames,
  quote,
  readLibrary,
  readModuleText,
  readStatement,
  requestOf,
  revisionOf,
  Slips,
  type Statement,
  theOption,
  toRaise,
} from '#engine';
import { onDisk, readBytes, replaceFile } from '../../front/files';
import { statOf } from '../../node/disk';
import { unlessRefused } from '../setup/failures';
import type { Settings } from '../setup/options';

/** A device could invent imports without end. */
const MOST_MODULES = 10_000;
/** The texts of all modules together may be this many times as large as one input. */
const MOST_INPUTS = 8;
/** Only an id of this form becomes the name of a file, so none can lead out of the folder. */
const ID = /^[A-Za-z_][\w.-]{0,199}(@\d{4}-\d\d-\d\d)?$/;

export interface ModuleId {
  readonly name: string;
  readonly revision?: string | undefined;
}

/** Asks the device for a text. It gives nothing, or throws the device's refusal, if that is not to be had. */
export type FetchText = (module: ModuleId) => Promise<string | undefined>;

export const idOf = ({ name, revision }: ModuleId): string => (revision ? `${name}@${revision}` : name);

/** The modules of a `<hello>` or a YANG library. A text that is neither lists none. */
export function listedIn(text: string, limits: Limits): ListedModule[] {
  const slips = new Slips({ strict: true, lenient: true });
  return slips.attempt(() => readLibrary(text, { datastore: undefined, file: undefined, limits, slips })) ?? [];
}

/** The files of modules below some folders, by the name of the module. */
function filesIn(folders: readonly string[]): Map<string, string[]> {
  const files = new Map<string, string[]>();
  for (const folder of folders.filter((each) => statOf(each)?.isDirectory())) {
    for (const file of onDisk('read', folder, () => fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }))) {
      const name = /^([^@]+)(@.*)?\.yang$/.exec(path.basename(file))?.[1];
      if (name) files.set(name, [...(files.get(name) ?? []), path.join(folder, file)]);
    }
  }
  return files;
}

interface Text {
  readonly text: string;
  /** It is absent if the text does not parse, which the registry will report. */
  readonly top: Statement | undefined;
  readonly file?: string;
}

/** Gathers the listed modules, and all that they import and include. */
class Gatherer {
  readonly sources: Record<string, string> = {};
  readonly withheld: string[] = [];
  private readonly wanted = new Map<string, ModuleId>();
  private readonly names = new Set<string>();
  private readonly files: Map<string, string[]>;
  private size = 0;

  constructor(
    private readonly settings: Settings,
    private readonly fetchText: FetchText,
    folders: readonly string[],
  ) {
    this.files = filesIn(folders);
  }

  /** It answers whether any module was new to it. */
  async gather(listed: readonly ModuleId[]): Promise<boolean> {
    const known = this.wanted.size;
    for (const module of listed) this.want(module);
    let done = 0;
    for (const module of this.wanted.values()) {
      if (done++ < known) continue;
      this.settings.onProgress?.(done - 1, this.wanted.size, module.name);
      // Without a revision, nothing tells whether a file is the text that the device has now.
      const found =
        (module.revision ? this.onFile(module) : undefined) ?? (await this.fetched(module)) ?? this.onFile(module);
      if (found) this.keep(module, found);
      else this.withheld.push(module.name);
    }
    return done > known;
  }

  private want(module: ModuleId): void {
    const id = idOf(module);
    if (this.wanted.has(id) || (!module.revision && this.names.has(module.name))) return;
    if (!ID.test(id)) {
      const message = `The device names a module ${quote(id)}, which is not a name. It was not fetched.`;
      this.settings.onWarning(new YangError({ code: 'bad-name', message }));
    } else if (this.wanted.size < MOST_MODULES) {
      this.wanted.set(id, module);
      this.names.add(module.name);
    } else throw new YangError({ code: 'too-big', message: `The device has more than ${MOST_MODULES} modules.` });
  }

  private parsed(text: string): Text {
    const slips = new Slips({ strict: true, lenient: true });
    const rules = { strict: false, limits: this.settings.limits, folds: true };
    return { text, top: slips.attempt(() => readStatement(text, rules)) };
  }

  private onFile({ name, revision }: ModuleId): Text | undefined {
    for (const file of this.files.get(name) ?? []) {
      const found = this.parsed(readModuleText(readBytes(file, this.settings.limits.inputSize), file).text);
      if (found.top?.argument === name && (!revision || revisionOf(found.top) === revision)) return { ...found, file };
    }
    return undefined;
  }

  private async fetched(module: ModuleId): Promise<Text | undefined> {
    const text = (await unlessRefused(this.fetchText(module)))?.trim();
    const found = text ? this.parsed(`${text}\n`) : undefined;
    return found?.top && found.top.argument !== module.name ? undefined : found;
  }

  private keep(module: ModuleId, { text, top, file }: Text): void {
    const { folder, limits } = this.settings;
    this.size += text.length;
    if (this.size > MOST_INPUTS * limits.inputSize) {
      const message = `The device's modules have more than ${MOST_INPUTS * limits.inputSize} characters. ${toRaise('inputSize')}`;
      throw new YangError({ code: 'too-big', tag: 'too-big', message });
    }
    const actual = idOf({ name: module.name, revision: top ? revisionOf(top) : module.revision });
    const name = `${ID.test(actual) ? actual : idOf(module)}.yang`;
    this.sources[name] = text;
    if (folder !== undefined && file !== path.join(folder, name)) {
      onDisk('write', folder, () => fs.mkdirSync(folder, { recursive: true }));
      replaceFile(path.join(folder, name), text);
    }
    for (const child of top?.children ?? [])
      if (child.keyword === 'import' || child.keyword === 'include') this.want(requestOf(child));
  }
}

/** The modules of a device's `<hello>` or YANG library, and of its mounts. Nobody can mend them, so they are lenient. */
export class DeviceModules {
  private readonly search: string[];
  private readonly gatherer: Gatherer;
  private built: Registry | undefined = undefined;

  constructor(
    private readonly deviceFile: string,
    private readonly settings: Settings,
    fetchText: FetchText,
  ) {
    this.search = [settings.folder ?? [], settings.search ?? []].flat();
    this.gatherer = new Gatherer(settings, fetchText, this.search);
  }

  /** The device's registry, in which the texts of `mounted` can be found too. It is made anew if there are new texts. */
  async registry(mounted: readonly ModuleId[] = []): Promise<Registry> {
    const { deviceFile, search, gatherer } = this;
    const { limits } = this.settings;
    const own = this.built ? [] : listedIn(deviceFile, limits).flatMap((module) => [module, ...module.submodules]);
    const hasNew = await gatherer.gather([...own, ...mounted]);
    if (this.built && !hasNew) return this.built;
    const sources = { ...gatherer.sources };
    this.built = Registry.fromLibrary(deviceFile, { sources, search, limits, strict: true, lenientModules: true });
    this.warnOfWithheld(this.built);
    return this.built;
  }

  private warnOfWithheld(registry: Registry): void {
    const withheld = this.gatherer.withheld.splice(0);
    const held = new Set(withheld.length > 0 ? registry.held.map(({ tag }) => tag) : []);
    const missing = withheld.filter((name) => !held.has(name));
    if (missing.length === 0) return;
    const message = `The device did not give out ${listNames(missing)}, so the data of ${missing.length > 1 ? 'these modules' : 'that module'} cannot be read.`;
    const hint = `If you have the files, add ${theOption('search')}.`;
    this.settings.onWarning(new YangError({ code: 'module-not-found', message, hint }));
  }
}
