// Builds the playground as static files: `node build.mjs [folder]`. Every link in them is relative.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const here = path.dirname(fileURLToPath(import.meta.url));

export async function buildPlayground(folder = path.join(here, 'dist')) {
  await build({
    absWorkingDir: here,
    entryPoints: ['src/main.mjs', 'src/worker.mjs', 'src/style.css'],
    outdir: folder,
    bundle: true,
    minify: true,
    target: 'es2022',
    loader: { '.yang': 'text' },
    // The package is reached through its `exports`, as in any app, and not through the paths of its tsconfig.json.
    tsconfigRaw: {},
  });
  fs.cpSync(path.join(here, 'public'), folder, { recursive: true });
  return folder;
}

if (process.argv[1] && fs.realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) {
  const folder = await buildPlayground(process.argv[2] && path.resolve(process.argv[2]));
  console.log(`The playground is in ${folder}`);
}
