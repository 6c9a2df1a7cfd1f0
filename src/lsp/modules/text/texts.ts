import path from 'node:path';
import { YangError } from 'yang-ts';
import { BUNDLED, diskFiles, findModule, type ModuleRequest, type SearchResult } from '#engine';
import { entriesOf, statOf } from '../../../node/disk';
import type { Document } from '../../document';
import type { Project } from '../../project';
import { ModuleText, RULES } from './module-text';

/** Not every editor tells of changes on disk, so the files that were read are looked at again after this long. */
const TRUSTED_MS = 1000;

export const isModuleText = ({ file, languageId }: Document): boolean => /\.yang$/i.test(file) || languageId === 'yang';

function stampOf(file: string): string {
  const stats = statOf(file);
  return `${stats?.ino} ${stats?.size} ${stats?.ctimeMs}`;
}

/** The modules of a project, as the editor has them or else as they are on disk. */
export class Texts {
  private readonly byFile = new Map<string, ModuleText>();
  private search: ReturnType<typeof diskFiles.searchFolders> | undefined = undefined;
  private listing: readonly string[] | undefined = undefined;
  private refreshedAt = Date.now();
  /** Whether a module was not found, whose file may have come since. */
  private hasMissed = false;

  constructor(readonly project: Project) {}

  of(file: string): ModuleText | undefined {
    const known = this.byFile.get(file);
    const open = this.project.open.get(file);
    if (known && (open ? known.document === open : known.stamp)) return known;
    const stamp = open ? undefined : stampOf(file);
    const document = this.project.read(file);
    const text = document && new ModuleText(document, stamp);
    if (text) this.byFile.set(file, text);
    else this.byFile.delete(file);
    return text;
  }

  changed(file: string): void {
    if (this.project.open.has(file)) return;
    // A file that was closed may have been saved for the first time.
    if (this.byFile.delete(file)) this.search = this.listing = undefined;
  }

  /** Forgets what has changed on disk. Unless `isUrgent`, it does so only now and then. */
  refresh(isUrgent = false): void {
    if (!isUrgent && Date.now() - this.refreshedAt < TRUSTED_MS) return;
    this.refreshedAt = Date.now();
    if (isUrgent || this.hasMissed) this.search = this.listing = undefined;
    this.hasMissed = false;
    for (const [file, { stamp }] of this.byFile) if (stamp && stamp !== stampOf(file)) this.changed(file);
  }

  /** Looks where a registry would look, and then among the open texts, which may never have been saved. */
  find(request: ModuleRequest): SearchResult {
    this.search ??= diskFiles.searchFolders(this.project.search);
    const onDisk = this.search;
    const openAs = (name: string): string[] =>
      this.openFiles.filter((file) => this.of(file)?.statement?.argument === name);
    const found = findModule(request, {
      ...RULES,
      sources: new Map(),
      files: diskFiles,
      *search(name, importer) {
        yield* onDisk(name, importer);
        yield { folders: [], files: openAs(name) };
      },
      // The finder takes the statement of a script as it is given, so no file is read or scanned a second time.
      scripts: { isScript: () => true, statementOf: (file) => this.of(file)?.statement },
    });
    this.hasMissed ||= !('statement' in found);
    return found;
  }

  /** The files of all the project's modules. */
  get files(): string[] {
    const { root, search } = this.project;
    this.listing ??= [...new Set([root, ...search])].flatMap((folder) => {
      try {
        return diskFiles.modulesIn(folder) ?? [];
      } catch (error) {
        if (error instanceof YangError) return [];
        throw error;
      }
    });
    return [...new Set([...this.listing, ...this.openFiles])];
  }

  /** The files of the modules that come with the library. */
  get bundled(): string[] {
    return entriesOf(BUNDLED).flatMap((entry) =>
      entry.isFile() && entry.name.endsWith('.yang') ? path.join(BUNDLED, entry.name) : [],
    );
  }

  /** The texts that have all these words anywhere. Only those need to be parsed in a search. */
  mentioning(...words: string[]): ModuleText[] {
    return this.files.flatMap((file) => this.of(file) ?? []).filter((text) => words.every((word) => text.has(word)));
  }

  /** Whether a rename may change a file. Those of installed packages are not the project's own. */
  isEditable(file: string): boolean {
    const isInstalled =
      path.relative(this.project.root, file).split(path.sep).includes('node_modules') || path.dirname(file) === BUNDLED;
    return !isInstalled && !this.of(file)?.isYin && this.files.includes(file);
  }

  private get openFiles(): string[] {
    return [...this.project.open.values()].filter(isModuleText).map(({ file }) => file);
  }
}
