import { realpathSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { schemaError } from '../base/error';
import type { Search } from '../registry/sources/files';
import { entriesOf, statOf } from './disk';
import { nameInHeader } from './headers';

const MODULE_FILE = /^([^@]+)(?:@.*)?\.(?:yang|yin)$/i;

/** This file runs from dist/, from src/node/ when the sources are loaded directly, or in an app's ES module bundle. */
export const BUNDLED =
  typeof __filename === 'undefined'
    ? resolve('node_modules/yang-ts/schemas')
    : resolve(__filename, __filename.endsWith('.ts') ? '../../../schemas' : '../../schemas');

/** Our ietf-netconf-acm lies apart, so that a load which goes without that module does not suddenly find it. */
export const NACM_FOLDER = join(BUNDLED, 'nacm');

/** Puts YANG before YIN, and leaves out a YIN file that has a YANG file of its name beside it. */
function yangFirst(files: readonly string[]): string[] {
  const yang = files.filter((file) => /\.yang$/i.test(file));
  return [...yang, ...files.filter((file) => !yang.includes(file.replace(/\.yin$/i, '.yang')))];
}

/**
 * `name.yang`, each `name@revision.yang`, and their YIN forms. A name is only compared with a listing, so it cannot
 * lead elsewhere.
 */
export function moduleFilesIn(folder: string, name: string): string[] {
  return yangFirst(
    entriesOf(folder)
      .filter((entry) => !entry.isDirectory() && MODULE_FILE.exec(entry.name)?.[1] === name)
      .map((entry) => join(folder, entry.name)),
  );
}

/** The files that hold a module or submodule under another name than its own, by that module's name. */
function indexMisnamed(files: readonly string[]): Map<string | undefined, string[]> {
  const index = new Map<string | undefined, string[]>();
  for (const file of files) {
    const stem = MODULE_FILE.exec(basename(file))?.[1];
    const name = stem && nameInHeader(file, statOf(file));
    if (name !== stem) index.set(name, [...(index.get(name) ?? []), file]);
  }
  return index;
}

/** The files directly in `folders` that hold a module under another name than its own. */
export function misnamedFiles(name: string, folders: readonly string[]): string[] {
  const files = [...new Set(folders)].flatMap((folder) => entriesOf(folder).map((entry) => join(folder, entry.name)));
  return yangFirst(indexMisnamed(files).get(name) ?? []);
}

/** The module files under some folders, by module name, shallowest first. Hidden folders and packages are left out. */
function indexFolders(roots: readonly string[]): Map<string, string[]> {
  const index = new Map<string, string[]>();
  const visited = new Set<string>();
  for (const root of roots) {
    const queue = statOf(root)?.isDirectory() ? [root] : [];
    for (const folder of queue) {
      const real = realpathSync.native(folder);
      if (visited.has(real)) continue;
      visited.add(real);
      const start = folder.endsWith(sep) ? folder : folder + sep;
      for (const entry of entriesOf(folder)) {
        const path = start + entry.name;
        const target = entry.isSymbolicLink() ? statOf(path) : entry;
        const name = target?.isFile() && MODULE_FILE.exec(entry.name)?.[1];
        if (name) index.set(name, index.get(name)?.concat(path) ?? [path]);
        else if (target?.isDirectory() && !/^(\.|node_modules$)/.test(entry.name)) queue.push(path);
      }
    }
  }
  return index;
}

/** The module files in a folder and its subfolders, in the order of their paths. Throws if there is none. */
export function moduleFilesUnder(folder: string): string[] {
  const files = [...indexFolders([resolve(folder)]).values()].flatMap(yangFirst);
  if (files.length > 0) return [...new Set(files)].sort();
  throw schemaError({ code: 'module-not-found', message: `The folder ${folder} has no .yang or .yin file.` });
}

function isIndexed(file: string, index: ReadonlyMap<string, readonly string[]>): boolean {
  return index.get(MODULE_FILE.exec(basename(file))?.[1] ?? '')?.includes(file) ?? false;
}

export function searchFolders(folders: readonly string[]): Search {
  const roots = folders.map((folder) => resolve(folder));
  let index: Map<string, string[]> | undefined;
  let misnamed: Map<string | undefined, string[]> | undefined;
  return function* (name, importer) {
    index ??= indexFolders(roots);
    const beside = importer === undefined || dirname(importer) === BUNDLED ? [] : [dirname(importer)];
    const found = index.get(name) ?? [];
    const isInIndex = importer !== undefined && isIndexed(importer, index);
    const near =
      isInIndex && found.length > 0
        ? found.filter((file) => dirname(file) === beside[0])
        : beside.flatMap((folder) => moduleFilesIn(folder, name));
    yield { folders: [...roots, ...beside], files: yangFirst([...new Set([...near, ...found])]) };
    yield { folders: [BUNDLED], files: moduleFilesIn(BUNDLED, name) };
    // A vendor's folder lacks many modules, and must not be read through for each.
    misnamed ??= indexMisnamed([...index.values()].flat());
    const files = [...misnamedFiles(name, isInIndex ? [] : beside), ...(misnamed.get(name) ?? [])];
    yield { folders: [], files: yangFirst([...new Set(files)]) };
  };
}
