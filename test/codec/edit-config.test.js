const assert = require('node:assert/strict');
const { test } = require('node:test');
const { registryOf } = require('../support/modules');
const { bodies, contentOf } = require('./edits');

const NETCONF = 'urn:ietf:params:xml:ns:netconf:base:1.0';
const registry = registryOf(bodies);
const inYard = (xml) =>
  `<yard xmlns="urn:yard" xmlns:y="urn:yard" xmlns:nc="${NETCONF}" xmlns:yang="urn:ietf:params:xml:ns:yang:1">${xml}</yard>`;
const rpc = (config, more = '') =>
  `<rpc xmlns="${NETCONF}" message-id="1"><edit-config><target><running/></target>${more}\n<config>${config}</config></edit-config></rpc>`;
const track = (name, attributes = '', more = '') => `<track ${attributes}><name>${name}</name>${more}</track>`;
const START = { gauge: 1000, route: [1, 2], track: [{ name: 'a', length: 5, diesel: [null] }, { name: 'b' }] };
const [A, B] = START.track;
const open = (yard = START, options) => registry.decode(JSON.stringify({ 'yard:yard': yard }), options);
const tagsOf = (edit, options) => registry.check(edit, { content: 'edit', ...options }).map(({ tag }) => tag);

for (const [behaviour, xml, changed, defaultOperation] of [
  ['merges without an operation', track('b', '', '<length>9</length>'), { track: [A, { name: 'b', length: 9 }] }],
  ['adds to a leaf-list', '<route>3</route><route>1</route>', { route: [1, 2, 3] }],
  ['creates an entry last', track('c', 'nc:operation="create"'), { track: [A, B, { name: 'c' }] }],
  ['replaces an entry in its place', track('a', 'nc:operation="replace"'), { track: [{ name: 'a' }, B] }],
  ['deletes a leaf that has no value', '<gauge nc:operation="delete"/>', { gauge: undefined }],
  ['deletes one value', '<route nc:operation="delete">1</route>', { route: [2] }],
  ['removes what is absent', track('z', 'nc:operation="remove"'), {}],
  ['moves an entry first', track('b', 'yang:insert="first"'), { track: [B, A] }],
  [
    'inserts before a key',
    track('c', `yang:insert="before" yang:key="[y:name='b']"`),
    { track: [A, { name: 'c' }, B] },
  ],
  ['takes a key without a prefix', track('a', `yang:insert="after" yang:key="[name = 'b']"`), { track: [B, A] }],
  [
    'inserts in turn',
    '<route yang:insert="first">3</route><route yang:insert="after" yang:value="3">2</route>',
    { route: [3, 2, 1] },
  ],
  [
    'deletes and then creates',
    track('a', 'nc:operation="delete"') + track('a', 'nc:operation="create"'),
    { track: [B, { name: 'a' }] },
  ],
  ['drops the other case', track('a', '', '<wood>true</wood>'), { track: [{ name: 'a', length: 5, wood: true }, B] }],
  [
    'deletes one case after writing another',
    track('a', '', '<oil/><diesel nc:operation="delete"/>'),
    { track: [{ name: 'a', length: 5, oil: {} }, B] },
  ],
  ['chooses no case by removing from it', track('a', '', '<wire><volts nc:operation="remove"/></wire>'), {}],
  [
    'deletes inside a replace',
    track('a', 'nc:operation="replace"', '<length nc:operation="delete"/>'),
    { track: [{ name: 'a' }, B] },
  ],
  ['changes only what has an operation', '<gauge>700</gauge><lit nc:operation="create"/>', { lit: [null] }, 'none'],
  [
    'replaces all, in its own order',
    track('b', 'nc:operation="merge"') + track('a'),
    { gauge: undefined, route: undefined, track: [B, { name: 'a' }] },
    'replace',
  ],
]) {
  test(`an edit-config ${behaviour}`, async () => {
    const store = await open().edit(inYard(xml), { defaultOperation });
    assert.deepEqual(contentOf(store), contentOf(open({ ...START, ...changed })));
  });
}

