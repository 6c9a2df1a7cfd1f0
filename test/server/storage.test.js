const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const Sqlite = require('better-sqlite3');
const { BODY, contents, merge, scratch } = require('./storage-support');
const { requirePeer } = require('../support/source')('front/peers');

const VERSION_1 = fs.readFileSync(path.join(__dirname, 'storage-v1.sql'), 'utf8');

function sql(file, text) {
  const database = new Sqlite(file);
  try {
    return text.startsWith('SELECT') ? database.prepare(text).pluck().get() : void database.exec(text);
  } finally {
    database.close();
  }
}

test('a store of format version 1 opens, and takes writes', async (t) => {
  const { file, open } = scratch(t);
  sql(file, VERSION_1);
  const datastore = await open();
  const item = [{ name: 'a/b', size: 2 }, { name: 'new' }];
  assert.deepEqual(await contents(datastore), { 'm:c': { item, step: ['y', 'z', 'x'] } });
  assert.deepEqual([datastore.version, datastore.modified], [4, new Date('2026-01-04Z')]);
  await merge(datastore, { note: 'n' });
  assert.deepEqual(await contents(await open()), await contents(datastore));
});

for (const [what, script, body, message] of [
  ['a later format', `${VERSION_1} UPDATE yang_store SET format_version = 2`, BODY, /format version 2\b/],
  ['a foreign format', `${VERSION_1} UPDATE yang_store SET format = 'other'`, BODY, /the format "other"/],
  ['the tables of another program', 'CREATE TABLE people (name TEXT)', BODY, /another program/],
  ['a gap in the log', `${VERSION_1} DELETE FROM yang_log WHERE version = 3`, BODY, /damaged/],
  ['a garbled patch', `${VERSION_1} UPDATE yang_log SET patch = '{'`, BODY, /damaged: Version 3/],
  ['no snapshot', `${VERSION_1} DELETE FROM yang_snapshot`, BODY, /no snapshot/],
  ['a value out of range', VERSION_1, BODY.replace('uint8;', 'uint8 { range 5..9; }'), /item\[name='a\/b'\]\/size/],
  ['a node that is gone', VERSION_1, BODY.replace('leaf size', 'leaf width'), /does not fit.*\n.*size/],
  ['a missing mandatory node', VERSION_1, `${BODY} leaf a { type int8; mandatory true; }`, /does not fit/],
]) {
  test(`a store with ${what} is refused, and keeps its data`, async (t) => {
    const { file, open } = scratch(t);
    sql(file, script);
    const before = fs.readFileSync(file);
    await assert.rejects(open({ body, data: {} }), { name: 'YangError', message });
    assert.ok(fs.readFileSync(file).equals(before));
  });
}

for (const [store, message] of [
  ['', /no file name/],
  ['mysql://u:hunter2@127.0.0.1/db', /a mysql:\/\/ URL/],
  ['postgres://u:hunter2/x@127.0.0.1/db', /malformed/],
  ['postgres://u:12/hunter2@127.0.0.1/db', /malformed/],
  ['postgres://127.0.0.1/db&password=hunter2', /malformed/],
  ['jdbc:postgresql://127.0.0.1/db?password=hunter2', /a jdbc:postgresql:\/\/ URL/],
  ['"postgres://u:hunter2@127.0.0.1/db"', /unknown form/],
  ['u:hunter2@127.0.0.1/db', /unknown form/],
  ['Host=127.0.0.1;Password=hunter2', /unknown form/],
  ['host=127.0.0.1;password=hunter2', /one host/],
  ['host=127.0.0.1 password=my hunter2=x', /setting number 3/],
  ["host=127.0.0.1 password='hunter2", /setting number 2/],
  [path.join(__dirname, 'absent', 'a.db'), /Cannot open the store/],
]) {
  test(`the store ${JSON.stringify(path.basename(store))} is refused with ${message}`, async (t) => {
    const refusal = await scratch(t, store)
      .open()
      .catch((error) => error);
    assert.match(refusal.message, message);
    assert.doesNotMatch(refusal.stack, /hunter2/);
  });
}

test('a file that is no database is left alone', async (t) => {
  const { file, open } = scratch(t);
  fs.writeFileSync(file, 'some notes');
  await assert.rejects(open(), /not a database/);
  assert.equal(fs.readFileSync(file, 'utf8'), 'some notes');
});

