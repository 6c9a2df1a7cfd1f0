const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { backupStore, createServer, exportStore, importStore, migrateStore } = require('yang-ts/server');

function registryOf(body, strict = true) {
  const registry = new Registry({ strict });
  registry.parse(`module m { yang-version 1.1; namespace "urn:m"; prefix m; container c { ${body} } }`);
  return registry;
}

/** A store with `data` under the modules of `body`, and a way to serve it. */
async function filled(t, body, data) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'yang-upkeep-'));
  const store = path.join(folder, 'm.db');
  const servers = [];
  t.after(async () => {
    for (const server of servers) await server.close();
    fs.rmSync(folder, { recursive: true });
  });
  const registry = registryOf(body);
  if (data) await importStore({ store, registry, data: { 'm:c': data } });
  async function serve(options) {
    servers.push(await createServer({ registry, store, ...options }));
    return servers.at(-1);
  }
  const stored = async (from = store) => JSON.parse(await exportStore({ store: from }))['m:c'];
  return { folder, store, registry, serve, stored };
}

const leaf = (type, name = 'a') => `leaf ${name} { type ${type}${type.endsWith('}') ? '' : ';'} }`;
const list = (key, more = '') => `list e { key k; ordered-by user; ${leaf(key, 'k')} ${more} }`;
const seen = (server) => server.read((store) => JSON.parse(store.encode())['m:c']);
const merge = (server, data) => server.write((store) => void store.merge({ 'm:c': data }));
const patchOf = (...edits) => ({
  'ietf-yang-patch:yang-patch': {
    'patch-id': 'p',
    edit: edits.map(([operation, target, value, more], index) => ({
      'edit-id': `${index}`,
      operation,
      target: `/m:c${target}`,
      value,
      ...more,
    })),
  },
});

test('a backup has the commits that are only in the log, is one file, and restores under a running server', async (t) => {
  const { folder, store, serve, stored } = await filled(t, leaf('uint8'));
  const server = await serve();
  await merge(server, { a: 1 });
  const file = path.join(folder, 'backup.db');
  assert.equal((await backupStore({ store, file })).version, 1);
  await merge(server, { a: 2 });
  assert.deepEqual(await stored(file), { a: 1 });
  assert.deepEqual(
    fs.readdirSync(folder).filter((name) => name.startsWith('backup')),
    ['backup.db'],
  );
  await assert.rejects(backupStore({ store, file }), /overwrites nothing/);
  await assert.rejects(backupStore({ store, file: 'host=db password=secret' }), { code: 'bad-option' });
  await importStore({ store, backup: file });
  assert.deepEqual(await seen(server), { a: 1 });
  await merge(server, { a: 3 });
  assert.deepEqual(await stored(), { a: 3 });
  assert.deepEqual(await seen(await serve({ store: file })), { a: 1 });
});

test('an import that is invalid or a dry run changes nothing', async (t) => {
  const { store, registry, stored } = await filled(t, leaf('uint8'), { a: 1 });
  await assert.rejects(importStore({ store, registry, data: { 'm:c': { a: 256 } } }), /\/m:c\/a/);
  const { changes } = await importStore({ store, registry, data: { 'm:c': { a: 2 } }, dryRun: true });
  assert.deepEqual(changes, [{ path: '/m:c/a', added: 0, changed: 1, removed: 0, from: '1', to: '2' }]);
  assert.deepEqual(await stored(), { a: 1 });
});

test('an import mends a store whose snapshot is damaged', async (t) => {
  const { store, registry, stored } = await filled(t, leaf('uint8'), { a: 1 });
  new (require('better-sqlite3'))(store).exec(`UPDATE yang_snapshot SET data = '{"m:c'`).close();
  await assert.rejects(stored(), { code: 'damaged-store' });
  await importStore({ store, registry, data: { 'm:c': { a: 2 } } });
  assert.deepEqual(await stored(), { a: 2 });
});

