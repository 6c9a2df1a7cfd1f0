import { YangError } from 'yang-ts';
import { DEFAULT_LIMITS, readModuleText } from '#engine';
import { readBytes } from '../front/files';
import { Document } from './document';
import type { Settings } from './settings';

/** The files below one package.json with a `yang` key, or else those of one folder of the editor. */
export class Project {
  /** The folders in which, with their subfolders, modules are found. Without a setting it is the root. */
  readonly search: readonly string[];

  /** @param open The texts that are open in the editor, of every project, by file. */
  constructor(
    readonly root: string,
    readonly settings: Settings,
    readonly open: ReadonlyMap<string, Document>,
  ) {
    this.search = settings.search?.length ? settings.search : [root];
  }

  /** The text of a file as the editor has it, or else as it is on disk. */
  read(file: string): Document | undefined {
    try {
      return (
        this.open.get(file) ?? new Document(file, readModuleText(readBytes(file, DEFAULT_LIMITS.inputSize), file).text)
      );
    } catch (error) {
      if (error instanceof YangError) return undefined;
      throw error;
    }
  }
}
