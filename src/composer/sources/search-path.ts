import { basename, dirname, join, resolve } from 'node:path';
import { YangError } from 'yang-ts';
import { MODULE_FILE } from '../../front/files';
import { entriesOf, IDENTIFIER, isFile } from '../../node/disk';
import { type Position, refusal, show } from '../format/faults';
import { type Reading, revisionOf, type Source, sourceOfFile } from './sources';
import { isYaml } from './yaml';

const EXTENSIONS = ['.yaml', '.yml', '.yang', '.yin'];

/** A file's name without this extension, in whichever case it has it. */
const stemOf = (file: string, extension: string): string | undefined =>
  file.toLowerCase().endsWith(extension) ? file.slice(0, -extension.length) : undefined;

export const isSchemaFile = (file: string): boolean => EXTENSIONS.some((extension) => stemOf(file, extension));

/** Finds schemas in folders. It reads only schema files, and runs nothing. */
export class SearchPath {
  readonly #sources = new Map<string, Source>();
  readonly #listings = new Map<string, string[]>();
  readonly #bundled = join(dirname(require.resolve('yang-ts/package.json')), 'schemas');

  constructor(
    private readonly folders: readonly string[],
    readonly reading: Reading,
  ) {}

  /** The file of exactly this name. */
  fileNamed(name: string): string | undefined {
    return this.#foldersFor()
      .map((folder) => resolve(folder, name))
      .find(isFile);
  }

  #read(file: string): Source {
    const source = this.#sources.get(file) ?? sourceOfFile(file, this.reading);
    this.#sources.set(file, source);
    return source;
  }

  /** The schema for a file name with or without its extension, or for `name@revision`. */
  named(name: string): Source | undefined {
    const exact = this.fileNamed(name);
    if (exact) return this.#read(exact);
    const [module = '', revision] = name.split('@');
    const found = this.module(module, revision);
    if (found) return found;
    const paths = this.#foldersFor().flatMap((folder) => {
      const home = dirname(resolve(folder, name));
      return EXTENSIONS.flatMap((extension) =>
        this.#namesIn(home).flatMap((entry) => (stemOf(entry, extension) === basename(name) ? join(home, entry) : [])),
      );
    });
    const file = paths.find(isFile);
    return file === undefined ? undefined : this.#read(file);
  }

  /** From the first folder that has it: the revision asked for, or else the newest there. */
  module(name: string, revision?: string, importer?: string): Source | undefined {
    if (!IDENTIFIER.test(name)) return undefined;
    let broken: YangError | undefined;
    for (const folder of this.#foldersFor(importer)) {
      const listing = this.#namesIn(folder);
      let best: Source | undefined;
      for (const extension of EXTENSIONS) {
        const fits = (entry: string): boolean => stemOf(entry, extension)?.split('@')[0] === name;
        for (const file of listing.filter(fits).map((entry) => join(folder, entry))) {
          try {
            const source = this.#read(file);
            const { top } = source;
            if (top.argument !== name || (revision && revision !== revisionOf(top))) continue;
            if (!best || revisionOf(top) > revisionOf(best.top)) best = source;
          } catch (error) {
            // A YAML file of a module's name may well hold its data.
            if (!(error instanceof YangError) || !isYaml(file)) throw error;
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
      for (const entry of this.#namesIn(folder).filter((each) => MODULE_FILE.test(each))) {
        try {
          const source = this.#read(join(folder, entry));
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

  #namesIn(folder: string): string[] {
    const listing = this.#listings.get(folder) ?? entriesOf(folder).map(({ name }) => name);
    this.#listings.set(folder, listing);
    return listing;
  }

  #foldersFor(importer?: string): string[] {
    return [...new Set([...this.folders, ...(importer ? [dirname(importer)] : []), this.#bundled])];
  }
}
