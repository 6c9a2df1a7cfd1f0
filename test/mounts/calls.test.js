const assert = require('node:assert/strict');
const { test } = require('node:test');
const { YangError } = require('yang-ts');
const { IMPORT_MOUNT, mountingRegistryOf } = require('../support/mounts');
const { moduleText } = require('../support/modules');

const BOX = `${IMPORT_MOUNT} extension mount-point { argument name; }
  list zone { key name; leaf name { type string; } container root { mnt:mount-point root; } }
  list log { config false; mnt:mount-point log; leaf at { type string; } }
  container vendor { boxp:mount-point vendor; }`;
const instance = "/box:zone[name='a']/root";

for (const [fault, label, options, message] of [
  ['a misspelt label', 'box:rot', {}, /"box:rot" is no mount point.*Did you mean "box:root"/s],
  ["a vendor's extension of the same name", 'box:vendor', {}, /is no mount point/],
  ['an unknown option', 'box:root', { parentReferences: '/' }, /Did you mean "parentReference"/],
  ['a parent reference that gives no nodes', 'box:root', { parentReference: 'count(/*)' }, /gives a number/],
  ['a parent reference with an unknown prefix', 'box:root', { parentReference: '/x:y' }, /"x"/],
  ['a parent reference in an inline mount', 'box:root', { instance, parentReference: '/' }, /Only a shared schema/],
  ['an instance without its keys', 'box:root', { instance: '/box:zone/root' }, /one predicate for each/],
  [
    'an instance that is no mount point',
    'box:root',
    { instance: "/box:zone[name='a']" },
    /must end at the mount point/,
  ],
  ['an instance by position', 'box:log', { instance: '/box:log[1]' }, /list without keys/],
]) {
  test(`mount refuses ${fault}, and changes nothing`, () => {
    const box = mountingRegistryOf({ box: BOX });
    const inner = mountingRegistryOf({ inner: 'leaf x { type int8; }' });
    assert.throws(
      () => box.mount(label, inner, options),
      (error) => error instanceof YangError && message.test(error.message),
    );
    assert.equal(box.check({ 'box:zone': [{ name: 'a', root: { 'inner:x': 1 } }] }).length, 1);
  });
}

test('mount refuses what is no registry, a circle, and a mixture of the two kinds', () => {
  const [a, b, c] = [0, 1, 2].map(() => mountingRegistryOf({ box: BOX }));
  assert.throws(() => a.mount('box:root', {}), { code: 'bad-mount' });
  a.mount('box:root', b);
  assert.throws(() => b.mount('box:root', a), /cannot be mounted in itself/);
  assert.throws(() => a.mount('box:root', c, { instance }), /both a shared schema/);
  b.mount('box:root', c, { instance });
  assert.throws(() => b.mount('box:root', c), /both a shared schema/);
});

test('a label in a grouping is bound to the module that uses it, at each use', () => {
  const sources = {
    parts: moduleText('parts', `${IMPORT_MOUNT} grouping g { container root { mnt:mount-point m; } }`),
  };
  const box = mountingRegistryOf(
    { box: 'import parts { prefix p; } container a { uses p:g; } container b { uses p:g; }' },
    { sources },
  );
  const inner = mountingRegistryOf({ inner: 'leaf x { type int8; }' });
  assert.throws(() => box.mount('parts:m', inner), { code: 'bad-mount' });
  box.mount('box:m', inner);
  assert.deepEqual(box.check({ 'box:a': { root: { 'inner:x': 1 } }, 'box:b': { root: { 'inner:x': 2 } } }), []);
});

test('the prefixes of a parent reference can be declared', () => {
  const box = mountingRegistryOf({ box: BOX });
  const inner = mountingRegistryOf({ inner: `leaf x { type int8; must "/*[local-name() = 'zone']"; }` });
  box.mount('box:root', inner, { parentReference: '/z:zone', namespaces: { z: 'urn:box' } });
  assert.deepEqual(box.check({ 'box:zone': [{ name: 'a', root: { 'inner:x': 1 } }] }), []);
});
