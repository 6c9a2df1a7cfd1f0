import { resolve } from 'node:path';
import type { Files } from '../registry/sources/files';
import { statOf } from './disk';
import { moduleFilesUnder, searchFolders } from './folders';
import { readFile } from './text';

export const isScript = (file: string): boolean => /\.([cm]?[jt]s|(lit)?coffee)$/.test(file);

const isPath = (spec: string): boolean => /[\\/]|\.(yang|yin)$|^\.\.?$/i.test(spec) || isScript(spec);

/** The files that a registry reads in Node. */
export const diskFiles: Files = {
  searchFolders,
  fileNamed: (spec, basedir) => (isPath(spec) ? resolve(basedir ?? '', spec) : undefined),
  modulesIn: (spec) => (isPath(spec) && statOf(spec)?.isDirectory() ? moduleFilesUnder(spec) : undefined),
  read: readFile,
};
