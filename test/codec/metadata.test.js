const assert = require('node:assert/strict');
const { test } = require('node:test');
const { registryOf } = require('../support/modules');

const sources = {
  'ietf-yang-metadata': `module ietf-yang-metadata { namespace "urn:ietf:params:xml:ns:yang:ietf-yang-metadata"; prefix md;
    extension annotation { argument name; } }`,
};
const registry = registryOf(
  {
    n: 'import ietf-yang-metadata { prefix md; } md:annotation note { type string; } md:annotation rank { type uint8; }',
    m: `container c { leaf a { type string; } leaf-list l { type string; } anydata any;
      list row { key id; leaf id { type uint8; } } choice x { leaf p { type string; } leaf q { type string; } } }`,
  },
  { sources },
);
const note = (text) => ({ 'n:note': text });
const data = {
  'm:c': {
    '@': note('c'),
    a: 'x',
    '@a': { 'n:rank': 2 },
    l: ['u', 'v'],
    '@l': [null, note('v')],
    any: { '@': note('any') },
    row: [{ '@': note('1'), id: 1 }],
  },
};
const open = () => registry.decode(JSON.stringify(data));

test('metadata survives JSON, XML and plain data', () => {
  assert.deepEqual(JSON.parse(open().encode()), data);
  assert.deepEqual(JSON.parse(registry.decode(open().encode({ format: 'xml' }), { format: 'xml' }).encode()), data);
  assert.deepEqual(open().toJSON(), data);
});

test('each Property reads its own annotations', () => {
  const store = open();
  const paths = ['/c', '/c/a', "/c/l[.='u']", "/c/l[.='v']", '/c/any', '/c/row/1', '/c/p'];
  assert.deepEqual(
    paths.map((path) => store.in(path).metadata),
    [note('c'), { 'n:rank': 2 }, {}, note('v'), note('any'), note('1'), {}],
  );
});

test('annotations are written like data: checked, pending and revertible', async () => {
  const store = open();
  const leaf = store.in('/c/a').annotate('n:note', 'hi');
  assert.deepEqual(leaf.metadata, { 'n:rank': 2, 'n:note': 'hi' });
  assert.deepEqual(leaf.annotate('n:rank', undefined).metadata, note('hi'));
  assert.throws(() => leaf.annotate('n:rank', 300), { tag: 'bad-attribute', path: '/m:c/a' });
  assert.throws(() => leaf.annotate('n:nope', ''), { tag: 'unknown-attribute' });
  assert.throws(() => store.in('/c/p').annotate('n:note', ''), { tag: 'data-missing' });
  store.in('/c').metadata = undefined;
  assert.deepEqual(store.in('/c').metadata, {});
  await store.revert();
  assert.deepEqual(store.toJSON(), data);
});

test('an annotation follows its value, and goes with its node', () => {
  const store = open();
  store.get('/c/l').shift();
  store.in('/c').merge({ p: '1', '@p': note('p') });
  store.in('/c/q').set('2');
  store.in('/c/p').set('3');
  store.in('/c/a').delete().set('y');
  const { '@l': ofList, '@p': ofCase, '@a': ofLeaf } = store.toJSON()['m:c'];
  assert.deepEqual([ofList, ofCase, ofLeaf], [[note('v')], undefined, undefined]);
});

test('a diff carries changes of metadata', async () => {
  const other = registry.eval({
    'm:c': { a: 'x', l: ['u', 'v'], '@l': [note('u'), null], any: {}, row: [{ '@': note('2'), id: 1 }] },
  });
  const store = open();
  await store.patch(store.diff(other));
  assert.deepEqual(store.toJSON(), other.toJSON());
  await store.patch(store.diff(open()));
  assert.deepEqual(store.toJSON(), data);
});
