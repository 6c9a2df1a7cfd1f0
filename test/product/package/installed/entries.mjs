// Run by scripts/check-install.mjs, in a folder where the package is installed without its peers. It loads each entry
// of `exports` with `require` and with `import`. An entry that has no case here fails.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

const require = createRequire(import.meta.url);
const manifest = require.resolve('yang-ts/package.json');

const hasFunction = (name) => (loaded) => assert.equal(typeof loaded[name], 'function');
// As in yang-js, each file in lib/ gives a class, but for the context, which is an object.
const isClass = (loaded, name) =>
  assert.equal(typeof (loaded.default ?? loaded), name.includes('/context') ? 'object' : 'function');
const isModule = (loaded) => assert.equal((loaded.default ?? loaded).kind, 'module');

/** In this order, since YANG text loads only after `register`. */
const CASES = {
  '.': hasFunction('Registry'),
  './core': hasFunction('Registry'),
  './core/full': hasFunction('Registry'),
  './generate': hasFunction('format'),
  './composer': hasFunction('load'),
  './plugin': hasFunction('vite'),
  './jest': (loaded) => hasFunction('process')(loaded.default ?? loaded),
  './client': hasFunction('connect'),
  './server': hasFunction('createServer'),
  './register': () => isModule(require('./probe.yang')),
  './lib': hasFunction('Registry'),
  './lib/*': isClass,
  './lib/*.js': isClass,
  './schema/*': isModule,
  './schema/*.yang': isModule,
  './schema/ietf-yang-library.js': isModule,
  './schema/ietf-yang-library@2016-06-21.yang': isModule,
  './dist/yang.js': (loaded) => hasFunction('parse')(loaded.default ?? loaded),
  './schemas/*': isModule,
  './package.json': (loaded) => assert.equal((loaded.default ?? loaded).name, 'yang-ts'),
};

/** An entry with a `*` stands for each installed file that its target matches. */
function subpathsOf(entry, target) {
  if (!entry.includes('*')) return [entry];
  const [folder, ending] = target.split('*');
  const files = fs.readdirSync(path.join(path.dirname(manifest), folder), { recursive: true });
  const stems = files.filter((file) => path.extname(file) && file.endsWith(ending));
  assert.ok(stems.length > 0, `No file matches ${entry}.`);
  return stems.map((file) => entry.replace('*', file.slice(0, file.length - ending.length)));
}

const { exports: entries } = require(manifest);
assert.deepEqual(Object.keys(CASES).sort(), Object.keys(entries).sort());
for (const [entry, check] of Object.entries(CASES)) {
  for (const subpath of subpathsOf(entry, entries[entry])) {
    const name = `yang-ts${subpath.slice(1)}`;
    try {
      check(require(name), name);
      check(await import(name, name.endsWith('.json') ? { with: { type: 'json' } } : undefined), name);
    } catch (cause) {
      throw new Error(`The entry ${name} does not load.`, { cause });
    }
  }
}
console.log('done');
