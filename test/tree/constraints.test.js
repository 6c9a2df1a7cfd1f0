const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { registryOf } = require('../support/modules');

const digit = (name, more = '') => `leaf ${name} { type uint8; ${more} }`;
const rows = (more = '') => `list row { key id; ${digit('id')} ${digit('v')} ${more} }`;
const faultsOf = (errors) => errors.map(({ path, tag, appTag }) => [path, tag, appTag].filter(Boolean).join(' '));

for (const [behaviour, body, valid, invalid, fault] of [
  ['mandatory', `container i { ${digit('a', 'mandatory true;')} }`, { i: { a: 1 } }, {}, '/i/a missing-element'],
  [
    'a mandatory choice',
    `choice x { mandatory true; container a { ${digit('b')} } }`,
    { a: { b: 1 } },
    { a: {} },
    ' data-missing missing-choice',
  ],
  ['one case', `choice x { ${digit('a')} ${digit('b')} }`, { b: 1 }, { a: 1, b: 1 }, '/b bad-element'],
  ['min-elements', rows('min-elements 1;'), { row: [{ id: 1 }] }, {}, '/row operation-failed too-few-elements'],
  [
    'max-elements',
    'leaf-list l { type uint8; max-elements 1; }',
    { l: [1] },
    { l: [1, 2] },
    '/l operation-failed too-many-elements',
  ],
  [
    'unique',
    rows('unique v;'),
    { row: [{ id: 1 }, { id: 2 }] },
    {
      row: [
        { id: 1, v: 1 },
        { id: 2, v: 1 },
      ],
    },
    "/row[id='2'] operation-failed data-not-unique",
  ],
  ['must', digit('a', 'must ". > 1";'), { a: 2 }, { a: 1 }, '/a operation-failed must-violation'],
  [
    'the app tag of a must',
    digit('a', 'must ". > 1" { error-app-tag small; }'),
    { a: 2 },
    { a: 1 },
    '/a operation-failed small',
  ],
  [
    'when',
    `${digit('a', 'default 1;')} ${digit('b', 'when "../a = 1";')}`,
    { b: 1 },
    { a: 2, b: 1 },
    '/b unknown-element',
  ],
  [
    'a leafref',
    `${rows()} leaf r { type leafref { path "../row/v"; } }`,
    { row: [{ id: 1, v: 2 }], r: 2 },
    { row: [{ id: 2 }], r: 2 },
    '/r data-missing instance-required',
  ],
  [
    'a leafref to a default',
    `${digit('a', 'default 4;')} leaf r { type leafref { path "../a"; } }`,
    { r: 4 },
    { a: 5, r: 4 },
    '/r data-missing instance-required',
  ],
  [
    'an instance-identifier',
    `${rows()} leaf r { type instance-identifier; }`,
    { row: [{ id: 1 }], r: "/m:c/row[id='01']" },
    { r: "/m:c/row[id='1']" },
    '/r data-missing instance-required',
  ],
  [
    'positions per parent',
    `${rows('leaf-list w { type uint8; ordered-by user; }')} ${digit('a', 'must "count(../row/w[1]) = .";')}`,
    {
      row: [
        { id: 1, w: [1, 2] },
        { id: 2, w: [3] },
      ],
      a: 2,
    },
    {
      row: [
        { id: 1, w: [1, 2] },
        { id: 2, w: [3] },
      ],
      a: 1,
    },
    '/a operation-failed must-violation',
  ],
]) {
  test(`check enforces ${behaviour}`, () => {
    const registry = registryOf({ m: `container c { presence on; ${body} }` });
    assert.deepEqual(registry.check({ 'm:c': valid }), []);
    assert.deepEqual(faultsOf(registry.check({ 'm:c': invalid })), [`/m:c${fault}`]);
  });
}

test('a default is in use once the node that its when denies is gone (RFC 7950 7.21.5)', () => {
  const registry = registryOf({
    m: `${digit('on', 'default 1;')} ${digit('x', 'when "../on = 1"; default 2;')} ${digit('y', 'when "not(../x)"; default 3;')}`,
  });
  assert.equal(registry.decode('{}').encode({ defaults: 'all' }), '{"m:on":1,"m:x":2}');
  assert.equal(registry.decode('{"m:on":0}').encode({ defaults: 'all' }), '{"m:on":0,"m:y":3}');
});