for (const [fault, xml, tag] of [
  ['a value of the wrong type', '<gauge>wide</gauge>', 'invalid-value'],
  ['an entry without its key', '<track nc:operation="delete"/>', 'missing-element'],
  ['two cases', track('a', '', '<diesel/><wood>true</wood>'), 'bad-element'],
  ['an unknown node', '<guage nc:operation="remove"/>', 'unknown-element'],
  ['state', track('a', '', '<load>1</load>'), 'invalid-value'],
  ['an entry twice', track('a') + track('a'), 'data-exists'],
  ['an unknown operation', '<gauge nc:operation="erase">700</gauge>', 'bad-attribute'],
  ['an operation in no namespace', '<gauge operation="delete">700</gauge>', 'unknown-attribute'],
  ['an unknown attribute', '<gauge colour="red">700</gauge>', 'unknown-attribute'],
  ['the deletion of a key', '<track><name nc:operation="delete">a</name></track>', 'bad-attribute'],
  [
    'a write inside a deletion',
    track('a', 'nc:operation="delete"', '<length nc:operation="create">1</length>'),
    'bad-attribute',
  ],
  ['a place in a list that the system orders', '<tag yang:insert="first">1</tag>', 'unknown-attribute'],
  ['an unknown place', track('a', 'yang:insert="middle"'), 'bad-attribute'],
  ['a place without its point', track('a', 'yang:insert="after"'), 'missing-attribute'],
  ['a point that is no key', track('a', `yang:insert="after" yang:key="[length='1']"`), 'bad-attribute'],
  [
    'a point of the wrong type',
    track('a', '', '<wire><mast yang:insert="after" yang:value="x">1</mast></wire>'),
    'bad-attribute',
  ],
]) {
  test(`checking an edit-config finds ${fault}, in both dialects (RFC 7950 8.3.1)`, async () => {
    for (const each of [registry, registryOf(bodies, { strict: false })]) {
      const errors = each.check(`\n${inYard(xml)}`, { content: 'edit', file: 'e.xml' });
      assert.deepEqual(
        errors.map((error) => [error.tag, error.file, error.line]),
        [[tag, 'e.xml', 2]],
      );
    }
    await assert.rejects(open().edit(inYard(xml)), { tag });
  });
}

for (const [fault, xml, expected, defaultOperation] of [
  [
    'to create what exists',
    track('a', 'nc:operation="create"'),
    { tag: 'data-exists', path: "/yard:yard/track[name='a']", line: 2 },
  ],
  ['to create a value that exists', '<route nc:operation="create">1</route>', { tag: 'data-exists' }],
  [
    'to delete what is absent',
    track('z', 'nc:operation="delete"'),
    { tag: 'data-missing', path: "/yard:yard/track[name='z']", line: 2 },
  ],
  ['a level that is absent', track('z', '', '<length nc:operation="remove"/>'), { tag: 'data-missing' }, 'none'],
  [
    'a point that is absent',
    track('c', `yang:insert="after" yang:key="[name='z']"`),
    { tag: 'bad-attribute', appTag: 'missing-instance' },
  ],
  ['a node whose when is false', '<lamps>1</lamps>', { tag: 'unknown-element', code: 'when' }],
]) {
  test(`an edit-config is refused ${fault}, and changes nothing (RFC 7950 8.3.2)`, async () => {
    const [store, edit] = [open(), inYard(`<tag nc:operation="merge">1</tag>\n${xml}`)];
    assert.deepEqual(tagsOf(edit, { defaultOperation }), []);
    await assert.rejects(store.edit(edit, { defaultOperation }), expected);
    assert.equal(store.encode(), open().encode());
  });
}

test('constraints are judged on the result, unless the data is partial', async () => {
  const own = registryOf({ m: 'list l { key k; leaf k { type string; } leaf v { type int8; mandatory true; } }' });
  const edit = '<l xmlns="urn:m"><k>a</k></l>';
  assert.deepEqual(own.check(edit, { content: 'edit' }), []);
  await assert.rejects(own.decode('{}').edit(edit), { code: 'mandatory' });
  assert.equal((await own.decode('{}', { partial: true }).edit(edit)).encode(), '{"m:l":[{"k":"a"}]}');
});

test('a node goes when the edit makes its when false (RFC 7950 8.2)', async () => {
  const store = await open({ gauge: 700, lit: [null], lamps: 2 }).edit(inYard('<lit nc:operation="delete"/>'));
  assert.equal(store.encode(), '{"yard:yard":{"gauge":700}}');
});

test('the rpc around an edit gives its default operation, and its parameters are checked', async () => {
  const none = rpc(inYard('<gauge>700</gauge>'), '<default-operation>none</default-operation>');
  assert.equal((await open().edit(none)).get('/yard/gauge'), 1000);
  assert.equal(
    (await open().edit(`<config xmlns="${NETCONF}">${inYard('<gauge>700</gauge>')}</config>`)).get('/yard/gauge'),
    700,
  );
  await assert.rejects(open().edit(none, { defaultOperation: 'merge' }), { code: 'bad-option' });
  await assert.rejects(open().edit(rpc('', '<test-option>test-only</test-option>')), {
    tag: 'operation-not-supported',
  });
  assert.deepEqual(tagsOf(rpc('', '<default-operation>delete</default-operation>')), ['invalid-value']);
  assert.deepEqual(tagsOf(rpc('', '<default-operaton>none</default-operaton>')), ['unknown-element']);
  assert.deepEqual(tagsOf('<yard'), ['malformed-message']);
});

