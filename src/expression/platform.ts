import type { Files, SearchStep } from '../registry/sources/files';

/** The files of Node or of a browser, with the packages and scripts that only the default registry loads from. */
export interface Platform extends Files {
  /** Searches as `Yang.resolve` does, from the importer's folder or else from `basedir`. */
  searchPackages(name: string, importer: string | undefined, basedir: string | undefined): Iterable<SearchStep>;
  resolve(...foldersAndName: string[]): string | null;
  isScript(file: string): boolean;
  /** Runs a script, and gives what it exports. */
  run(file: string): unknown;
}

let installed: Platform;

/**
 * Each entry of the library calls this once. `new Registry()` and `Yang.import` take no platform as an argument, and
 * this folder may not import Node's built-ins. The layers below are handed their files explicitly.
 */
export function installPlatform(given: Platform): void {
  installed = given;
}

export function platform(): Platform {
  return installed;
}
