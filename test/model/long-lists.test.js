// `check` passes a long list without building it. `decode` always builds, so the two must agree.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');

const ENTRY = `key id; leaf id { type uint8; } leaf name { type string { pattern '[a-z]+'; } mandatory true; }
  leaf flag { type empty; } leaf seen { config false; type boolean; } leaf old { status obsolete; type string; }
  leaf-list tag { type union { type uint8; type string; } max-elements 20; }
  container box { leaf size { type uint8; } leaf last { type uint8; must ". = count(/l)"; }
    leaf guarded { type uint8; must ". < 5"; } }
  container lid { presence "Closed."; leaf lock { type boolean; mandatory true; } }
  list port { key "a b"; leaf a { type string; } leaf b { type int64; } }
  choice kind { mandatory true; leaf x { type uint8; } leaf y { type uint8; } container z { leaf v { type uint8; } } }`;

function registryOf(rest = '') {
  const registry = new Registry({ strict: true });
  registry.parse(
    `module m { yang-version 1.1; namespace urn:m; prefix m; list l { max-elements 50; ${ENTRY} } ${rest} }`,
  );
  return registry;
}

const entries = (count) => Array.from({ length: count }, (_, id) => ({ id, name: 'a', x: 1 }));
const range = (count) => Array.from({ length: count }, (_, index) => index);
const registry = registryOf();

function faultsOfDecode(data) {
  try {
    registry.decode(JSON.stringify(data));
    return [];
  } catch (error) {
    return error.errors;
  }
}

for (const [behaviour, members, isValid = false] of [
  ['nothing wrong', { flag: [null], tag: [1, 'a'], box: { size: 1 }, port: [{ a: 'a', b: '1' }] }, true],
  ['a must that holds', { box: { guarded: 1 } }, true],
  ['a repeated key', { id: 3 }],
  ['a repeated key and a refused value', { id: 3, name: 'A' }],
  ['a must that reads the other entries', { box: { last: 31 } }, true],
  ['no key', { id: undefined }],
  ['a refused value', { name: 'A' }],
  ['no mandatory leaf', { name: undefined }],
  ['an unknown member', { other: 1 }],
  ['state', { seen: true }],
  ['a value twice in two forms', { tag: [1, '1'] }],
  ['a repeat among many values', { tag: [...range(18), 4] }],
  ['too many values', { tag: range(21) }],
  ['a must that fails', { box: { guarded: 9 } }],
  ['an array for a container', { box: [] }],
  ['a presence container that lacks a leaf', { lid: {} }],
  ['inner keys that are spelt differently', { port: ['1', '+1'].map((b) => ({ a: 'a', b })) }],
  ['two cases', { y: 1 }],
  ['no case', { x: undefined }],
]) {
  test(`check and decode agree on a long list whose last entry has ${behaviour}`, () => {
    const data = JSON.parse(JSON.stringify({ 'm:l': [...entries(30), { id: 99, name: 'a', x: 1, ...members }] }));
    const [found, expected] = [registryOf().check(data), faultsOfDecode(data)].map((all) =>
      all.map(({ code, path }) => [code, path]),
    );
    assert.deepEqual(found, expected);
    assert.equal(found.length === 0, isValid);
  });
}

test('check counts the entries of a long list, and warns of an obsolete node in one', () => {
  assert.deepEqual(
    registry.check({ 'm:l': entries(51) }).map(({ path }) => path),
    ['/m:l'],
  );
  const warnings = [];
  const data = { 'm:l': [...entries(30), { id: 99, name: 'a', x: 1, old: 'a' }] };
  registryOf().check(data, { onWarning: ({ code }) => warnings.push(code) });
  assert.deepEqual(warnings, ['obsolete']);
});

for (const [reader, statement, good, bad] of [
  ['a leafref', 'leaf r { type leafref { path "/l/id"; } }', 29, 30],
  ['a must', 'leaf r { type uint8; must ". = sum(/l/x)"; }', 30, 29],
  ['an instance identifier', 'leaf r { type instance-identifier; }', "/m:l[id='29']/x", "/m:l[id='29']/y"],
]) {
  test(`${reader} elsewhere sees the entries of a long list`, () => {
    const faults = (value) => registryOf(statement).check({ 'm:l': entries(30), 'm:r': value }).length;
    assert.deepEqual([faults(good), faults(bad)], [0, 1]);
  });
}

test('a long list finds its entries by key after removals, changes of key, growth and a revert', async () => {
  const own = new Registry({ strict: true });
  own.parse('module n { namespace urn:n; prefix n; list l { key id; leaf id { type uint16; } } }');
  const store = own.decode(JSON.stringify({ 'n:l': range(600).map((id) => ({ id })) }));
  const found = () => range(4000).filter((id) => store.get(`/l/${id}/id`) === id);
  const added = range(2000).map((index) => 1000 + index);
  for (const id of range(300)) store.in(`/l/${2 * id}`).delete();
  store.in('/l/1/id').set(3999);
  store['n:l'].push(...added.map((id) => ({ id })));
  assert.deepEqual(found(), [...range(299).map((index) => 2 * index + 3), ...added, 3999]);
  await store.revert();
  assert.deepEqual(found(), range(600));
});