test('the config of an rpc is checked, although its module calls it anyxml', () => {
  const sources = {
    'ietf-netconf': `module ietf-netconf { namespace "${NETCONF}"; prefix nc;
      rpc edit-config { input { container target { leaf running { type empty; } } anyxml config; } } }`,
  };
  const own = registryOf(bodies, { sources });
  own.import('ietf-netconf');
  own.decode(rpc(inYard('<gauge nc:operation="delete"/>')), { content: 'rpc' });
  assert.throws(() => own.decode(rpc(inYard('<gauge>wide</gauge>')), { content: 'rpc' }), {
    path: '/yard:yard/gauge',
    line: 2,
  });
  const request = { 'ietf-netconf:edit-config': { config: { 'yard:yard': { gauge: 1 } } } };
  assert.equal(own.check(request, { content: 'rpc' })[0].path, '/yard:yard/gauge');
  assert.throws(() => own.decode(JSON.stringify(request), { content: 'rpc' }), { path: '/yard:yard/gauge' });
});

test('in JSON, the attributes are annotations', async () => {
  const yard = {
    gauge: 1000,
    '@gauge': { 'ietf-netconf:operation': 'delete' },
    track: [{ '@': { 'yang:insert': 'before', 'yang:key': "[name='a']" }, name: 'b' }],
  };
  for (const edit of [{ 'yard:yard': yard }, JSON.stringify({ 'yard:yard': yard })])
    assert.deepEqual(contentOf(await open().edit(edit)), contentOf(open({ route: [1, 2], track: [B, A] })));
});

test('annotations travel with what an edit-config writes', async () => {
  const own = registryOf({
    'ietf-yang-metadata': 'extension annotation { argument name; }',
    m: `import ietf-yang-metadata { prefix md; } md:annotation by { type string; }
      list l { key k; leaf k { type string; } leaf v { type int8; } leaf-list w { type int8; } }`,
  });
  const by = { 'm:by': 'me' };
  const entry = (k) => ({ '@': by, k, v: 1, '@v': by, w: [1, 2], '@w': [null, by] });
  const a = own.decode('{"m:l":[{"k":"a","v":1,"w":[1,2]}]}');
  const b = own.decode(JSON.stringify({ 'm:l': [entry('a'), entry('b')] }));
  assert.throws(() => b.diff(a, { format: 'edit-config' }), { code: 'unencodable' });
  assert.equal((await a.edit(a.diff(b, { format: 'edit-config' }))).encode(), b.encode());
});

test('a top node that is named "edit" is still a member of its model', () => {
  const model = registryOf({ m: 'leaf edit { type string; }' }, { strict: false }).import('m').eval({ 'm:edit': 'x' });
  assert.equal(model.edit, 'x');
});

test('a leaf that is tagged as a default goes back to it (RFC 6243 4.5.2)', async () => {
  const gauge = (value) =>
    inYard(`<gauge xmlns:wd="urn:ietf:params:xml:ns:netconf:default:1.0" wd:default="true">${value}</gauge>`);
  assert.equal((await open({ gauge: 700, route: [1] }).edit(gauge(1435))).encode(), '{"yard:yard":{"route":[1]}}');
  assert.deepEqual(tagsOf(gauge(700)), ['invalid-value']);
});

test('what no module defines can be dropped from an edit, but never an operation', async () => {
  const edit = inYard('<gauge xmlns:v="urn:v" v:by="me">700</gauge><extra xmlns="urn:v" nc:operation="delete"/>');
  const store = await open({}).edit(edit, { unknown: 'drop' });
  assert.equal(store.encode(), '{"yard:yard":{"gauge":700}}');
  assert.deepEqual(
    store.warnings.map(({ code }) => code),
    ['unknown-annotation', 'unknown-namespace'],
  );
  assert.deepEqual(tagsOf(inYard('<gauge operation="delete">700</gauge>'), { unknown: 'drop' }), ['unknown-attribute']);
});

test('an rpc may still have the mark that ended it on the wire', () => {
  assert.deepEqual(tagsOf(`\n<?xml version="1.0"?>${rpc(inYard('<gauge>1</gauge>'))}]]>]]>`), ['invalid-value']);
});