test('a constraint on configuration does not see state (RFC 7950 6.4.1)', () => {
  const registry = registryOf({ m: `${digit('s', 'config false;')} ${digit('a', 'must "not(../s)";')}` });
  assert.deepEqual(registry.check({ 'm:s': 1, 'm:a': 1 }, { content: 'all' }), []);
});

test('in the strict dialect an identity must be of an implemented module (RFC 7950 9.10.2)', () => {
  const sources = { ids: 'module ids { namespace urn:ids; prefix i; identity base; identity one { base base; } }' };
  const bodies = { m: 'import ids { prefix i; } leaf a { type identityref { base i:base; } }' };
  const registry = registryOf(bodies, { sources });
  assert.match(registry.check({ 'm:a': 'ids:one' })[0].message, /in a module that is implemented/);
  assert.deepEqual(registryOf(bodies, { sources, strict: false }).check({ 'm:a': 'ids:one' }), []);
  registry.import('ids');
  assert.deepEqual(registry.check({ 'm:a': 'ids:one' }), []);
});

test('a long list keeps its index and order through removals and their undoing', async () => {
  const ids = Array.from({ length: 40 }, (_, id) => id);
  const store = registryOf({ m: rows() }).decode(JSON.stringify({ 'm:row': ids.map((id) => ({ id })) }));
  const removeMost = () => ids.filter((id) => id % 4).map((id) => store.in(`/row[id='${id}']`).delete());
  removeMost();
  await store.revert();
  assert.deepEqual(store.get('/row/id'), ids);
  removeMost();
  await store.commit();
  store.in('/row').create({ id: 1 });
  assert.deepEqual(store.get('/row/id'), [...ids.filter((id) => id % 4 === 0), 1]);
  assert.equal(store.in("/row[id='36']").pos, 10);
});

test('a value of xpath1.0 must be an expression, whatever its variables and functions', () => {
  const registry = registryOf({ m: 'import ietf-yang-types { prefix yang; } leaf q { type yang:xpath1.0; }' });
  const refusals = ['/a[b = $USER]', 'own(/x:a)', '/a[', ''].map((q) => registry.check({ 'm:q': q }).length);
  assert.deepEqual(refusals, [0, 0, 1, 1]);
});

test('a deviation may take away a unique leaf or a default case', () => {
  const registry = registryOf({
    m: `${rows(`unique "v w"; ${digit('w')}`)} choice x { default a; ${digit('a', 'default 1;')} ${digit('b')} }`,
    d: 'import m { prefix m; } deviation /m:row/m:w { deviate not-supported; } deviation /m:x/m:a { deviate not-supported; }',
  });
  const text = '{"m:row":[{"id":1,"v":1},{"id":2,"v":1}]}';
  assert.equal(registry.decode(text).encode({ defaults: 'all' }), text);
});

test('refused values are not also taken for repeats of each other', () => {
  const registry = new Registry({ strict: true });
  registry.parse(`module m { namespace urn:m; prefix m;
    list l { key id; unique c/n; leaf id { type uint8; } container c { leaf n { type uint8; } } }
    leaf-list v { type uint8; } }`);
  const faultsIn = (data) => registry.check(data).map(({ code }) => code);
  assert.deepEqual(faultsIn({ 'm:v': [{}, [1], 1, 1] }), ['invalid-value', 'invalid-value', 'duplicate-value']);
  assert.deepEqual(faultsIn({ 'm:l': [{ id: {} }, { id: [] }] }), ['invalid-value', 'invalid-value']);
  const entries = [{}, []].map((n, id) => ({ id, c: { n } }));
  assert.deepEqual(faultsIn({ 'm:l': entries }), ['invalid-value', 'invalid-value']);
  assert.throws(
    () => registry.decode('{ "m:l": [{ "id": 1.0 }, { "id": 2.0 }] }'),
    ({ errors }) => errors.map(({ path }) => path).join() === "/m:l[id='1']/id,/m:l[id='2']/id",
  );
});
