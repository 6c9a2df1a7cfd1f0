const assert = require('node:assert/strict');
const { test } = require('node:test');
const { registryOf } = require('../support/modules');

const registry = registryOf({
  m: `leaf host { type string; mandatory true; }
    container stats { config false; leaf drops { type uint8; default 0; } }
    list port { key id; min-elements 2; max-elements 3; unique slot; must "../host";
      leaf id { type uint8; } leaf slot { type uint8; default 1; } leaf kind { type string; mandatory true; }
      leaf vlan { when "../kind = 'eth'"; type uint8; } leaf peer { type leafref { path "../../port/id"; } }
      leaf note { type string; } choice medium { mandatory true; leaf wire { type empty; } leaf air { type empty; } } }`,
});
const partial = { partial: true };
const codesOf = (port) => registry.check({ 'm:port': port }, partial).map(({ code }) => code);

for (const [behaviour, ports, codes] of [
  ['lacks what is mandatory, and what conditions and references read', [{ id: 1, vlan: 2, peer: 9 }], []],
  ['does not take an absent leaf for its default in unique', [{ id: 1 }, { id: 2 }], []],
  ['has its types checked', [{ id: 1, vlan: 'x' }], ['invalid-value']],
  ['needs its keys', [{ vlan: 1 }], ['missing-key']],
  ['may not hold two cases', [{ id: 1, wire: [null], air: [null] }], ['rival-cases']],
  ['may not hold too many entries', [1, 2, 3, 4].map((id) => ({ id })), ['too-many-elements']],
  ['may not repeat what is unique', [1, 2].map((id) => ({ id, slot: 4 })), ['not-unique']],
]) {
  test(`partial data ${behaviour}`, () => assert.deepEqual(codesOf(ports), codes));
}

test('a partial store stays partial through writes, patches and clones', async () => {
  const store = registry.decode('{"m:port":[{"id":1,"vlan":2,"kind":"eth"}]}', partial);
  const wanted = {
    'm:port': [
      { id: 1, vlan: 2 },
      { id: 2, peer: 7 },
    ],
  };
  await store.patch(store.diff(wanted));
  assert.deepEqual(JSON.parse(store.encode()), wanted);
  const copy = store.clone();
  await copy.in('/port/1/note').set('x').commit();
  assert.equal(copy.get('/port/1/vlan'), 2);
  assert.throws(() => copy.in('/port/1/vlan').set('x'), { code: 'invalid-value' });
});

test('state that a filter left out is not written with its default', () => {
  const store = registry.decode('{"m:host":"a"}', { content: 'all', partial: true });
  assert.equal(store.encode(), '{"m:host":"a"}');
  assert.match(store.encode({ defaults: 'all' }), /"drops":0/);
});