for (const [what, options, message] of [
  ['invalid data', { data: { 'm:c': { item: [{ name: 'a', size: 999 }] } } }, /999/],
  ['no data for a mandatory node', { body: 'leaf a { type int8; mandatory true; }' }, /--data/],
]) {
  test(`${what} creates no store`, async (t) => {
    const { file, open } = scratch(t);
    await assert.rejects(open(options), { name: 'YangError', message });
    assert.equal(fs.existsSync(file), false);
  });
}

test('data may be the bytes of a file', async (t) => {
  const data = Buffer.from('\ufeff<c xmlns="urn:m"><note>é</note></c>', 'utf16le');
  assert.deepEqual(await contents(await scratch(t).open({ data })), { 'm:c': { note: 'é' } });
});

test('a log from other modules is judged by its end result', async (t) => {
  const { open } = scratch(t);
  const old = await open();
  await merge(old, { note: 'gone later', item: [{ name: '007', size: 200 }] });
  await merge(old, { note: null, item: [{ name: '007', size: 2 }] });
  await old.close();
  const body = 'container c { list item { key name; leaf name { type int8; } leaf size { type int8; } } }';
  await merge(await open({ body }), { item: [{ name: 7, size: 3 }] });
  assert.deepEqual(await contents(await open({ body })), { 'm:c': { item: [{ name: 7, size: 3 }] } });
});

test('data fills a store once, also when servers start together', async (t) => {
  const { open } = scratch(t);
  await assert.rejects(open({ data: '{"m:c": {"note": []}}', file: 'seed.json' }), /seed.json:1:/);
  const [a, b] = await Promise.all(['a', 'b'].map((note) => open({ data: { 'm:c': { note } } })));
  assert.deepEqual([await contents(a), a.version, a.id], [await contents(b), 1, b.id]);
  await merge(a, { note: null });
  assert.deepEqual(await contents(await open({ data: '<c xmlns="urn:m"><note>c</note></c>' })), {});
});

test('writes that are refused or change nothing store nothing', async (t) => {
  const datastore = await scratch(t, ':memory:').open({ data: { 'm:c': { note: 'n' } }, bind: { '/ping': () => {} } });
  datastore.onCommit(() => assert.fail());
  await assert.rejects(merge(datastore, { note: 'o', item: [{ name: 'a', size: 999 }] }), /999/);
  await merge(datastore, { note: 'n' });
  await datastore.write((store) => store.do('/ping'));
  assert.deepEqual([datastore.version, await contents(datastore)], [1, { 'm:c': { note: 'n' } }]);
});

test('a write that the database refuses is a 503, and is undone', async (t) => {
  const { file, open } = scratch(t);
  const datastore = await open();
  sql(file, `CREATE TRIGGER full BEFORE UPDATE ON yang_store BEGIN SELECT RAISE(ABORT, 'disk full'); END`);
  await assert.rejects(merge(datastore, { note: 'lost' }), { status: 503 });
  assert.deepEqual([await contents(datastore), sql(file, 'SELECT count(*) FROM yang_log')], [{}, 0]);
  sql(file, 'DROP TRIGGER full');
  await merge(datastore, { note: 'kept' });
  assert.equal(datastore.version, 1);
});

test('opening and following run no bindings, and store nothing from getters', async (t) => {
  const { open } = scratch(t);
  let commits = 0;
  const bind = {
    '/c/note': { set: (_, value) => value && `${value}!`, commit: () => commits++ },
    '/c/step': () => ['computed'],
  };
  const [a, b] = [await open({ bind }), await open({ bind })];
  await merge(a, { note: 'n' });
  for (const each of [b, await open({ bind })]) assert.equal(await each.read((store) => store.get('/c/note')), 'n!');
  assert.deepEqual([commits, await contents(await open())], [1, { 'm:c': { note: 'n!' } }]);
});

test('nobody reads a write that is under way', async (t) => {
  let reached;
  const isReached = new Promise((resolve) => (reached = resolve));
  const commit = async (ctx) => {
    if (ctx.data === undefined) return;
    reached();
    await sleep(20);
    throw new Error('No.');
  };
  const datastore = await scratch(t).open({ bind: { '/c/note': { commit } } });
  const refused = assert.rejects(merge(datastore, { note: 'secret' }), /No\./);
  await isReached;
  assert.deepEqual(await contents(datastore), {});
  await refused;
});

