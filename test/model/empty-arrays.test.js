const assert = require('node:assert/strict');
const { test } = require('node:test');
const Yang = require('yang-ts');

const CRATE = 'list crate { key id; leaf id { type string; } }';
const schema = Yang(`container dock { ${CRATE}
  container left { leaf n { type uint8; } leaf-list tag { type string; } ${CRATE} } }`);

for (const [name, item] of [
  ['tag', 'c'],
  ['crate', { id: 'c' }],
]) {
  test(`a push to the empty ${name} of a removed container does not bring it back`, () => {
    const { dock } = schema({ dock: { left: { n: 1, [name]: [] } } });
    const { left } = dock;
    delete dock.left;
    assert.throws(() => {
      left[name] ??= [];
      left[name].push(item);
    }, Yang.YangError);
    assert.deepEqual(dock.toJSON(), {});
  });
}

test('a list that was read while absent stays empty when its container is replaced', () => {
  const { dock } = schema({ dock: { left: { n: 1 } } });
  const none = dock.left.crate;
  dock.left = { crate: [{ id: 'a' }] };
  dock.crate = none;
  assert.deepEqual(dock.toJSON(), { crate: [], left: { crate: [{ id: 'a' }] } });
});
