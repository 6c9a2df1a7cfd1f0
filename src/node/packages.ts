import { readFileSync } from 'node:fs';
import { dirname, extname, join, resolve } from 'node:path';
import { schemaError } from '../base/error';
import { readText } from '../base/text';
import { quote } from '../base/wording';
import type { SearchStep } from '../registry/sources/files';
import { IDENTIFIER, isFile, statOf } from './disk';
import { BUNDLED, misnamedFiles, moduleFilesIn } from './folders';

const DEFAULT_ORDER = ['.js', '.yang'];
const OWN_NAMES = new Set(['yang-js', 'yang-ts']);

function memberOf(object: unknown, ...path: string[]): unknown {
  let value = object;
  for (const name of path) {
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, name)) return undefined;
    value = (value as Record<string, unknown>)[name];
  }
  return value;
}

function stringsOf(value: unknown): string[] {
  return [value].flat(2).filter((item) => typeof item === 'string');
}

function manifestOf(folder: string): unknown {
  const file = join(folder, 'package.json');
  try {
    return statOf(file) && JSON.parse(readText(readFileSync(file)));
  } catch {
    return undefined;
  }
}

function lineage(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...lineage(parent)];
}

/** A target in a package.json is a dependency, a path from the package, or else any package that is installed. */
function locateTarget(folder: string, manifest: unknown, target: string): string {
  const local = resolve(folder, target);
  const declared = memberOf(manifest, 'dependencies', target) ?? memberOf(manifest, 'peerDependencies', target);
  if (target.startsWith('.') || (declared === undefined && statOf(local))) return local;
  const candidates = lineage(folder).map((above) => join(above, 'node_modules', target));
  return candidates.find(statOf) ?? local;
}

function* filesByOrder(folder: string, name: string, order: readonly string[]): Iterable<SearchStep> {
  for (const extension of order) {
    const file = join(folder, name + extension);
    const files = extension === '.yang' ? moduleFilesIn(folder, name) : isFile(file) ? [file] : [];
    yield { folders: [folder], files };
  }
}

/** Follows the rules of a folder's package.json. `named` is whether a rule led here, so that its own files count. */
function* followRules(folder: string, name: string, visited: Set<string>, named: boolean): Iterable<SearchStep> {
  if (visited.has(folder) || folder === BUNDLED) return;
  const manifest = manifestOf(folder);
  if (manifest || named) visited.add(folder);
  const [target] = stringsOf(memberOf(manifest, 'yang', 'resolve', name) ?? memberOf(manifest, 'models', name));
  if (target !== undefined) {
    const path = locateTarget(folder, manifest, target);
    const isFolder = statOf(path)?.isDirectory() ?? !extname(path);
    const wasSearched = visited.has(path);
    if (isFolder) yield* followRules(path, name, visited, true);
    else yield { folders: [path], files: statOf(path) ? [path] : [] };
    // The modules that this library bundles are found later, under whichever name it is asked for.
    const isBundled = (OWN_NAMES.has(target) || path === BUNDLED) && moduleFilesIn(BUNDLED, name).length > 0;
    if (!isBundled && !wasSearched)
      yield { folders: [], files: [], deadEnd: { target, file: join(folder, 'package.json') } };
  } else if (memberOf(manifest, 'name') === name) {
    const main = resolve(folder, stringsOf(memberOf(manifest, 'main'))[0] ?? '.');
    const file = [main, `${main}.js`, join(main, 'index.js')].find(isFile);
    if (file) yield { folders: [folder], files: [file] };
  }
  for (const entry of stringsOf(memberOf(manifest, 'yang', 'search'))) {
    yield* followRules(locateTarget(folder, manifest, entry), name, visited, true);
  }
  if (named || memberOf(manifest, 'yang')) {
    yield* filesByOrder(folder, name, stringsOf(memberOf(manifest, 'yang', 'order') ?? DEFAULT_ORDER));
  }
}

/** The places that `Yang.resolve` tries, in order. */
export function* placesFrom(starts: readonly string[], name: string): Iterable<SearchStep> {
  if (!IDENTIFIER.test(name)) return;
  const visited = new Set<string>();
  for (const start of starts.map((folder) => resolve(folder))) {
    if (start === BUNDLED) continue;
    const folders = lineage(start);
    for (const folder of folders) yield* followRules(folder, name, visited, false);
    if (!visited.has(start) || !memberOf(manifestOf(start), 'yang')) yield* filesByOrder(start, name, DEFAULT_ORDER);
    // A script further up that happens to share the module's name must not be run.
    for (const folder of folders.slice(1)) yield* filesByOrder(folder, name, ['.yang']);
  }
  yield { folders: [BUNDLED], files: moduleFilesIn(BUNDLED, name) };
  yield {
    folders: [],
    files: misnamedFiles(
      name,
      starts.map((folder) => resolve(folder)),
    ),
  };
}

/**
 * Finds the file of a module, from the given folders or the current one: `resolve(...folders, name)`.
 * Of several revisions in one folder, it gives the one whose file name is newest.
 */
export function resolveModule(...foldersAndName: string[]): string | null {
  const spec = foldersAndName.at(-1);
  if (typeof spec !== 'string') return null;
  const [name, revision] = spec.split('@');
  const folders = stringsOf(foldersAndName.slice(0, -1));
  for (const { files, deadEnd } of placesFrom(folders.length > 0 ? folders : ['.'], name!)) {
    if (deadEnd && !revision) {
      const message = `${deadEnd.file} says that ${quote(name)} is at ${quote(deadEnd.target)}, but it is not there.`;
      throw schemaError({ code: 'broken-target', message });
    }
    const file = revision ? files.find((path) => path.includes(`${name}@${revision}.y`)) : files.toSorted().at(-1);
    if (file) return file;
  }
  return null;
}

/** The `yang` key of the nearest package.json at or above a folder that has one, and what finds the targets in it. */
export function yangKeyAbove(
  start: string,
): { folder: string; key: unknown; locate(target: string): string } | undefined {
  for (const folder of lineage(resolve(start))) {
    const manifest = manifestOf(folder);
    const key = memberOf(manifest, 'yang');
    if (key !== undefined) return { folder, key, locate: (target) => locateTarget(folder, manifest, target) };
  }
  return undefined;
}
