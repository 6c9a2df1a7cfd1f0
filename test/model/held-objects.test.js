// A data object that was used before takes a shorter way. It must still see all that happens around it.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');

const MODULE = `module m { yang-version 1.1; namespace urn:m; prefix m;
  list item { key id; leaf id { type uint8; }
    container stock {
      leaf count { type uint8; } leaf unit { type string; default kg; } leaf seen { config false; type uint8; }
      leaf note { when "../count < 9"; type string; } leaf level { type uint8; } leaf free { type uint8; }
      choice place { leaf shelf { type uint8; } leaf bin { type uint8; } } } } }`;

function warm() {
  const registry = new Registry({ strict: true });
  const schema = registry.parse(MODULE);
  const store = registry.decode('{"m:item":[{"id":1,"stock":{"count":1,"note":"a","level":1,"shelf":1}},{"id":2}]}');
  const list = store['m:item'];
  const [item] = list;
  for (let round = 0; round < 4; round++) assert.equal(store['m:item'][0].stock.count, 1);
  return { schema, store, list, item, stock: item.stock };
}

test('it follows a container that is replaced, and one that is put back', async () => {
  const { store, item, stock } = warm();
  store.in('/item/1/stock').set({ count: 2 });
  assert.deepEqual([item.stock.count, stock.count, item.stock === stock], [2, 2, false]);
  await store.revert();
  assert.deepEqual([item.stock.count, stock.count], [1, 1]);
});

test('it refuses a write once its entry is removed, and the index shows the next entry', () => {
  const { list, stock } = warm();
  list.shift();
  assert.throws(() => Object.assign(stock, { level: 2 }), { code: 'not-stored' });
  assert.equal(list[0].id, 2);
});

test('it obeys bindings that come later', () => {
  const { schema, stock } = warm();
  schema.bind({ '/item/stock/count': { get: () => 7 }, '/item/stock/level': { set: (_, value) => value + 1 } });
  stock.level = 4;
  assert.deepEqual([stock.count, stock.level], [7, 5]);
});

test('its writes are checked, and remove what a when or a case rules out', () => {
  const { stock } = warm();
  assert.throws(() => Object.assign(stock, { level: 256 }), { code: 'invalid-value' });
  assert.throws(() => Object.assign(stock, { seen: 1 }), { path: "/m:item[id='1']/stock/seen" });
  Object.assign(stock, { count: 9, bin: 2 });
  assert.deepEqual([stock.unit, stock.free], ['kg', undefined]);
  assert.deepEqual({ ...stock }, { count: 9, unit: 'kg', level: 1, bin: 2 });
});

test('its write removes a conditional node that came after an earlier write', () => {
  const registry = new Registry({ strict: true });
  registry.parse(MODULE);
  const { stock } = registry.decode('{"m:item":[{"id":1,"stock":{"count":1}}]}')['m:item'][0];
  for (const members of [{ count: 2 }, { count: 3 }, { note: 'a' }, { count: 9 }]) Object.assign(stock, members);
  assert.equal(stock.note, undefined);
});

test('its writes reach listeners, subscribers and snapshots, and can be reverted', async () => {
  const { store, stock } = warm();
  const heard = [];
  const before = store.snapshot();
  store.on('update', (node) => heard.push(node.name));
  store.subscribe(() => heard.push('changed'));
  for (const value of [2, 2]) stock.level = value;
  assert.deepEqual(heard, ['changed', 'level']);
  assert.equal(store.snapshot()['m:item'][0].stock.level, 2);
  await store.revert();
  assert.deepEqual(store.snapshot(), before);
});