test('a binding may read and write inside its write', async (t) => {
  const { open } = scratch(t);
  const commit = async () => {
    await sleep(1);
    await merge(datastore, { step: [await datastore.read((store) => store.get('/c/note'))] });
  };
  const datastore = await open({ bind: { '/c/note': { commit } } });
  await merge(datastore, { note: 'n' });
  assert.deepEqual([datastore.version, await contents(await open())], [1, { 'm:c': { step: ['n'], note: 'n' } }]);
});

test('what a binding pushes is stored, at whatever point of its write it comes', async (t) => {
  const { open } = scratch(t);
  const pushes = [];
  const later = async (ctx, ticks) => {
    for (let tick = 0; tick < ticks; tick++) await undefined;
    if (ticks === 59) await sleep(5);
    await ctx.at('/c').push({ item: [{ name: `${ticks}` }] });
  };
  const commit = (ctx) => void pushes.push(later(ctx, Number(ctx.data)));
  const datastore = await open({ bind: { '/c/note': { commit } } });
  for (let ticks = 0; ticks < 60; ticks++) {
    await merge(datastore, { note: `${ticks}` });
    await pushes.at(-1);
  }
  assert.equal((await contents(await open()))['m:c'].item.length, 60);
});

test('what a binding writes without a commit is stored before it is read', async (t) => {
  const { open } = scratch(t);
  let context;
  const [a, b] = [await open({ bind: { '/c/note': { commit: (ctx) => (context = ctx) } } }), await open()];
  await merge(a, { note: 'n' });
  await merge(b, { step: ['b'] });
  context.at('/c/count').with({ force: true }).set(7);
  const expected = { 'm:c': { step: ['b'], note: 'n', count: 7 } };
  for (const each of [a, b, await open()]) assert.deepEqual(await contents(each), expected);
});

test('two servers on one file judge each write by the latest data, and hear of each commit', async (t) => {
  const { open } = scratch(t);
  const body = BODY.replace('key name;', 'key name; max-elements 1;');
  const servers = [await open({ body }), await open({ body })];
  const heard = servers.map(() => []);
  for (const [index, server] of servers.entries())
    server.onCommit(({ version }, store) => heard[index].push([version, store.get('/c/note')]));
  const results = await Promise.allSettled(servers.map((each, index) => merge(each, { item: [{ name: `${index}` }] })));
  assert.deepEqual(results.map(({ status }) => status).sort(), ['fulfilled', 'rejected']);
  for (const note of ['a', 'b']) await merge(servers[0], { note });
  assert.deepEqual(await contents(servers[1]), await contents(servers[0]));
  for (const each of heard)
    assert.deepEqual(each, [
      [1, undefined],
      [2, 'a'],
      [3, 'b'],
    ]);
});

test('the log is folded, and a server that it has left behind tells the difference', async (t) => {
  const { file, open } = scratch(t);
  const [busy, idle] = [await open(), await open()];
  const patches = [];
  idle.onCommit(({ patch }) => patches.push(patch));
  for (let index = 0; index < 40; index++) await merge(busy, { note: `${index}`.repeat(10_000) });
  await merge(busy, { note: 'last' });
  assert.ok(sql(file, 'SELECT count(*) FROM yang_log') < 12);
  assert.deepEqual([await contents(idle), idle.version], [{ 'm:c': { note: 'last' } }, 41]);
  assert.deepEqual(
    patches.map((patch) => patch['ietf-yang-patch:yang-patch'].edit[0].value),
    [{ 'm:c': { note: 'last' } }],
  );
});

// Version 12, compiled for Node 24.21, aborts here every time, and in the other tests now and then.
test('the installed driver outlives the collection of closed connections', () => {
  for (let round = 0; round < 3000; round++) {
    assert.equal(sql(':memory:', `SELECT ${round}`), round);
    Array.from({ length: 2000 }, (_, index) => ({ index, name: `a${index}` }));
  }
});

test('a missing peer gets its install command', () => {
  assert.throws(() => requirePeer('absent-peer/node', '8'), /npm install absent-peer@8/);
});
