const assert = require('node:assert/strict');
const { test } = require('node:test');
const { registryOf } = require('../support/modules');

const registry = registryOf({
  m: `container c { leaf d { type uint8; default 1; } leaf-list tags { type string; } container none { leaf z { type uint8; } }
    list row { key id; leaf id { type string; } container in { leaf v { type uint8; } leaf w { type uint8; } }
      container stats { config false; leaf hits { type uint8; } } action go; } }`,
});
registry.import('m').bind({ '/c/row/stats': async (ctx) => (ctx.get('../id') === 'a' ? { hits: 7 } : undefined) });
const rows = [{ id: 'a', in: { v: 1, w: 2 } }, { id: 'b/,é' }];
const store = registry.decode(JSON.stringify({ 'm:c': { tags: ['x', 'y'], row: rows } }));
const keys = rows.map(({ id }) => ({ id }));

for (const [path, options, expected] of [
  ['/', {}, { 'm:c': { tags: ['x', 'y'], row: rows } }],
  ['/m:c/row=b%2F%2C%C3%A9', {}, { 'm:row': [rows[1]] }],
  ['/m:c/row=a/in/v', {}, { 'm:v': 1 }],
  ['/m:c/tags=y', {}, { 'm:tags': ['y'] }],
  ['/m:c/d', {}, { 'm:d': 1 }],
  ['/m:c/none', {}, undefined],
  ['/m:c/row', { offset: 1, limit: 5 }, { 'm:row': [rows[1]] }],
  ['/m:c/row', { offset: 2 }, undefined],
  ['/m:c', { depth: 1 }, { 'm:c': {} }],
  ['/m:c', { depth: 2, defaults: 'all' }, { 'm:c': { d: 1, tags: ['x', 'y'], row: keys } }],
  ['/m:c/row=a', { depth: 2 }, { 'm:row': [{ id: 'a', in: {} }] }],
  ['/m:c', { fields: 'row(in/w);tags' }, { 'm:c': { tags: ['x', 'y'], row: [{ id: 'a', in: { w: 2 } }, keys[1]] } }],
  ['/m:c/row=a', { content: 'all' }, { 'm:row': [{ ...rows[0], stats: { hits: 7 } }] }],
  ['/', { content: 'state' }, { 'm:c': { row: [{ id: 'a', stats: { hits: 7 } }] } }],
  ['/m:c/row=a/stats', { content: 'config' }, undefined],
]) {
  test(`retrieving ${path} with ${JSON.stringify(options)}`, async () => {
    const node = store.resource(path);
    assert.equal(node.resourcePath, path);
    assert.equal(await node.retrieve(options), expected && JSON.stringify(expected));
  });
}

test('a retrieved element has its namespace', async () => {
  assert.equal(
    await store.resource('/m:c/row=a/in').retrieve({ format: 'xml' }),
    '<in xmlns="urn:m"><v>1</v><w>2</w></in>',
  );
});

test('a resource may be an action, and is undefined below an entry that is not there', () => {
  assert.equal(store.resource('/m:c/row=a/go').kind, 'action');
  assert.equal(store.resource('/m:c/row=q/in'), undefined);
});

for (const options of [{ fields: 'row(id' }, { fields: 'rows' }, { fields: '' }, { depth: 0 }, { limit: -1 }]) {
  test(`retrieve refuses ${JSON.stringify(options)}`, () =>
    assert.rejects(store.in('/c').retrieve(options), { tag: 'invalid-value' }));
}

test('a commit whose changes cannot be stored is reverted, and nobody hears of it', async () => {
  const own = registry.decode('{}').persistWith(async () => assert.fail('disk full'));
  const heard = [];
  own.on('change', (node) => heard.push(node));
  await assert.rejects(own.in('/c/d').set(2).commit(), /disk full/);
  assert.deepEqual([own.encode(), heard], ['{}', []]);
});
