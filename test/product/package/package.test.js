const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const { test } = require('node:test');
const { folderWith } = require('../files/support');
const { buildSync } = require('esbuild');
const Yang = require('yang-ts');

const root = path.join(__dirname, '../../..');
const node = (...args) => spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' });

test('require and import give the same objects, under their own names', async () => {
  const { default: main, ...named } = await import('yang-ts');
  assert.equal(main, Yang);
  assert.deepEqual(Object.keys(named).sort(), Object.keys(Yang).sort());
  for (const [name, value] of Object.entries(named)) {
    assert.equal(value, Yang[name]);
    if (/^[A-Z]/.test(name)) assert.equal(value.name, name);
  }
});

test('the private import shares its classes with the main entry, and is closed to users', (t) => {
  assert.ok(require('#engine').schemaError({ code: 'syntax', message: 'No.' }) instanceof Yang.YangError);
  const folder = folderWith(t, { 'package.json': '{}' });
  fs.mkdirSync(path.join(folder, 'node_modules'));
  fs.symlinkSync(root, path.join(folder, 'node_modules/yang-ts'), 'junction');
  const requireAsUser = createRequire(path.join(folder, 'app.js'));
  assert.equal(requireAsUser('yang-ts'), Yang);
  assert.throws(() => requireAsUser('#engine'), { code: 'MODULE_NOT_FOUND' });
  for (const name of ['yang-ts/engine', 'yang-ts/dist/engine.js', 'yang-ts/dist/library.js'])
    assert.throws(() => requireAsUser(name), { code: 'ERR_PACKAGE_PATH_NOT_EXPORTED' });
});

test('a bundled server holds one copy of the library, and answers', (t) => {
  const contents = `import { Registry, YangError } from 'yang-ts';
    import { createServer } from 'yang-ts/server';
    const registry = new Registry();
    registry.parse('module m { namespace "urn:m"; prefix m; leaf a { type uint8; } }');
    (async () => {
      console.log(await createServer({ registry: 1 }).catch((error) => error instanceof YangError));
      const server = await createServer({ registry, store: ':memory:', data: { 'm:a': 7 } });
      const { url } = await server.listen({ host: '127.0.0.1', port: 0 });
      console.log(await (await fetch(new URL('/a', url))).json());
      await server.close();
    })();`;
  const outfile = path.join(folderWith(t, {}), 'app.js');
  // Without `tsconfigRaw`, the bundler would follow the project's own paths to src/.
  buildSync({ stdin: { contents, resolveDir: root }, tsconfigRaw: {}, bundle: true, platform: 'node', outfile });
  assert.equal(fs.readFileSync(outfile, 'utf8').split('YangError.prototype.name =').length, 2);
  const { stdout, stderr } = node(outfile);
  assert.deepEqual([stdout, stderr], ["true\n{ 'm:a': 7 }\n", '']);
});

test('a stack trace leads to the TypeScript source', () => {
  const { stdout, stderr } = node('--enable-source-maps', path.join(__dirname, 'installed/trace.cjs'));
  assert.deepEqual([stdout, stderr], ['done\n', '']);
});

const yangJs = path.dirname(require.resolve('yang-js'));

for (const file of fs.readdirSync(path.join(yangJs, 'lib')).filter((name) => name.endsWith('.js'))) {
  test(`yang-js's lib/${file} gives our own counterpart, with and without its extension`, () => {
    const [theirs, ours] = [require(`yang-js/lib/${file}`), require(`yang-ts/lib/${file}`)];
    assert.equal(require(`yang-ts/lib/${path.parse(file).name}`), ours);
    if (file === 'context.js') assert.equal(ours, Yang.Context.prototype);
    else assert.equal(ours, Yang[theirs.name] ?? Yang);
    if (file === 'index.js')
      for (const name of Object.keys(theirs)) assert.equal(require('yang-ts/lib')[name].name, name);
  });
}

for (const file of fs.readdirSync(path.join(yangJs, 'schema')).filter((name) => /\.(yang|js)$/.test(name))) {
  test(`yang-js's schema/${file} gives the bundled module`, () => {
    const [name] = file.split(/[@.]/);
    assert.equal(require(`yang-ts/schema/${file}`), Yang.import(name));
    assert.equal(require(`yang-ts/schema/${name}`).tag, name);
  });
}

test('requiring dist/yang.js defines the global, as it does in yang-js', () => {
  const { stdout, stderr } = node('-p', "require('yang-ts/dist/yang.js'), Yang('leaf a;').tag");
  assert.deepEqual([stdout, stderr], ['a\n', '']);
});

test('loading prints nothing', () => {
  const { stdout, stderr, status } = node('--pending-deprecation', '-e', "require('yang-ts')");
  assert.deepEqual([stdout, stderr, status], ['', '', 0]);
});

test('the declarations compile from both module systems without the types of Node', (t) => {
  const named = `import Yang, { Registry, Store, YangError, type Context } from 'yang-ts';
    const schema: Yang = Yang('leaf a;').bind((ctx: Context) => ctx.data);
    const store: Store = new Registry({ strict: true }).eval({});
    const faults: YangError[] = schema.check({ a: 1 });
    const typed: number = Yang<{ a: number }>('leaf a;')({ a: 1 }).a;
    const keys: string[] | undefined = Yang.import('m').list?.[0]?.key?.tag;
    // @ts-expect-error
    new Registry({ strict: 1 });
    export { store, faults, typed, keys };`;
  const compilerOptions = {
    strict: true,
    module: 'node16',
    target: 'es2022',
    lib: ['es2022'],
    types: [],
    noEmit: true,
    esModuleInterop: true,
  };
  const folder = folderWith(t, {
    'a.mts': named,
    'b.cts': named,
    'c.cts':
      "import Yang = require('yang-ts'); const r: Yang.Registry = new Yang.Registry(); const y: Yang = r.parse(new Yang('module', 'm')); export = y;",
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  });
  for (const part of ['package.json', 'dist'])
    fs.cpSync(path.join(root, part), path.join(folder, 'node_modules/yang-ts', part), { recursive: true });
  const { stdout, status } = node('node_modules/typescript/bin/tsc', '-p', folder);
  assert.deepEqual([stdout, status], ['', 0]);
});

for (const [fault, files, message] of [
  ['an import that points up', { 'base/a.ts': "import type { B } from '../tree/b';", 'tree/b.ts': '' }, /not below it/],
  ['an import within a row', { 'types/a.ts': "export { b } from '../xpath/b';", 'xpath/b.ts': '' }, /not below it/],
  ['a cycle', { 'tree/a.ts': "import { b } from './b';", 'tree/b.ts': "import { a } from './a';" }, /cycle/],
  ['a built-in', { 'model/a.ts': "import { EventEmitter } from 'events';" }, /Node's events/],
  ['a global', { 'codec/a.ts': 'Buffer.alloc(1);' }, /Node's Buffer/],
]) {
  test(`the layer check finds ${fault}`, (t) => {
    const { stderr, status } = node('scripts/check-layers.mjs', folderWith(t, files));
    assert.match(stderr, message);
    assert.equal(status, 1);
  });
}
