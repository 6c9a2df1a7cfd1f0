const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');

const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));

function registryOf(body) {
  const registry = new Registry({ strict: true });
  registry.parse(`module m { yang-version 1.1; namespace "urn:m"; prefix m; ${body} }`);
  return registry;
}

const groups = (must) => `leaf-list allowed { type uint8; }
  list group { key id; leaf id { type uint8; }
    list row { key id; ${must} leaf id { type uint8; } leaf v { type uint8; } } }`;

/** Long enough for the parts that entries share to be kept, and different from group to group. */
const DATA = {
  'm:allowed': many(40, (index) => 2 * index),
  'm:group': many(3, (id) => ({ id, row: many(40 + id, (row) => ({ id: row, v: (row * (id + 2)) % 50 })) })),
};

for (const expression of [
  'count(../row) < 42',
  'count(../row[v > 20]) > id',
  'count(../row[v > current()/v]) > 5',
  'sum(../row/v) > 25 * id',
  '../row/v = id',
  'v = /allowed',
  'not(/allowed = current()/../row[id = current()/v]/v)',
  '../row/v != v and v < ../row/id',
  'count(../row[v = /allowed]) + ../id = 41 + id',
  '/group[id = current()/../id + 1]/row/v = id',
  '../row[last()]/v > v or position() != 1',
  'count(../row[v = current()/v]) = 1',
  '../row[v = current()/id][1]/id > 20',
  '../row[id > 3][v = current()/v][last()]/id = id',
  'string-length() > count(../row/v) div 14',
]) {
  test(`must "${expression}" is false at just the entries where a query finds it so`, () => {
    const free = registryOf(groups('')).decode(JSON.stringify(DATA));
    const rows = free.find('/group/row');
    const failing = rows.filter((row) => row.find(`self::node()[boolean(${expression})]`).length === 0);
    assert.ok(failing.length > 0 && failing.length < rows.length);
    assert.deepEqual(
      registryOf(groups(`must "${expression}";`))
        .check(DATA)
        .map(({ path }) => path),
      failing.map(({ identifier }) => identifier),
    );
  });
}

test('a part that entries share is worked out again once what it reads is written, or that is undone', async () => {
  const store = registryOf(`leaf-list allowed { type uint8; }
    list row { key id; leaf id { type uint8; must ". = /allowed"; } }`).decode(
    JSON.stringify({ 'm:allowed': DATA['m:allowed'], 'm:row': [{ id: 2 }] }),
  );
  const add = (id) => store.in('/row').create({ id });
  assert.throws(() => add(5), { code: 'must' });
  store.get('/allowed').push(5, 7);
  add(5);
  await store.revert();
  assert.throws(() => add(7), { code: 'must' });
});

test('a must that finds entries by a leaf which is no key follows the writes to that leaf', async () => {
  const store = registryOf(groups('must "count(../row[v = current()/v]) = 1";')).decode(
    JSON.stringify({ 'm:group': [{ id: 0, row: many(40, (id) => ({ id, v: id })) }] }),
  );
  const write = async (id, v) => store.in(`/group/row[id = ${id}]/v`).set(v).commit();
  await assert.rejects(write(1, 2), { code: 'must' });
  await write(2, 99);
  await write(1, 2);
  assert.throws(() => store.in('/group/row').create({ id: 50, v: 99 }), { code: 'must' });
});

test('a must that looks an entry up still follows it after many commits have renewed what is noted', async () => {
  const store = registryOf(`list port { key id; leaf id { type uint16; } leaf v { type uint8; } }
    list user { key id; must "not(/port[id = current()/to]/v = 0)"; leaf id { type uint8; } leaf to { type uint16; } }`).decode(
    JSON.stringify({ 'm:port': many(400, (id) => ({ id, v: 1 })), 'm:user': many(2, (id) => ({ id, to: 0 })) }),
  );
  const zero = async (id) => store.in(`/port[id = ${id}]/v`).set(0).commit();
  for (let to = 1; to < 400; to++) {
    await store.in('/user[id = 1]/to').set(to).commit();
    for (const id of [0, to]) await assert.rejects(zero(id), { code: 'must' });
  }
  await zero(398);
});

test('the last entry of a list in a case matters to a must that never looked it up, since a default takes its place', async () => {
  const store = registryOf(`choice source { default fixed; leaf fixed { type uint8; default 1; }
      list pool { key id; leaf id { type uint8; } } }
    list user { key id; must "/pool[id = current()/id] or not(/fixed)"; leaf id { type uint8; } }`).decode(
    JSON.stringify({ 'm:pool': [{ id: 1 }], 'm:user': [{ id: 2 }] }),
  );
  store.get('/pool').pop();
  await assert.rejects(store.commit(), { code: 'must' });
});
