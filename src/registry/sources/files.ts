/** Somewhere that was searched for a module, and the files there that may hold it. */
export interface Place {
  readonly folders: readonly string[];
  readonly files: readonly string[];
  /** Marks the end of the places that a package.json names outright as the module's. */
  readonly deadEnd?: { readonly file: string; readonly target: string };
}

/** Gives the places to look for a module, best first. `importer` is the file that asks for it. */
export type Search = (name: string, importer: string | undefined) => Iterable<Place>;

/** All that expressions need of a file system. */
export interface Files {
  /** Searches these folders with their subfolders, beside the importer, and then the bundled modules. */
  searchFolders(folders: readonly string[]): Search;
  /** Searches as `Yang.resolve` does, from the importer's folder or else from `basedir`. */
  searchPackages(name: string, importer: string | undefined, basedir: string | undefined): Iterable<Place>;
  /** The full path, if `spec` is meant as a file and not as a module's name. */
  fileNamed(spec: string, basedir: string | undefined): string | undefined;
  resolve(...foldersAndName: string[]): string | null;
  read(file: string): string | Uint8Array;
  isScript(file: string): boolean;
  /** Runs a script, and gives what it exports. */
  run(file: string): unknown;
}

let installed: Files | undefined;

export function installFiles(files: Files): void {
  installed = files;
}

/** `undefined` where there is no file system. */
export function files(): Files | undefined {
  return installed;
}

/**
 * Finds the file of a module, from the given folders or the current one: `resolve(...folders, name)`.
 * Of several revisions in one folder, it gives the one whose file name is newest.
 */
export function resolve(...foldersAndName: string[]): string | null {
  return installed?.resolve(...foldersAndName) ?? null;
}