for (const [change, old, data, body, expected] of [
  ['uint32 to uint64', leaf('uint32'), { a: 5 }, leaf('uint64'), { a: '5' }],
  ['int64 to int8', leaf('int64'), { a: '-5' }, leaf('int8'), { a: -5 }],
  ['an integer to a decimal', leaf('int8'), { a: 5 }, leaf('decimal64 { fraction-digits 2; }'), { a: '5.0' }],
  ['a boolean to a string', leaf('boolean'), { a: true }, leaf('string'), { a: 'true' }],
  ['a key', list('uint32'), { e: [{ k: 2 }, { k: 1 }] }, list('uint64'), { e: [{ k: '2' }, { k: '1' }] }],
  ['a leaf to a leaf-list', leaf('uint8'), { a: 5 }, 'leaf-list a { type uint64; }', { a: ['5'] }],
  ['a leaf-list of one to a leaf', 'leaf-list a { type uint8; }', { a: [5] }, leaf('uint8'), { a: 5 }],
  [
    'the target of a leafref',
    leaf('uint8') + leaf('leafref { path "../a"; }', 'b'),
    { a: 5, b: 5 },
    leaf('int64') + leaf('leafref { path "../a"; }', 'b'),
    { a: '5', b: '5' },
  ],
]) {
  test(`a migration needs no help with ${change}`, async (t) => {
    const { store, serve, stored } = await filled(t, old, data);
    const registry = registryOf(body);
    await assert.rejects(serve({ registry }), /yang store migrate/);
    await migrateStore({ store, registry, dryRun: true });
    assert.deepEqual(await stored(), data);
    assert.equal((await migrateStore({ store, registry })).isWritten, true);
    assert.deepEqual(await seen(await serve({ registry })), expected);
    assert.equal((await migrateStore({ store, registry })).isWritten, false);
  });
}

for (const [change, old, data, body] of [
  ['a value out of range', leaf('uint32'), { a: 300 }, leaf('uint8')],
  ['a fraction', leaf('decimal64 { fraction-digits 1; }'), { a: '1.5' }, leaf('uint8')],
  ['an empty string for a number', leaf('string'), { a: '' }, leaf('uint8')],
  ['a node that is gone', leaf('uint8'), { a: 1 }, leaf('uint8', 'b')],
  ['a new mandatory leaf', leaf('uint8'), { a: 1 }, `${leaf('uint8')} leaf b { type uint8; mandatory true; }`],
  ['keys that become one', list('string'), { e: [{ k: '1' }, { k: '01' }] }, list('uint8')],
  ['values that become one', 'leaf-list a { type string; }', { a: ['1', '01'] }, 'leaf-list a { type uint8; }'],
  ['a leaf-list of two for a leaf', 'leaf-list a { type uint8; }', { a: [1, 2] }, leaf('uint8')],
  ['a condition that is false', leaf('uint8'), { a: 1 }, 'leaf a { when "false()"; type uint8; }'],
]) {
  test(`a migration leaves ${change} to the user, in both dialects`, async (t) => {
    const { store, stored } = await filled(t, old, data);
    for (const strict of [true, false])
      await assert.rejects(migrateStore({ store, registry: registryOf(body, strict) }), { code: 'store-misfit' });
    assert.deepEqual(await stored(), data);
  });
}

test('a migration converts annotations too', async (t) => {
  const { store, stored } = await filled(t, leaf('uint8'));
  function annotatedWith(type) {
    const registry = new Registry({ strict: true });
    registry.parse(
      'module ietf-yang-metadata { namespace "urn:md"; prefix md; extension annotation { argument name; } }',
    );
    registry.parse(`module m { namespace "urn:m"; prefix m; import ietf-yang-metadata { prefix md; }
      md:annotation age { type ${type}; } container c { ${leaf('uint8')} } }`);
    return registry;
  }
  await importStore({ store, registry: annotatedWith('uint32'), data: { 'm:c': { a: 1, '@a': { 'm:age': 2 } } } });
  await migrateStore({ store, registry: annotatedWith('uint64') });
  assert.deepEqual(await stored(), { a: 1, '@a': { 'm:age': '2' } });
});

