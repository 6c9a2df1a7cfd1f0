// Builds dist/: one CommonJS bundle, an ES module that re-exports it, and declarations for both.
// `--fast` leaves the declarations out.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = path.join(root, 'dist');

/** A reader sees the old file or the new one, never a part. */
function publish(name, text) {
  const file = path.join(dist, name);
  const draft = `${file}.${process.pid}.tmp`;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(draft, text);
  fs.renameSync(draft, file);
}

/** The names in the `export { ... }` lists of the entry file. */
function exportedNames() {
  const lists = fs.readFileSync(path.join(root, 'src/index.ts'), 'utf8').matchAll(/^export (type )?\{([^}]*)\}/gm);
  return [...lists].flatMap(([, onlyTypes, list]) =>
    list
      .split(',')
      .map((item) => item.trim().split(/\s+/))
      .filter(([first]) => first)
      .map((words) => ({ name: words.at(-1), isType: Boolean(onlyTypes) || words[0] === 'type' })),
  );
}

async function bundle(names) {
  // esbuild's `keepNames` would slow the making of every closure, so the entry file names the public classes.
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: ['src/index.ts'],
    bundle: true,
    packages: 'external',
    platform: 'node',
    target: 'node20',
    format: 'cjs',
    // Bundling turns each top-level `const` into a `var`, which V8 cannot fold. This puts the numbers in place.
    minifySyntax: true,
    footer: { js: 'module.exports = module.exports.default;' },
    write: false,
  });
  publish('index.js', outputFiles[0].text);
  const values = names.filter(({ isType }) => !isType).map(({ name }) => name);
  const lines = [
    "import Yang from './index.js';",
    `const { ${values.map((name) => `${name}: _${name}`).join(', ')} } = Yang;`,
    `export { ${values.map((name) => `_${name} as ${name}`).join(', ')} };`,
    'export default Yang;',
  ];
  publish('index.mjs', `${lines.join('\n')}\n`);
}

function emitDeclarations() {
  const manifest = createRequire(import.meta.url).resolve('typescript/package.json');
  const tsc = path.join(path.dirname(manifest), JSON.parse(fs.readFileSync(manifest, 'utf8')).bin.tsc);
  const drafts = fs.mkdtempSync(path.join(dist, '.types-'));
  try {
    const flags = ['--emitDeclarationOnly', '--outDir', drafts];
    const { status } = spawnSync(process.execPath, [tsc, ...flags], { cwd: root, stdio: 'inherit' });
    if (status !== 0) process.exitCode = 1;
    for (const name of fs.readdirSync(drafts, { recursive: true })) {
      if (name.endsWith('.d.ts')) publish(path.join('types', name), fs.readFileSync(path.join(drafts, name)));
    }
  } finally {
    fs.rmSync(drafts, { recursive: true });
  }
}

/** `require` gives `Yang` itself, which only a function merged with a class and a namespace can describe. */
function declareEntries(names) {
  const aliases = (format) => names.map(({ name }) => format(name)).join(', ');
  publish(
    'index.d.ts',
    `import { ${aliases((name) => `${name} as _${name}`)} } from './types/index';
declare function Yang<T = _Data>(schema: _SchemaSource, bindings?: _Bindings): _Yang<T>;
interface Yang<T = _Data> extends _Yang<T> {}
declare class Yang<T = _Data> {
  constructor(kind: string, tag?: string | number | boolean | null);
}
declare namespace Yang {
  export const module: _Yang[], submodule: _Yang[], extension: _Yang[], typedef: _Yang[];
  export { ${aliases((name) => `_${name} as ${name}`)} };
}
export = Yang;
`,
  );
  const from = "from './types/index.js';";
  publish(
    'index.d.mts',
    `export { ${aliases((name) => name)} } ${from}\nimport Yang from './index.js';\nexport default Yang;\n`,
  );
}

const names = exportedNames();
await bundle(names);
if (!process.argv.includes('--fast')) {
  emitDeclarations();
  declareEntries(names);
}
