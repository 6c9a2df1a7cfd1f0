import { resolve } from 'node:path';
import type { Files } from '../registry/sources/files';
import { searchFolders } from './folders';
import { readFile } from './text';

export const isScript = (file: string): boolean => /\.([cm]?[jt]s|(lit)?coffee)$/.test(file);

/** The files that a registry reads in Node. */
export const diskFiles: Files = {
  searchFolders,
  fileNamed: (spec, basedir) =>
    /[\\/]|\.(yang|yin)$/i.test(spec) || isScript(spec) ? resolve(basedir ?? '', spec) : undefined,
  read: readFile,
};
