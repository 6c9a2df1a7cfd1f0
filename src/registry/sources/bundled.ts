import { schemaError } from '../../base/error';
import type { Files, SearchStep } from './files';

/** The texts of schemas/ by module name, as JSON. The build defines this in the bundles for browsers. */
declare const BUNDLED_MODULES: string;

const FOLDER = 'yang-ts/schemas';

const fileOf = (name: string): string => `${FOLDER}/${name}.yang`;

let textsByFile: Map<string, string> | undefined;

function textOf(file: string): string | undefined {
  textsByFile ??= new Map(
    Object.entries<string>(JSON.parse(BUNDLED_MODULES)).map(([name, text]) => [fileOf(name), text]),
  );
  return textsByFile.get(file);
}

export function searchBundled(name: string): [SearchStep] {
  return [{ folders: [FOLDER], files: [fileOf(name)].filter(textOf) }];
}

/** What stands in for a file system in a browser: it has the bundled modules and nothing else. */
export const bundledFiles: Files = {
  searchFolders: () => searchBundled,
  fileNamed: (spec) => (/[\\/]|\.(yang|yin)$/.test(spec) ? spec : undefined),
  modulesIn: () => undefined,
  read(file) {
    const text = textOf(file);
    if (text !== undefined) return text;
    const message = `Cannot read ${file}: a browser has no files.`;
    throw schemaError({ code: 'unreadable-file', message, hint: 'Give a registry the "sources" or "fetch" option.' });
  },
};
