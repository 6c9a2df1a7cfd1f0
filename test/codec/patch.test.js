const assert = require('node:assert/strict');
const { test } = require('node:test');
const { registryOf } = require('../support/modules');
const seeded = require('../support/random');

const bodies = {
  m: `container c { leaf n { type uint8; } leaf big { type uint64; } leaf flag { type empty; }
    leaf pick { type leafref { path "../rule/name"; } } leaf-list tags { type string; }
    leaf-list order { type uint8; ordered-by user; } container p { presence on; leaf d { type uint8; default 1; } }
    choice x { leaf one { type uint8; } container two { leaf z { type uint8; } } }
    list rule { key name; ordered-by user; leaf name { type string; } leaf v { type uint8; } leaf-list w { type uint8; } }
    list pair { key "a b"; leaf a { type string; } leaf b { type uint8; } }
    list log { config false; leaf line { type uint8; } } }`,
};
const registry = registryOf(bodies);
const start = { n: 1, tags: ['x'], order: [1, 2, 3], rule: [{ name: 'a', w: [1] }, { name: 'b' }, { name: 'c' }] };
const open = (data = start, content = 'config') => registry.decode(JSON.stringify({ 'm:c': data }), { content });
const dataOf = (store) => JSON.parse(store.encode())['m:c'];
const patchOf = (...edits) => ({
  'ietf-yang-patch:yang-patch': {
    'patch-id': 'p',
    edit: edits.map(([operation, target, more], index) => ({ 'edit-id': `e${index}`, operation, target, ...more })),
  },
});
const editsOf = (patch) => patch['ietf-yang-patch:yang-patch'].edit;
const [a, b, c] = start.rule;

for (const [behaviour, edit, changed] of [
  [
    'creates an entry',
    ['create', '/m:c/pair=%2F%2C%C3%A9,1', { value: { 'm:pair': [{ a: '/,é', b: 1 }] } }],
    { pair: [{ a: '/,é', b: 1 }] },
  ],
  ['creates the containers above a leaf', ['create', '/m:c/two/z', { value: { z: 4 } }], { two: { z: 4 } }],
  ['deletes a value', ['delete', '/m:c/order=2'], { order: [1, 3] }],
  ['removes what is not there', ['remove', '/m:c/rule=nope/v'], {}],
  [
    'merges, adding to leaf-lists',
    ['merge', '/m:c/rule=a', { value: { 'm:rule': [{ name: 'a', v: 2, w: [1, 5] }] } }],
    { rule: [{ name: 'a', v: 2, w: [1, 5] }, b, c] },
  ],
  [
    'replaces an entry in its place',
    ['replace', '/m:c/rule=a', { value: { 'm:rule': [{ name: 'a' }] } }],
    { rule: [{ name: 'a' }, b, c] },
  ],
  [
    'inserts an entry',
    ['insert', '/m:c/rule=z', { where: 'before', point: '/m:c/rule=b', value: { 'm:rule': [{ name: 'z' }] } }],
    { rule: [a, { name: 'z' }, b, c] },
  ],
  ['moves an entry', ['move', '/m:c/rule=a', { where: 'after', point: '/m:c/rule=b' }], { rule: [b, a, c] }],
  ['moves a value', ['move', '/m:c/order=3', { where: 'first' }], { order: [3, 1, 2] }],
]) {
  test(`a patch ${behaviour}`, async () => {
    const store = await open().patch(patchOf(edit));
    assert.deepEqual(dataOf(store), { ...start, ...changed });
    assert.equal(store.changed, false);
  });
}

for (const [behaviour, edit, error] of [
  ['creating what exists', ['create', '/m:c/rule=a', { value: { rule: [a] } }], { tag: 'data-exists', editId: 'e1' }],
  ['deleting what is not there', ['delete', '/m:c/big'], { tag: 'data-missing', editId: 'e1' }],
  ['a bad value', ['merge', '/m:c/n', { value: { n: 300 } }], { tag: 'invalid-value', path: '/m:c/n' }],
  ['a value for another node', ['merge', '/m:c/n', { value: { big: '1' } }], { reason: /one member is "n"/ }],
  ['a value with other keys', ['replace', '/m:c/rule=a', { value: { rule: [b] } }], { reason: /same keys/ }],
  ['a change of key', ['merge', '/m:c/rule=a/name', { value: { name: 'q' } }], { reason: /key/ }],
  [
    'a point that is not there',
    ['move', '/m:c/rule=a', { where: 'after', point: '/m:c/rule=q' }],
    { tag: 'bad-attribute', appTag: 'missing-instance' },
  ],
  ['a move where the system sets the order', ['move', '/m:c/tags=x', { where: 'first' }], { tag: 'unknown-attribute' }],
  ['an unknown target', ['remove', '/m:c/rules=a'], { tag: 'unknown-element', hint: 'Did you mean "rule"?' }],
  ['too few keys', ['remove', '/m:c/pair=a'], { reason: /2 key values/ }],
  ['a stray percent sign', ['remove', '/m:c/rule=%'], { reason: /percent/ }],
  ['the datastore as target', ['remove', '/'], { reason: /data node/ }],
  ['an edit without its value', ['merge', '/m:c/n'], { tag: 'malformed-message' }],
  ['a result that is not valid', ['create', '/m:c/pick', { value: { pick: 'q' } }], { appTag: 'instance-required' }],
  ['state', ['merge', '/m:c', { value: { c: { log: [{ line: 1 }] } } }], { code: 'read-only' }],
]) {
  test(`a patch with ${behaviour} changes nothing`, async () => {
    const store = open();
    await assert.rejects(store.patch(patchOf(['move', '/m:c/rule=c', { where: 'first' }], edit)), error);
    assert.deepEqual(dataOf(store), start);
  });
}

