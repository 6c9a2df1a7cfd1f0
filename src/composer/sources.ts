import { dirname, join, resolve } from 'node:path';
import { Registry, YangError } from 'yang-ts';
import type { SchemaText } from './contents';
import { IDENTIFIER, isFile, namesIn, plainText, readText } from './disk';
import { type Position, refusal, relocating, show } from './faults';
import { isCore } from './format';
import { type Outline, outlineOf, type Placer, printOutline, readYaml } from './json-form';
import { unexpand } from './unexpand';

const EXTENSIONS = ['.yaml', '.yml', '.yang', '.yin'];

/** A module or submodule that was read, and not yet compiled. */
export interface Source {
  readonly top: Outline;
  readonly file?: string | undefined;
  /** Gives its text, once the modules that it names can be found. */
  readonly written: (follow: (linkage: Outline) => Outline | undefined) => SchemaText;
  /** Where one of its statements is. */
  readonly place: (statement: Outline) => Position | undefined;
}

export const argumentsOf = ({ children }: Outline, keyword: string): string[] =>
  children.filter((child) => child.keyword === keyword).map(({ argument }) => argument ?? '');
export const revisionOf = (top: Outline): string => argumentsOf(top, 'revision').sort().at(-1) ?? '';
export const idOf = (top: Outline): string => [top.argument, revisionOf(top)].filter(Boolean).join('@');

export function sourceOfSchema(
  { text, origin = (at) => at }: Omit<SchemaText, 'id'>,
  strict: boolean,
  file?: string,
): Source {
  const top = relocating(origin, () => Registry.read(text, strict));
  return { top, file, written: () => ({ id: idOf(top), text, origin }), place: (each) => origin(each as typeof top) };
}

export function sourceOfText(text: string, strict: boolean, file?: string): Source {
  const origin = ({ line, column }: Position): Position => ({ file, line, column });
  if (isCore(text)) {
    const message =
      'Found a core where a schema is expected. A core holds code, so only "load" opens one, by its full name.';
    throw refusal('unexpected-core', message, origin({ line: 1, column: 1 }));
  }
  if (file && /\.ya?ml$/.test(file)) return sourceOfForm(...readYaml(text, file), file);
  return sourceOfSchema({ text: plainText(text), origin }, strict, file);
}

function sourceOfForm(form: unknown, place: Placer, file?: string): Source {
  const top = outlineOf(form, place);
  const written: Source['written'] = (follow) => {
    const { text, keys } = printOutline(unexpand(top, follow));
    return { id: idOf(top), text, origin: ({ line }) => place(keys[line] ?? []) };
  };
  return { top, file, written, place: ({ keys = [] }) => place(keys) };
}

/** An expression, a tree of yang-parser, or the `toJSON` form. */
export function sourceOfObject(schema: object, strict: boolean): Source {
  if ('kw' in schema) return sourceOfText(printOutline(Registry.read(schema, strict)).text, strict);
  return 'toYIN' in schema ? sourceOfText(String(schema), strict) : sourceOfForm(schema, () => undefined);
}

/** Finds schemas in folders. It reads only schema files, and runs nothing. */
export class SearchPath {
  readonly #sources = new Map<string, Source>();
  readonly #listings = new Map<string, string[]>();
  readonly #bundled = join(dirname(require.resolve('yang-ts/package.json')), 'schemas');

  constructor(
    private readonly folders: readonly string[],
    private readonly strict: boolean,
  ) {}

  /** The file of exactly this name. */
  fileNamed(name: string): string | undefined {
    return this.#foldersFor()
      .map((folder) => resolve(folder, name))
      .find(isFile);
  }

  read(file: string): Source {
    const source = this.#sources.get(file) ?? sourceOfText(readText(file), this.strict, file);
    this.#sources.set(file, source);
    return source;
  }

  /** The schema for a file name with or without its extension, or for `name@revision`. */
  named(name: string): Source | undefined {
    const exact = this.fileNamed(name);
    if (exact) return this.read(exact);
    const [module = '', revision] = name.split('@');
    const found = this.module(module, revision);
    if (found) return found;
    const paths = this.#foldersFor().flatMap((folder) =>
      EXTENSIONS.map((extension) => resolve(folder, name + extension)),
    );
    const file = paths.find(isFile);
    return file === undefined ? undefined : this.read(file);
  }

  /** From the first folder that has it: the revision asked for, or else the newest there. */
  module(name: string, revision?: string, importer?: string): Source | undefined {
    if (!IDENTIFIER.test(name)) return undefined;
    let broken: YangError | undefined;
    for (const folder of this.#foldersFor(importer)) {
      const listing = this.#listings.get(folder) ?? namesIn(folder);
      this.#listings.set(folder, listing);
      let best: Source | undefined;
      for (const extension of EXTENSIONS) {
        const fits = (entry: string): boolean =>
          entry.toLowerCase().endsWith(extension) && entry.slice(0, -extension.length).split('@')[0] === name;
        for (const file of listing.filter(fits).map((entry) => join(folder, entry))) {
          try {
            const source = this.read(file);
            const { top } = source;
            if (top.argument !== name || (revision && revision !== revisionOf(top))) continue;
            if (!best || revisionOf(top) > revisionOf(best.top)) best = source;
          } catch (error) {
            // A YAML file of a module's name may well hold its data.
            if (!(error instanceof YangError) || !extension.endsWith('ml')) throw error;
            broken ??= error;
          }
        }
      }
      if (best) return best;
    }
    if (broken) throw broken;
    return this.#misnamed(name, revision, importer);
  }

  /** The module in a file of another name. */
  #misnamed(name: string, revision: string | undefined, importer: string | undefined): Source | undefined {
    for (const folder of this.#foldersFor(importer).filter((each) => each !== this.#bundled)) {
      for (const entry of namesIn(folder).filter((each) => /\.(yang|yin)$/i.test(each))) {
        try {
          const source = this.read(join(folder, entry));
          if (source.top.argument === name && (!revision || revision === revisionOf(source.top))) return source;
        } catch (error) {
          if (!(error instanceof YangError)) throw error;
        }
      }
    }
    return undefined;
  }

  notFound(name: string, at?: Position, importer?: string): YangError {
    return refusal(
      'module-not-found',
      `Cannot find ${show(name)}. Searched: ${this.#foldersFor(importer).join(', ')}.`,
      at,
    );
  }

  #foldersFor(importer?: string): string[] {
    return [...new Set([...this.folders, ...(importer ? [dirname(importer)] : []), this.#bundled])];
  }
}