test('a patch removes old nodes, mends values that no longer fit, and adds and orders entries', async (t) => {
  const data = { a: 300, gone: 1, e: [{ k: 1 }, { k: 2 }, { k: 3 }] };
  const { store, stored } = await filled(t, leaf('uint32') + leaf('uint8', 'gone') + list('uint32'), data);
  const registry = registryOf(`${leaf('uint8')} container n { ${leaf('int8')} } ${list('uint64', leaf('string'))}`);
  const patch = patchOf(
    ['delete', '/gone'],
    ['replace', '/a', { 'm:a': 255 }],
    ['create', '/n/a', { a: 1 }],
    ['merge', '', { 'm:c': { e: [{ k: '1', a: 'one' }] } }],
    ['remove', '/e=2'],
    ['insert', '/e=4', { e: [{ k: '4' }] }, { where: 'after', point: '/m:c/e=1' }],
    ['move', '/e=3', undefined, { where: 'first' }],
  );
  await assert.rejects(migrateStore({ store, registry, patch: patchOf(['delete', '/e=9']) }), { editId: '0' });
  await migrateStore({ store, registry, patch: JSON.stringify(patch) });
  assert.deepEqual(await stored(), { a: 255, n: { a: 1 }, e: [{ k: '3' }, { k: '1', a: 'one' }, { k: '4' }] });
});

test('unknown nodes are dropped only when asked, and each is named', async (t) => {
  const { store } = await filled(t, `${leaf('uint8')} container p { presence on; }`, { a: 1, p: {} });
  const { changes } = await migrateStore({ store, registry: registryOf(leaf('uint8', 'b')), unknown: 'drop' });
  const removed = changes.filter((change) => change.removed === 1).map((change) => change.path);
  assert.deepEqual(removed.slice(-2), ['/m:c/a', '/m:c/p']);
});

test('what a script misspells or rounds is refused, even where unknown nodes are dropped', async (t) => {
  const { store } = await filled(t, leaf('uint8'), { a: 1 });
  const migrate = (made) =>
    migrateStore({
      store,
      registry: registryOf(leaf('uint64', 'b')),
      unknown: 'drop',
      script: () => ({ 'm:c': made }),
    });
  await assert.rejects(migrate({ bb: 1 }), /"bb"/);
  await assert.rejects(migrate({ b: 2 ** 60 }), /\/m:c\/b/);
  assert.equal((await migrate({ b: 2n ** 60n })).changes.at(-1).to, '"1152921504606846976"');
});

test('a script that fails changes nothing, and a write during one that works comes after it', async (t) => {
  const { store, registry, serve, stored } = await filled(t, leaf('uint8') + leaf('uint8', 'b'), { a: 1 });
  const server = await serve();
  const broken = (data) => void Object.assign(data['m:c'], { a: Number.NaN });
  await assert.rejects(migrateStore({ store, registry, script: broken }), { code: 'bad-migration' });
  let write;
  async function script(data) {
    write = merge(server, { b: 2 });
    await new Promise((resolve) => setTimeout(resolve, 30));
    data['m:c'].a++;
  }
  await migrateStore({ store, registry, script });
  await write;
  assert.deepEqual(await stored(), { a: 2, b: 2 });
});

test('a copy without its log is refused if it has no data, and earns a warning if it has some', async (t) => {
  const { folder, store, serve } = await filled(t, leaf('string'));
  const lines = [];
  function copyOf(name, endings = ['']) {
    for (const ending of endings) fs.copyFileSync(store + ending, path.join(folder, name + ending));
    return { store: path.join(folder, name), log: (line) => lines.push(line) };
  }
  await (await serve()).close();
  const server = await serve();
  await merge(server, { a: 'first' });
  await assert.rejects(serve(copyOf('empty.db')), /made without .*empty\.db-wal, which has all its data/);
  // This much makes a checkpoint due.
  await merge(server, { a: 'x'.repeat(5e6) });
  await merge(server, { a: 'last' });
  assert.deepEqual(await seen(await serve(copyOf('whole.db', ['', '-wal']))), { a: 'last' });
  const stale = copyOf('stale.db');
  await server.close();
  assert.deepEqual(await seen(await serve(copyOf('closed.db'))), { a: 'last' });
  assert.deepEqual(lines, []);
  await serve(stale);
  assert.match(lines.join(), /stale\.db-wal, so it may lack the latest commits/);
});
