const assert = require('node:assert/strict');
const { test } = require('node:test');
const { CommittedVersion, cursorOf, openLive, propertyOf } = require('#engine');
const { registryOf } = require('../support/modules');
const seeded = require('../support/random');

const BODY = `container c {
  leaf a { type uint8; }
  leaf-list tags { type uint8; ordered-by user; }
  container inner { presence on; leaf b { type uint8; } }
  choice how { leaf left { type uint8; } container right { leaf d { type uint8; } } }
  list host { key "name"; ordered-by user; leaf name { type uint8; } leaf v { type uint8; }
    list port { key "x y"; leaf x { type uint8; } leaf y { type uint8; } leaf-list t { type uint8; } } }
  list log { config false; leaf text { type uint8; } }
  anydata free;
}`;

function versionOf(store) {
  const { datastore } = cursorOf(store);
  const committed = new CommittedVersion(datastore, () => openLive(datastore.provider, datastore.tree.content));
  return (action) => committed.read(({ root }) => action(propertyOf(root)));
}

/** Edits of every kind that the journal has. Some are refused, which is part of the test. */
function editsOf(c, { below, pick }) {
  const n = () => below(12);
  const host = () => pick([...c.host]);
  return [
    () => (c.a = n()),
    () => delete c.a,
    () => (c.tags = [n(), 20 + n()]),
    () => c.tags.push(n()),
    () => c.tags.splice(below(3), 1),
    () => (c.inner = { b: n() }),
    () => (c.inner.b = n()),
    () => delete c.inner,
    () => (c.left = n()),
    () => (c.right.d = n()),
    () => c.host.push({ name: n() }),
    () => c.host.push({ name: n(), port: [{ x: n(), y: 1 }] }),
    () => c.host.unshift({ name: n() }),
    () => c.host.splice(below(4), 1),
    () => c.host.splice(below(4), 1, { name: n(), v: 1 }),
    () => (c.host[below(3)] = { name: c.host[below(3)].name, v: n() }),
    () => c.host.reverse(),
    () => c.host.sort((x, y) => x.name - y.name),
    () => (host().name = n()),
    () => (host().v = n()),
    () => host().port.push({ x: n(), y: below(2), t: [1] }),
    () => host().port.shift(),
    () => (pick([...host().port]).y = below(2)),
    () => pick([...host().port]).t.push(n()),
    () => below(4) === 0 && (c.host = [{ name: n() }, { name: 30 }]),
    () => c.log.push({ text: n() }),
    () => (pick([...c.log]).text = n()),
    () => (c.free = { 'm:any': [n()] }),
  ];
}

test('the committed version shows the last commit, whatever is pending', async () => {
  const registry = registryOf({ m: BODY });
  let changes = 0;
  for (let seed = 0; seed < 40; seed++) {
    const random = seeded(seed);
    const store = registry.decode('{"m:c": {"host": [{"name": 1}, {"name": 2}]}}', { content: 'all' });
    const failures = [];
    store.on('error', (error) => failures.push(error));
    const read = versionOf(store);
    const edits = editsOf(store['m:c'], random);
    let committed = store.encode();
    for (let round = 0; round < 30; round++) {
      for (let count = 1 + random.below(8); count > 0; count--) {
        try {
          random.pick(edits)();
        } catch {}
      }
      assert.equal(await read((copy) => copy.encode()), committed, `seed ${seed}, round ${round}`);
      await (random.chance(0.8) ? store.commit() : store.revert()).catch(() => {});
      changes += Number(store.encode() !== committed);
      committed = store.encode();
    }
    assert.deepEqual(failures, [], `seed ${seed}`);
  }
  assert.ok(changes > 600, `only ${changes} commits changed anything`);
});

test('a commit in the committed version is checked, bound and kept by its origin', async () => {
  const registry = registryOf({ m: 'leaf a { type uint8; must ". < ../b"; } leaf b { type uint8; }' });
  const calls = [];
  registry
    .import('m')
    .bind({ '/a': { set: (_, value) => calls.push('set') && value, commit: () => calls.push('commit') } });
  const store = registry.decode('{"m:b": 5}');
  const read = versionOf(store);
  await read((copy) => copy.in('/a').set(1).commit());
  assert.deepEqual([store.get('/a'), await read((copy) => copy.get('/a')), calls], [1, 1, ['set', 'commit']]);
  await assert.rejects(
    read((copy) => copy.in('/a').set(9).commit()),
    { code: 'must' },
  );
  assert.equal(await read((copy) => copy.encode()), store.encode());
});

test('the committed version follows a change to the schema', async () => {
  const registry = registryOf({ m: 'container c { leaf a { type uint8; } }' });
  const store = registry.decode('{"m:c": {"a": 1}}');
  const read = versionOf(store);
  await read(() => {});
  registry.import('m').locate('c').extends('leaf b { type uint8; }');
  await store.in('/c/b').set(2).commit();
  assert.deepEqual(await read((copy) => copy.toJSON()), { 'm:c': { a: 1, b: 2 } });
});
