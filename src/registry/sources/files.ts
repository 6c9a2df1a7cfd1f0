/** Some folders that were searched for a module, and the files there that may hold it. */
export interface SearchStep {
  readonly folders: readonly string[];
  readonly files: readonly string[];
  /** Marks the end of the steps that follow from a package.json which says outright where the module is. */
  readonly deadEnd?: { readonly file: string; readonly target: string };
}

/** Gives the places to look for a module, best first. `importer` is the file that asks for it. */
export type Search = (name: string, importer: string | undefined) => Iterable<SearchStep>;

/** All that a registry needs of a file system. */
export interface Files {
  /** Searches these folders with their subfolders, beside the importer, and then the bundled modules. */
  searchFolders(folders: readonly string[]): Search;
  /** The full path, if `spec` is meant as a file and not as a module's name. */
  fileNamed(spec: string, basedir: string | undefined): string | undefined;
  /** The module files in a folder and its subfolders, if `spec` is meant as a path and is that of a folder. */
  modulesIn(spec: string): readonly string[] | undefined;
  read(file: string): string | Uint8Array;
}
