// A Jest transform for `.yang` and `.yin` files.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Registry } from 'yang-ts';
import { libraryNameIn } from '../front/library-name';
import { foldersOf, type SearchOptions } from '../front/search-option';

/** The part of what Jest hands to a transform that this one reads. */
interface TransformOptions {
  readonly config: { readonly rootDir: string };
  readonly configString?: string;
  readonly instrument?: boolean;
  readonly supportsStaticESM?: boolean;
  readonly transformerConfig?: SearchOptions | undefined;
}

interface Transformer {
  getCacheKey(text: string, file: string, options: TransformOptions): string;
  process(text: string, file: string, options: TransformOptions): { code: string };
}

/** The code that loads a module with all that it needs. It throws if any of them has a fault. */
function codeFor(
  file: string,
  { config: { rootDir }, supportsStaticESM, transformerConfig }: TransformOptions,
): string {
  const folders = foldersOf(transformerConfig ?? {}).map((folder) =>
    resolve(rootDir, folder.replace(/^<rootDir>/, '.')),
  );
  const { needed, error } = Registry.gather(file, folders);
  // Jest shows the message alone, and a worker cannot send the cycles of a `YangError` to its parent.
  if (error)
    throw Object.assign(new SyntaxError(error.errors.map(({ message }) => message).join('\n')), { code: error.code });
  const embedded = needed.map((each) => [each, Registry.moduleTextOf(readFileSync(each), each).text]);
  const library = JSON.stringify(libraryNameIn(rootDir));
  const schema = `Registry.importEmbedded(...${JSON.stringify(embedded)})`;
  return supportsStaticESM
    ? `import { Registry } from ${library};\nexport default ${schema};\n`
    : `const { Registry } = require(${library});\nmodule.exports = ${schema};\n`;
}

const transformer: Transformer = {
  // The code holds every file that the module needs, so it tells of a change to any of them, or to which are found.
  getCacheKey(_text, file, options) {
    const parts = [codeFor(file, options), options.configString, options.instrument];
    return createHash('sha256').update(JSON.stringify(parts)).digest('hex');
  },
  process: (_text, file, options) => ({ code: codeFor(file, options) }),
};

export default transformer;
