import { schemaError } from './base/error';
import { deferTracing } from './base/trace';
import Yang from './library';
import { installFiles, type Place } from './registry/sources/files';

/** The texts of schemas/ by module name, which the build puts in. */
declare const BUNDLED_MODULES: readonly (readonly [string, string])[];

const FOLDER = 'yang-ts/schemas';
const bundled = new Map(BUNDLED_MODULES.map(([name, text]) => [fileOf(name), text]));

function fileOf(name: string): string {
  return `${FOLDER}/${name}.yang`;
}

function search(name: string): Place[] {
  return [{ folders: [FOLDER], files: [fileOf(name)].filter((file) => bundled.has(file)) }];
}

function read(file: string): string {
  const text = bundled.get(file);
  if (text !== undefined) return text;
  const message = `Cannot read ${file}: a browser has no files.`;
  throw schemaError({ code: 'unreadable-file', message, hint: 'Give a registry the "sources" or "fetch" option.' });
}

deferTracing(() => false);
installFiles({
  searchFolders: () => search,
  searchPackages: search,
  fileNamed: (spec) => (/[\\/]|\.(yang|yin)$/.test(spec) ? spec : undefined),
  resolve: (...foldersAndName) => search(String(foldersAndName.at(-1)))[0]!.files[0] ?? null,
  read,
  isScript: () => false,
  run: read,
});

export default Yang;
