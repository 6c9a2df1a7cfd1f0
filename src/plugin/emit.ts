import { dirname, relative, sep } from 'node:path';

/** Marks the import of a file's text. Each text is a module of its own, so that a bundle has it once. */
export const TEXT_QUERY = '?yang-text';

const pathFrom = (folder: string, file: string): string => relative(folder, file).replaceAll(sep, '/');

export function textModule(text: string): string {
  // Bundlers replace words such as `process.env.NODE_ENV` and `import.meta`, and some look inside strings too.
  const quoted = JSON.stringify(text).replace(/(?<=process|import)\./g, '\\x2e');
  return `export default ${quoted};\n`;
}

/** The module for the first of `files`. At run time, errors name the files by their paths from `root`. */
export function schemaModule(files: readonly string[], root: string, library: string): string {
  const folder = dirname(files[0]!);
  const imports = files.map((file, index) => {
    const specifier = pathFrom(folder, file).replace(/^(?!\.\.\/)/, './') + TEXT_QUERY;
    return `import text${index} from ${JSON.stringify(specifier)};\n`;
  });
  const embedded = files.map((file, index) => `[${JSON.stringify(pathFrom(root, file))}, text${index}]`);
  return `import { Registry } from '${library}';
${imports.join('')}export default Registry.importEmbedded(${embedded.join(', ')});\n`;
}
