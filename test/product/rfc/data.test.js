const assert = require('node:assert/strict');
const { test } = require('node:test');
const { registryOf } = require('../../support/modules');

const codesOf = (registry, data, options) => registry.check(data, options).map(({ code }) => code);
const repeat = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join(' ');
const withDefault = (name, when) => `leaf ${name} { when "${when}"; type int8; default 1; }`;

test('a when sees its own node without value or children (7.21.5)', () => {
  const registry = registryOf({
    m: `leaf a { when ". = 'x'"; type string; } container c { when "b"; leaf b { type string; } }
      leaf-list l { when "count(../l) = 1"; type int8; }`,
  });
  assert.deepEqual(codesOf(registry, { 'm:a': 'x', 'm:c': { b: 'x' } }), ['when', 'when']);
  assert.deepEqual(codesOf(registry, { 'm:l': [1, 2] }), []);
});

for (const [chain, last, when] of [
  ['is too long to settle in one descent', 400, (index) => `../x${index + 1}`],
  ['branches at every link', 80, (index) => `../x${index} and ../x${index + 1}`],
]) {
  test(`a chain of conditional defaults that ${chain} is followed to its end`, () => {
    const registry = registryOf({
      m: `container c { leaf off { type empty; } leaf x0 { type int8; default 1; } ${withDefault('x1', 'not(../off)')}
        ${repeat(last - 1, (index) => withDefault(`x${index + 2}`, when(index)))} }`,
    });
    assert.deepEqual(codesOf(registry, { 'm:c': { [`x${last}`]: 2 } }), []);
    assert.deepEqual(codesOf(registry, { 'm:c': { off: [null], [`x${last}`]: 2 } }), ['when']);
  });
}

test('conditions that read each other through a wildcard come to an end', () => {
  const registry = registryOf({
    m: `container c { ${repeat(30, (index) => withDefault(`x${index}`, 'count(../*) > 0'))} }`,
  });
  assert.equal(registry.decode('{}').evaluate('count(/c/*)'), 30);
});

const pointers = registryOf({
  m: `leaf to { type instance-identifier { require-instance false; } }
    container c { leaf-list v { type string; } }
    list note { key about; leaf about { type instance-identifier; } leaf text { type string; } }
    grouping g { leaf to { type instance-identifier; } }
    rpc run { input { leaf a { type int8; } uses g; } output { uses g; leaf b { type int8; } } }
    notification done { leaf a { type int8; } uses g; }`,
});

for (const [content, member, name] of [
  ['rpc', 'm:run', 'a'],
  ['reply', 'm:run', 'b'],
  ['notification', 'm:done', 'a'],
]) {
  test(`an instance identifier in content ${content} may point into its message (6.4.1)`, () => {
    const to = `/${member}/${name}`;
    const data = { [member]: { to, [name]: 1 } };
    const xml = pointers.decode(JSON.stringify(data), { content }).encode({ format: 'xml' });
    assert.deepEqual(JSON.parse(pointers.decode(xml, { format: 'xml', content }).encode()), data);
    assert.deepEqual(codesOf(pointers, data, { content, datastore: pointers.eval({}) }), []);
    assert.deepEqual(codesOf(pointers, { [member]: { to } }, { content }), ['instance-required']);
    assert.deepEqual(codesOf(pointers, { 'm:to': to }), ['invalid-value']);
  });
}

test('a key that is an instance identifier can be named in another, and in a patch', async () => {
  const about = "/m:c/v[.='x']";
  const data = { 'm:to': `/m:note[about="${about}"]`, 'm:c': { v: ['x'] }, 'm:note': [{ about }] };
  const store = pointers.decode(JSON.stringify(data));
  assert.deepEqual(JSON.parse(pointers.decode(store.encode({ format: 'xml' }), { format: 'xml' }).encode()), data);
  const changed = { ...data, 'm:note': [{ about, text: 'new' }] };
  await store.patch(store.diff(changed));
  assert.deepEqual(JSON.parse(store.encode()), changed);
});

test('an instance identifier in XML may stand on a line of its own', () => {
  const store = pointers.decode('<to xmlns="urn:m" xmlns:p="urn:m">\n  /p:c\n</to>', { format: 'xml' });
  assert.equal(store.encode(), '{"m:to":"/m:c"}');
});

test('a surrogate pair in JSON is one character, and half of one is none (9.4)', () => {
  const registry = registryOf({ m: `leaf s { type string { length 1; pattern '.'; } must "string-length(.) = 1"; }` });
  assert.equal(registry.decode(String.raw`{"m:s":"\ud83d\uDE00"}`).get('/s'), '\u{1f600}');
  for (const escaped of ['\\ud83d', '\\ude00', '\\ude00\\ud83d', '\\udbff\\udfff']) {
    assert.throws(() => registry.decode(`{"m:s":"${escaped}"}`), { tag: 'invalid-value' });
  }
});

const annotated = registryOf({
  'ietf-yang-metadata': 'extension annotation { argument name; }',
  m: 'import ietf-yang-metadata { prefix md; } md:annotation n { type int8; } anydata any;',
});

test("an attribute's namespace is not taken for the name of a module (RFC 7952 5.1)", () => {
  const decode = (namespace) =>
    annotated.decode(`<any xmlns="urn:m" xmlns:p="${namespace}" p:n="1"/>`, { format: 'xml' });
  assert.equal(decode('urn:m').encode(), '{"m:any":{"@":{"m:n":1}}}');
  assert.throws(() => decode('m'), { tag: 'unknown-attribute' });
});

test('the metadata of anydata is an object (RFC 7952 5.2.1)', () => {
  for (const metadata of [null, 0, ''])
    assert.deepEqual(codesOf(annotated, { 'm:any': { '@': metadata } }), ['bad-metadata']);
});

const constrained = registryOf({
  m: `container c {
    list l { key k; unique u; max-elements 2; leaf k { type int8; } leaf u { type int8; } }
    container few { presence p; leaf-list n { type int8; min-elements 1; } }
    container pick { presence p; choice h { mandatory true; leaf x { type int8; } leaf y { type int8; } } }
    leaf r { type leafref { path "../l/k"; } } leaf w { when "false()"; type int8; } leaf q { must "false()"; type int8; }
    leaf own { type int8 { range 1 { error-app-tag mine; } } } }`,
});

for (const [section, data, tag, appTag] of [
  ['8.3.1', { own: 2 }, 'invalid-value', 'mine'],
  ['8.3.1', { l: [{ u: 1 }] }, 'missing-element'],
  ['8.3.1', { pick: { x: 1, y: 1 } }, 'bad-element'],
  ['8.3.1', { w: 1 }, 'unknown-element'],
  ['15.1', { l: [1, 2].map((k) => ({ k, u: 1 })) }, 'operation-failed', 'data-not-unique'],
  ['15.2', { l: [1, 2, 3].map((k) => ({ k })) }, 'operation-failed', 'too-many-elements'],
  ['15.3', { few: {} }, 'operation-failed', 'too-few-elements'],
  ['15.4', { q: 1 }, 'operation-failed', 'must-violation'],
  ['15.5', { r: 1 }, 'data-missing', 'instance-required'],
  ['15.6', { pick: {} }, 'data-missing', 'missing-choice'],
]) {
  test(`${JSON.stringify(data)} has the tags of RFC 7950 ${section}`, () => {
    assert.deepEqual(
      constrained.check({ 'm:c': data }).map((error) => [error.tag, error.appTag]),
      [[tag, appTag]],
    );
  });
}
