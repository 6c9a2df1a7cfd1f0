const assert = require('node:assert/strict');
const { test } = require('node:test');
const { YangError } = require('yang-ts');
const { registryOf } = require('../support/modules');

const body = `container c {
  leaf n { type uint8; } leaf big { type int64; } leaf s { type string; } leaf flag { type empty; }
  leaf d { type uint8; default 5; } leaf-list tags { type string; default x; }
  container inner { leaf e { type uint8; default 1; } } container p { presence on; }
  list row { key id; leaf id { type uint8; } leaf v { type uint8; mandatory true; } }
  anydata any; leaf __proto__ { type string; } leaf up { config false; type uint8; default 9; } }`;
const registry = registryOf({ m: body });

for (const [behaviour, text, line, column, reason] of [
  ['an empty text', ' \n', 1, 1, /empty/],
  ['a trailing comma', '{"m:c": {\n "n": 1,\n}}', 2, 8, /trailing comma/],
  ['a missing brace', '{"m:c": {}', 1, 11, /the end of the text/],
  ['curly quotes', '{“m:c”: {}}', 1, 2, /straight double quotes/],
  ['text after the document', '{}\r\n{}', 2, 1, /Expected the end of the text/],
  ['a bad escape', '{"m:c": {"s": "a\\q"}}', 1, 17, /escapes/],
  ['a repeated member', '{"m:c": {"n": 1,\n  "\\u006e": 1}}', 2, 3, /more than once/],
  ['a repeated member beside strings that hold colons', '{"m:c": {"s": ":\\":", "s": "::"}}', 1, 23, /more than once/],
  ['a repeated member inside anydata', '{"m:c": {"any": {"a": 1, "a": 2}}}', 1, 26, /more than once/],
  ['a value out of range', '{"m:c": {\n\n  "n": 300}}', 3, 3, /Found 300/],
  ['an integer written with a fraction', '{"m:c": {"n": 1.0}}', 1, 10, /Found 1\.0/],
  ['an entry that lacks a leaf', '{"m:c": {"row": [\n{"id": 1, "v": 1},\n {"id": 2}]}}', 3, 2, /mandatory/],
  ['a repeated value', '{"m:c": {"tags": ["a",\n "a"]}}', 2, 2, /only once/],
  ['state in configuration', '{"m:c": {"up": 1}}', 1, 10, /config false/],
]) {
  test(`decode refuses ${behaviour} by position`, () => {
    assert.throws(() => registry.decode(text, { file: 'd.json' }), {
      name: 'YangError',
      file: 'd.json',
      line,
      column,
      reason,
    });
  });
}

test('decode lists every fault, the thrown one first', () => {
  const text = '{"m:c": {"n": -1, "sx": "", "row": [{"id": 1}, {"id": 1, "v": 2}, {"v": 1}]}}';
  assert.throws(
    () => registry.decode(text),
    (error) => {
      assert.equal(error.errors[0], error);
      assert.deepEqual(
        error.errors.map(({ path, tag }) => `${path} ${tag}`),
        [
          '/m:c/n invalid-value',
          '/m:c/sx unknown-element',
          "/m:c/row[id='1'] data-exists",
          '/m:c/row[3] missing-element',
          "/m:c/row[id='1']/v missing-element",
        ],
      );
      return error.errors[1].hint === 'Did you mean "s"?';
    },
  );
});

for (const input of [undefined, 7, {}, '[]', 'null', `${'['.repeat(100_000)}`]) {
  test(`decode refuses ${String(JSON.stringify(input)).slice(0, 9)} with a YangError`, () => {
    assert.throws(() => registry.decode(input), YangError);
  });
}

for (const [behaviour, data, options, expected = data] of [
  ['keeps the forms of RFC 7951', { n: 1, big: '-9223372036854775808', flag: [null], p: {} }],
  ['escapes text', { s: 'a"\\\n\té😀' }],
  ['keeps a member named __proto__', JSON.parse('{"__proto__": "x"}')],
  ['keeps numbers inside anydata', { any: { 'o:x': [1.5, 2] } }],
  ['writes canonical values', { big: '+007' }, {}, { big: '7' }],
  ['leaves out what is empty', { n: 1, inner: {}, row: [], tags: [] }, {}, { n: 1 }],
  ['adds the defaults of configuration', {}, { defaults: 'all' }, { d: 5, tags: ['x'], inner: { e: 1 } }],
  ['trims defaults', { n: 5, d: 5, tags: ['x'], inner: { e: 1 } }, { defaults: 'trim' }, { n: 5 }],
]) {
  test(`encode ${behaviour}`, () => {
    const store = registry.decode(JSON.stringify({ 'm:c': data }));
    assert.deepEqual(JSON.parse(store.encode(options)), { 'm:c': expected });
  });
}

test('a fraction of zeros is a number like any other inside anydata', () => {
  assert.equal(registry.decode('{"m:c":{"any":{"a":2.0}}}').encode(), '{"m:c":{"any":{"a":2}}}');
});

test('encode can leave state out, and indent', () => {
  const store = registry.decode('{"m:c":{"n":1,"up":2}}', { content: 'all' });
  assert.equal(store.encode({ content: 'config', space: 1 }), '{\n "m:c": {\n  "n": 1\n }\n}');
});

test('the default dialect keeps an unknown member, and encode refuses it by name', () => {
  const store = registryOf({ m: body }, { strict: false }).decode('{"c":{"n":"7","other":{"x":1}}}');
  assert.deepEqual(store.get('/c/n'), 7);
  assert.deepEqual(store.toJSON()['m:c'].other, { x: 1 });
  assert.throws(() => store.encode(), { path: '/m:c/other', tag: 'unknown-element' });
});

test('a retrieval of state reports its defaults in the explicit mode (RFC 6243 3.3)', () => {
  const store = registryOf({
    m: `container c { leaf set { type uint8; default 1; } leaf seen { config false; type uint8; default 2; }
      choice way { container idle { leaf n { config false; type uint8; default 3; } } leaf busy { type empty; } } }`,
  }).decode('{}', { content: 'all' });
  assert.equal(store.encode({ content: 'all' }), '{"m:c":{"seen":2}}');
  assert.equal(store.encode({ content: 'all', format: 'xml' }), '<c xmlns="urn:m"><seen>2</seen></c>');
  assert.equal(store.encode({ content: 'all', defaults: 'trim' }), '{}');
  assert.equal(store.encode(), '{"m:c":{"seen":2}}');
  assert.equal(store.encode({ content: 'config' }), '{}');
});
