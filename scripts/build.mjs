// Builds dist/: for each entry one CommonJS bundle, an ES module that re-exports it, and declarations for both.
// `--fast` leaves out the declarations, and the slow minifying of the browser's files.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { buildBrowser } from './build-browser.mjs';
import { yangJsFiles } from './yang-js-paths.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = path.join(root, 'dist');

/** What `yang-ts/<name>` is built from. */
const SUBPATHS = {
  core: 'src/core/index.ts',
  generate: 'src/generate/index.ts',
  composer: 'src/composer/index.ts',
  plugin: 'src/plugin/index.ts',
  jest: 'src/jest/index.ts',
  server: 'src/server/index.ts',
  register: 'src/node/register.ts',
  loader: 'src/node/loader.ts',
};
/** The file that lists the names of the main entries. */
const LIBRARY = 'src/library.ts';
const COMMANDS = { yang: 'src/cli/main.ts', ycc: 'src/composer/main.ts' };

/** A reader sees the old file or the new one, never a part. */
function publish(name, text) {
  const file = path.join(dist, name);
  const draft = `${file}.${process.pid}.tmp`;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(draft, text);
  fs.renameSync(draft, file);
}

const textOf = (file) => fs.readFileSync(path.join(root, file), 'utf8');
const hasDefault = (entry) => /^export default /m.test(textOf(entry));

/** The names in the `export { ... }` lists of an entry file. */
function exportedNames(entry) {
  const lists = textOf(entry).matchAll(/^export (type )?\{([^}]*)\}/gm);
  return [...lists].flatMap(([, onlyTypes, list]) =>
    list
      .split(',')
      .map((item) => item.trim().split(/\s+/))
      .filter(([first]) => first)
      .map((words) => ({ name: words.at(-1), isType: Boolean(onlyTypes) || words[0] === 'type' })),
  );
}

/** Makes a bundle require dist/error.js, so that every entry throws the same `YangError`. */
const shareErrors = (file) => ({
  name: 'share-errors',
  setup(bundler) {
    bundler.onResolve({ filter: /\/error$/ }, ({ path: specifier, resolveDir }) => {
      if (path.resolve(resolveDir, specifier) !== path.join(root, 'src/base/error')) return undefined;
      return { path: file.includes('/') ? '../error.js' : './error.js', external: true };
    });
  },
});

/** The main entry and `#engine` are two views of one bundle. */
async function buildLibrary() {
  const contents = "export { default as Yang } from './index'; export * as engine from './engine';";
  const stdin = { contents, resolveDir: path.join(root, 'src') };
  publish('error.js', await bundle('error.js', 'src/base/error.ts'));
  publish('library.js', await bundle('library.js', undefined, { stdin }));
  publish('index.js', "const { Yang } = require('./library.js');\nmodule.exports = Yang;\n");
  publish('engine.js', "const { engine } = require('./library.js');\nmodule.exports = engine;\n");
}

/** Gives the text of one CommonJS bundle. The package's own names stay imports, so that there is one instance. */
async function bundle(file, entry, more) {
  // esbuild's `keepNames` would slow the making of every closure, so the entry file names the public classes.
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: entry && [entry],
    bundle: true,
    packages: 'external',
    external: ['yang-ts', 'yang-ts/*', '#engine'],
    plugins: [shareErrors(file)],
    platform: 'node',
    target: 'node20',
    format: 'cjs',
    // Bundling turns each top-level `const` into a `var`, which V8 cannot fold. This puts the numbers in place.
    minifySyntax: true,
    write: false,
    ...more,
  });
  return outputFiles[0].text;
}

/** `require` gives an entry's default export, if it has one, which then carries the named ones. */
async function buildEntry(name, entry) {
  const values = exportedNames(name === 'index' ? LIBRARY : entry).filter(({ isType }) => !isType);
  const footer = hasDefault(entry) ? { js: 'module.exports = module.exports.default;' } : undefined;
  if (name === 'index') await buildLibrary();
  else publish(`${name}.js`, await bundle(`${name}.js`, entry, { footer }));
  const lines = [
    `import entry from './${name}.js';`,
    `const { ${values.map(({ name }) => `${name}: _${name}`).join(', ')} } = entry;`,
    `export { ${values.map(({ name }) => `_${name} as ${name}`).join(', ')} };`,
    ...(footer ? ['export default entry;'] : []),
  ];
  publish(`${name}.mjs`, `${lines.join('\n')}\n`);
}

async function buildBrowserFiles() {
  const names = exportedNames(LIBRARY).flatMap(({ name, isType }) => (isType ? [] : name));
  const files = await buildBrowser(names, process.argv.includes('--fast'));
  for (const [name, text] of Object.entries(files)) publish(name, text);
}

async function buildCommand(name, entry) {
  publish(`bin/${name}.js`, await bundle(`bin/${name}.js`, entry, { banner: { js: '#!/usr/bin/env node' } }));
  fs.chmodSync(path.join(dist, `bin/${name}.js`), 0o755);
}

/** The declarations of a subpath, for `require` and for `import`. */
function declareSubpath(name, entry) {
  const from = `'./types/${path.relative('src', entry).replaceAll(path.sep, '/').replace(/\.ts$/, '.js')}'`;
  const names = exportedNames(entry).map(({ name }) => name);
  if (!hasDefault(entry)) {
    for (const extension of ['d.ts', 'd.mts']) publish(`${name}.${extension}`, `export * from ${from};\n`);
    return;
  }
  publish(`${name}.d.mts`, `export * from ${from};\nimport entry from './${name}.js';\nexport default entry;\n`);
  const types = exportedNames(entry).filter(({ name }) => /^[A-Z]/.test(name));
  publish(
    `${name}.d.ts`,
    `import type * as exported from ${from};
declare const entry: typeof exported.default & Pick<typeof exported, keyof typeof exported & (${names.map((each) => `'${each}'`).join(' | ') || 'never'})>;
declare namespace entry {
${types.map(({ name }) => `  type ${name} = exported.${name};`).join('\n')}
}
export = entry;
`,
  );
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
      if (!name.endsWith('.d.ts')) continue;
      // TypeScript's older ways of resolving modules do not know `#engine`.
      const engine = `'./${path.relative(path.dirname(name), 'engine').replaceAll(path.sep, '/')}'`;
      const text = fs.readFileSync(path.join(drafts, name), 'utf8');
      publish(path.join('types', name), text.replace(/['"]#engine['"]/g, engine));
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

const present = (table) => Object.entries(table).filter(([, entry]) => fs.existsSync(path.join(root, entry)));
await Promise.all([
  buildEntry('index', 'src/index.ts'),
  buildBrowserFiles(),
  ...present(SUBPATHS).map(([name, entry]) => buildEntry(name, entry)),
  ...present(COMMANDS).map(([name, entry]) => buildCommand(name, entry)),
]);
for (const [name, text] of yangJsFiles()) publish(name, text);
if (!process.argv.includes('--fast')) {
  emitDeclarations();
  declareEntries(exportedNames(LIBRARY));
  for (const [name, entry] of present(SUBPATHS)) declareSubpath(name, entry);
}
