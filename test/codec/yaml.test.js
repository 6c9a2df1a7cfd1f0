const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { withFormat, yamlFormat } = require('#engine');

const RESTCONF = `module ietf-restconf {
  yang-version 1.1; namespace "urn:ietf:params:xml:ns:yang:ietf-restconf"; prefix rc;
  extension yang-data { argument name; }
}`;
const yaml = yamlFormat(() => require('yaml'));
const registry = new Registry({ strict: true, sources: { 'ietf-restconf': RESTCONF } });
registry.parse(`module m {
  yang-version 1.1; namespace "urn:m"; prefix m;
  import ietf-restconf { prefix rc; }
  container top {
    leaf name { type string; }
    leaf flag { type empty; }
    leaf-list size { type uint8; }
    list item { key id; leaf id { type string; } leaf mtu { type uint16; mandatory true; } }
    anydata free;
  }
  rc:yang-data report { container report { leaf code { type string; } } }
}`);
const decode = (text, options) => registry.decode(text, withFormat({ file: 'a.yaml', ...options }, yaml));

for (const [behaviour, text, top] of [
  [
    'reads a scalar by the type of its leaf',
    'm:top: {name: 010, flag: , size: ["7"]}',
    { name: '010', flag: [null], size: [7] },
  ],
  ['guesses where there is no type', 'm:top: {free: {a: 1.0, b: true, c: 010}}', { free: { a: 1, b: true, c: '010' } }],
  [
    'expands aliases and merge keys',
    'm:top: {item: [&a {id: a, mtu: 1}, {<<: *a, id: b}]}',
    {
      item: [
        { id: 'a', mtu: 1 },
        { id: 'b', mtu: 1 },
      ],
    },
  ],
  ["opens RESTCONF's envelope", 'ietf-restconf:data: {m:top: {name: 1}}', { name: '1' }],
]) {
  test(`YAML ${behaviour}`, () => assert.deepEqual(JSON.parse(decode(text).encode()), { 'm:top': top }));
}

for (const [what, text, code, line, column, limits] of [
  ['a bad item', 'm:top:\n  size:\n    - 1\n    - 300', 'invalid-value', 4, 7],
  ['an unknown member', 'm:top:\n  name: a\n  nane: b', 'unknown-member', 3, 3],
  ['an entry that lacks a leaf', 'm:top:\n  item:\n    - id: a', 'mandatory', 3, 7],
  ['a repeated key', 'm:top:\n  name: a\n  name: b', 'repeated-member', 3, 3],
  ['a top that is not a mapping', '# Ports\n- 1', 'wrong-form', 2, 1],
  ['an alias without an anchor', 'm:top: *a', 'invalid-yaml', 1, 8],
  ['an anchor that holds itself', 'm:top: &a {free: *a}', 'invalid-yaml', 1, 18],
  ['nesting that an alias deepens', 'a: &a [[1]]\nb: [[*a]]', 'too-deep', 1, 8, { dataDepth: 4 }],
]) {
  test(`YAML places ${what}`, () => {
    const message = new RegExp(`^a.yaml:${line}:${column}: `);
    assert.throws(() => decode(text, { limits }), { code, line, column, message });
  });
}

test('YAML bounds what aliases expand to', () => {
  const levels = Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`);
  const text = (count) => ['a0: &a0 x', ...levels.slice(0, count)].join('\n');
  assert.throws(() => decode(text(30)), { code: 'too-big', message: /Aliases make the data/ });
  assert.throws(() => decode(text(10), { limits: { inputNodes: 1000 } }), { message: /more than 1000 values/ });
});

test('YAML is read as the structure that its top node names', () => {
  for (const text of ['# A report\nm:report: {code: 007}', '"m:report": {code: 007}']) {
    assert.equal(decode(text).encode(), '{"m:report":{"code":"007"}}');
  }
});

test('YAML quotes the strings that would be read as something else', () => {
  const store = registry.decode('{"m:top":{"name":"no","size":[1]}}');
  assert.equal(store.encode(withFormat({}, yaml)), 'm:top:\n  name: "no"\n  size:\n    - 1\n');
});
