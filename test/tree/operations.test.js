const assert = require('node:assert/strict');
const { test } = require('node:test');
const { registryOf } = require('../support/modules');

const parameters = `must "not(low > high)";
  leaf low { type uint8; default 1; } leaf high { type uint8; mandatory true; }
  leaf extra { when "../low = 2"; type uint8; } leaf port { type leafref { path "/port/id"; } }
  list item { key id; unique v; max-elements 2; leaf id { type uint8; } leaf v { type uint8; } }
  leaf chosen { type leafref { path "../item/id"; } }
  choice how { leaf fast { type empty; } leaf slow { type empty; } }`;
const registry = registryOf({
  m: `list port { key id; leaf id { type uint8; } leaf speed { type uint8; mandatory true; } leaf mtu { type uint8; default 9; } }
    augment /port { when "speed > 0"; action test { input { ${parameters} } } }
    rpc run { input { ${parameters} } output { ${parameters} } }
    notification done { ${parameters} }`,
});
const datastore = registry.eval({
  'm:port': [
    { id: 1, speed: 1 },
    { id: 2, speed: 0 },
  ],
});
const codesOf = (data, options) => registry.check(data, options).map(({ code }) => code);

for (const [kind, content, wrap] of [
  ['an rpc', 'rpc', (data) => ({ 'm:run': data })],
  ['a reply', 'reply', (data) => ({ 'm:run': data })],
  ['an action', 'rpc', (data) => ({ 'm:port': [{ id: 1, test: data }] })],
  ['a notification', 'notification', (data) => ({ 'm:done': data })],
]) {
  for (const [data, codes] of [
    [{ high: 5, low: 2, extra: 1, item: [{ id: 1 }], chosen: 1, port: 1 }, []],
    [{}, ['mandatory']],
    [{ high: 0 }, ['must']],
    [{ high: 5, extra: 1 }, ['when']],
    [{ high: 5, item: [{ id: 1, v: 1 }, { id: 2, v: 1 }, { id: 3 }] }, ['too-many-elements', 'not-unique']],
    [{ high: 5, chosen: 1 }, ['instance-required']],
    [{ high: 5, fast: [null], slow: [null] }, ['rival-cases']],
  ]) {
    test(`${kind} with ${JSON.stringify(data)} has the faults [${codes}]`, () => {
      assert.deepEqual(codesOf(wrap(data), { content }), codes);
      assert.deepEqual(codesOf(wrap(data), { content, datastore }), codes);
    });
  }

  test(`${kind} has its defaults, in JSON and through XML`, () => {
    const xml = registry.decode(JSON.stringify(wrap({ high: 5 })), { content }).encode({ format: 'xml' });
    const store = registry.decode(xml, { content, format: 'xml' });
    assert.deepEqual(JSON.parse(store.encode({ defaults: 'all' })), wrap({ low: 1, high: 5 }));
  });

  test(`a reference from ${kind} into the datastore is checked when that is given`, () => {
    assert.deepEqual(codesOf(wrap({ high: 5, port: 7 }), { content }), []);
    assert.deepEqual(codesOf(wrap({ high: 5, port: 7 }), { content, datastore }), ['instance-required']);
  });
}

for (const [behaviour, data, codes, options] of [
  ['no operation', {}, ['one-operation']],
  ['two operations', { 'm:run': { high: 1 }, 'm:port': [{ id: 1, test: { high: 1 } }] }, ['one-operation']],
  ['data beside an action', { 'm:port': [{ id: 1, speed: 1, test: { high: 1 } }] }, ['data-beside-operation']],
  ['a notification', { 'm:done': { high: 1 } }, ['misplaced-operation']],
  [
    'an action on a node that is not there',
    { 'm:port': [{ id: 3, test: { high: 1 } }] },
    ['no-such-node'],
    { datastore },
  ],
  ['an action whose when is false', { 'm:port': [{ id: 2, test: { high: 1 } }] }, ['when'], { datastore }],
]) {
  test(`a request with ${behaviour} is refused`, () =>
    assert.deepEqual(codesOf(data, { content: 'rpc', ...options }), codes));
}

test('a reference from a notification sees the state that a binding gives', () => {
  const bound = registryOf({
    m: 'leaf id { config false; type uint8; } notification n { leaf r { type leafref { path "/id"; } } }',
  });
  bound.import('m').bind({ '/id': () => 7 });
  const store = bound.eval();
  assert.equal(store.emit('n', { r: 7 }), true);
  assert.throws(() => store.emit('n', { r: 8 }), { appTag: 'instance-required' });
});
