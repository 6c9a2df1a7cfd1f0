// Writes the files of dist/.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const dist = path.join(root, 'dist');

/** Writes a draft and renames it, so that a program that runs during a build never reads half a file. */
export function writeFile(name, text, mode) {
  const file = path.join(dist, name);
  const draft = `${file}.${process.pid}.tmp`;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(draft, text, { mode });
  fs.renameSync(draft, file);
}

/** Runs esbuild for the file `name` of dist/, and gives the code and its source map without writing them. */
export async function bundle(name, options) {
  const { outputFiles } = await build({
    absWorkingDir: root,
    outfile: path.join(dist, name),
    bundle: true,
    sourcemap: 'external',
    write: false,
    ...options,
  });
  const [map, code] = outputFiles.map(({ text }) => text);
  return { code, map };
}

/** Writes code, and its source map beside it. */
export function writeBundle(name, { code, map }, mode) {
  writeFile(`${name}.map`, map);
  writeFile(name, `${code}//# sourceMappingURL=${path.basename(name)}.map\n`, mode);
}

/** The specifier by which the file `from` imports `to`. Both are relative to one folder. */
export function relativeSpecifier(from, to) {
  const relative = path.relative(path.dirname(from), to).replaceAll(path.sep, '/');
  return relative.startsWith('.') ? relative : `./${relative}`;
}