test('a patch is checked as a whole, so a reference may come before its target', async () => {
  const patch = patchOf(
    ['create', '/pick', { value: { pick: 'q' } }],
    ['create', '/rule=q', { value: { rule: [{ name: 'q' }] } }],
  );
  assert.equal((await open().patch(JSON.stringify(patch), { target: '/m:c' })).get('/c/pick'), 'q');
});

test('a patch may be XML', async () => {
  const store =
    await open().patch(`<yang-patch xmlns="urn:ietf:params:xml:ns:yang:ietf-yang-patch"><patch-id>p</patch-id>
    <edit><edit-id>1</edit-id><operation>insert</operation><target>/m:c/rule=z</target><where>first</where>
      <value><rule xmlns="urn:m"><name>z</name><v>07</v></rule></value></edit></yang-patch>`);
  assert.deepEqual(dataOf(store).rule, [{ name: 'z', v: 7 }, a, b, c]);
});

test('a diff names only what differs, and moves as little as it can', () => {
  const other = open({ ...start, n: 2, tags: undefined, big: '5', rule: [b, c, a] });
  assert.deepEqual(
    editsOf(open().diff(other)).map(({ 'edit-id': _, ...edit }) => edit),
    [
      { operation: 'delete', target: '/m:c/tags=x' },
      { operation: 'replace', target: '/m:c/n', value: { 'm:n': 2 } },
      { operation: 'create', target: '/m:c/big', value: { 'm:big': '5' } },
      { operation: 'move', target: '/m:c/rule=a', point: '/m:c/rule=c', where: 'after' },
    ],
  );
  assert.deepEqual(editsOf(open().diff(open())), []);
});

test('a diff takes plain data, or a store of another registry, and gives RFC 7951 values in either dialect', () => {
  const lenient = registryOf(bodies, { strict: false }).eval({ c: { n: 1 } });
  assert.deepEqual(editsOf(lenient.diff({ c: { n: '1', big: 7 } }))[0].value, { 'm:big': '7' });
  assert.equal(editsOf(open({ n: 2 }).diff(lenient))[0].operation, 'replace');
});

test('a diff and then its patch give the other data (seeded)', async () => {
  for (let seed = 0; seed < 300; seed++) {
    const random = seeded(seed);
    const some = (items) =>
      items
        .filter(() => random.chance(0.6))
        .map((item) => [random.below(9), item])
        .sort(([x], [y]) => x - y)
        .map(([, item]) => item);
    const maybe = (value) => (random.chance(0.5) ? value : undefined);
    const make = () => ({
      n: maybe(random.below(3)),
      flag: maybe([null]),
      order: some([1, 2, 3, 4, 5]),
      p: maybe({ d: maybe(1) }),
      ...random.pick([{}, { one: 1 }, { two: { z: random.below(2) } }]),
      rule: some(['', 'a', 'b/c', 'd,e', '%', "'"]).map((name) => ({ name, v: maybe(random.below(2)) })),
      log: some([1, 1, 2]).map((line) => ({ line })),
    });
    const [store, other] = [open(make(), 'all'), open(make(), 'all')];
    await store.patch(JSON.parse(JSON.stringify(store.diff(other))));
    assert.equal(store.encode(), other.encode(), `seed ${seed}`);
  }
});

test('entries and values are inserted and moved by key, and a revert restores the order', async () => {
  const store = open();
  store.in('/c/rule').insert([{ name: 'y' }, { name: 'z' }], { where: 'after', point: 'a' });
  store.in('/c/rule').insert([{ name: 's' }, { name: 't' }], { where: 'first' });
  store.get('/c/rule/c').move({ where: 'before', point: store.get('/c/rule/y') });
  store.in('/c/rule/s').move({ where: 'last' });
  store.get('/c/order').insert(9, { where: 'before', point: 3 });
  assert.deepEqual(store.get('/c/rule/name'), ['t', 'a', 'c', 'y', 'z', 'b', 's']);
  assert.deepEqual(dataOf(store).order, [1, 2, 9, 3]);
  assert.deepEqual(store.in('/c/rule').prior, start.rule);
  assert.throws(() => store.in('/c/pair').insert({ a: '', b: 1 }, { where: 'first' }), { tag: 'unknown-attribute' });
  await store.revert();
  assert.deepEqual(dataOf(store), start);
});

for (const [what, target, edit] of [
  ['a longer key', '/m:c/rule=a', ['delete', 'b']],
  ['a sibling with a longer name', '/m:c/p', ['remove', 'ick']],
  ['one entry of the list', '/m:c/rule', ['delete', '=ab']],
  ['another entry to move beside', '/m:c/rule=a', ['move', '/', { where: 'after', point: 'b' }]],
]) {
  test(`a path without its slash cannot turn the patch's resource into ${what}`, async () => {
    const store = open({ rule: [{ name: 'a' }, { name: 'ab' }], pick: 'a' });
    const before = store.encode();
    await assert.rejects(store.patch(patchOf(edit), { target }), { code: 'bad-target', editId: 'e0' });
    assert.equal(store.encode(), before);
  });
}
