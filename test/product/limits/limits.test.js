const assert = require('node:assert/strict');
const { test } = require('node:test');
const Yang = require('yang-ts');

const { Registry, YangError } = Yang;

const moduleOf = (body) => `module m { yang-version 1.1; namespace "urn:m"; prefix m; ${body} }`;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const nested = (depth) => `${'{"a":'.repeat(depth)}1${'}'.repeat(depth)}`;
const containers = (depth) => 'container c {'.repeat(depth) + '}'.repeat(depth);
const LIST = 'list l { key k; leaf k { type uint32; } container c { leaf v { type uint8; default 1; } } }';
const entries = (count) => ({ 'm:l': times(count, (k) => ({ k })) });

function load(limits, body) {
  const registry = new Registry({ limits, strict: true });
  registry.parse(moduleOf(body));
  return registry;
}

const naming = (name) => (error) => error instanceof YangError && error.message.includes(`limits.${name}`);
const free = (limits) => load(limits, 'anydata a;');
const listOf = (limits, count = 100) => load(limits, LIST).eval(entries(count));
const parenthesised = (depth) => `${'('.repeat(depth)}1${')'.repeat(depth)}`;
const chain = (count, make) => times(count, (index) => make(index + 1, index)).join(' ');
const importer = (index) =>
  `module i${index} { namespace "urn:i${index}"; prefix p; ${index ? `import i${index - 1} { prefix q; }` : ''} }`;
const QUADRATIC = '/l[count(preceding-sibling::l) = 7]';

// A row without a low value passes the default.
for (const [what, name, low, high, action] of [
  ['a module', 'inputSize', 100, 1000, (limits) => load(limits, `description "${'x'.repeat(100)}";`)],
  ['an import', 'inputSize', 10, 1000, (limits) => new Registry({ limits, sources: { m: moduleOf('') } }).import('m')],
  ['a document', 'inputSize', 100, 1000, (limits) => free(limits).decode(`{}${' '.repeat(100)}`)],
  ['one call of decode', 'inputSize', 1, 2, (limits) => free().decode('{}', { limits })],
  ['statements', 'inputNodes', 5, 50, (limits) => load(limits, LIST)],
  ['JSON values', 'inputNodes', 20, 50, (limits) => free(limits).decode(`{"m:a":{"b":[${times(30, Number)}]}}`)],
  [
    'XML elements',
    'inputNodes',
    20,
    50,
    (limits) => free(limits).decode(`<a xmlns="urn:m">${'<b/>'.repeat(30)}</a>`, { format: 'xml' }),
  ],
  ['objects in anydata', 'inputNodes', 20, 50, (limits) => free(limits).eval({ 'm:a': { b: times(30, Number) } })],
  [
    'the default registry',
    'statementDepth',
    undefined,
    300,
    (limits) => Yang.parse(containers(250), { limits }).eval({ c: { c: {} } }),
  ],
  [
    'data of the default registry',
    'dataDepth',
    undefined,
    700,
    (limits) => Yang.parse('anydata a;', { limits }).eval({ a: JSON.parse(nested(600)) }),
  ],
  [
    'the groups of a pattern',
    'statementDepth',
    undefined,
    300,
    (limits) => load(limits, `leaf a { type string { pattern "${parenthesised(250)}"; } }`).eval({ 'm:a': '1' }),
  ],
  [
    'if-feature',
    'statementDepth',
    undefined,
    300,
    (limits) => load(limits, `feature f; container c { if-feature "${'not '.repeat(250)}f"; }`),
  ],
  [
    'imports',
    'importDepth',
    undefined,
    300,
    (limits) =>
      new Registry({
        limits,
        sources: Object.fromEntries(times(251, (index) => [`i${index}`, importer(index)])),
      }).import('i250'),
  ],
  [
    'typedefs',
    'derivationDepth',
    undefined,
    2000,
    (limits) => load(limits, `typedef t0 { type string; } ${chain(1100, (a, b) => `typedef t${a} { type t${b}; }`)}`),
  ],
  [
    'identities',
    'derivationDepth',
    undefined,
    2000,
    (limits) => load(limits, `identity i0; ${chain(1100, (a, b) => `identity i${a} { base i${b}; }`)}`),
  ],
  [
    'leafrefs',
    'derivationDepth',
    10,
    100,
    (limits) =>
      load(limits, `leaf a0 { type string; } ${chain(20, (a, b) => `leaf a${a} { type leafref { path ../a${b}; } }`)}`),
  ],
  ['a query', 'xpathSize', 20, 100, (limits) => listOf(limits).evaluate(QUADRATIC)],
  [
    'a path in a module',
    'xpathSize',
    20,
    100,
    (limits) => load(limits, `${containers(20)} deviation ${'/c'.repeat(20)} { deviate not-supported; }`),
  ],
  [
    'a wide pattern',
    'queryWork',
    100_000,
    1_000_000,
    (limits) => load(limits, 'leaf a { type string { pattern "(a?){600}"; } }').eval({ 'm:a': 'a'.repeat(600) }),
  ],
  ['statements', 'statementDepth', undefined, 300, (limits) => load(limits, containers(250)).eval()],
  [
    'YIN',
    'statementDepth',
    undefined,
    300,
    (limits) =>
      new Registry({ limits }).parse(
        load({ statementDepth: 300 }, containers(250)).import('m').toString({ format: 'yin' }),
      ),
  ],
  ['JSON', 'dataDepth', undefined, 700, (limits) => free(limits).decode(`{"m:a":${nested(600)}}`)],
  [
    'XML',
    'dataDepth',
    undefined,
    700,
    (limits) => free(limits).decode(`<a xmlns="urn:m">${'<a>'.repeat(600)}${'</a>'.repeat(601)}`, { format: 'xml' }),
  ],
  [
    'a later write',
    'dataDepth',
    undefined,
    700,
    (limits) => {
      const store = free(limits).eval();
      store.merge({ 'm:a': JSON.parse(nested(600)) });
      assert.equal(JSON.stringify(store.toJSON()['m:a']), nested(600));
    },
  ],
  [
    'a must',
    'xpathDepth',
    undefined,
    100,
    (limits) => load(limits, `container c { must "${parenthesised(80)}"; }`).eval(),
  ],
  ['a query', 'xpathDepth', undefined, 100, (limits) => listOf(limits).evaluate(parenthesised(80))],
  ['get', 'xpathDepth', undefined, 100, (limits) => listOf(limits).get(`/l[${parenthesised(80)}]`)],
  [
    'groupings',
    'schemaNodes',
    5,
    50,
    (limits) => load(limits, `grouping g { ${LIST} } container a { uses g; } uses g;`),
  ],
  [
    'a pattern',
    'patternSize',
    undefined,
    2_000_000,
    (limits) =>
      assert.equal(load(limits, 'leaf a { type string { pattern "(a{700}){500}"; } }').check({ 'm:a': 'a' }).length, 1),
  ],
  ['re-match', 'patternSize', 10, 1000, (limits) => listOf(limits).get("/l[re-match(k, '1{50}')]")],
  ...['find', 'evaluate', 'get', 'in'].map((method) => [
    method,
    'queryWork',
    5000,
    1_000_000,
    (limits) => listOf(limits)[method](QUADRATIC),
  ]),
  [
    'a predicate in each entry',
    'queryWork',
    9000,
    1_000_000,
    (limits) => listOf(limits).get('/l/c[count(../../l) = 0]'),
  ],
  ['a path that doubles back', 'queryWork', 9000, 1_000_000, (limits) => listOf(limits).get('/l/k/../../l/k')],
]) {
  test(`${name} bounds ${what}, and can be raised`, () => {
    assert.throws(() => action({ [name]: low }), naming(name));
    action({ [name]: high });
  });
}

test('errors bounds the faults in data, and can be raised', () => {
  const data = { 'm:l': times(1500, (k) => ({ k, c: { v: 300 } })) };
  const errors = load({}, LIST).check(data);
  assert.equal(errors.length, 1001);
  assert.ok(naming('errors')(errors.at(-1)));
  assert.equal(load({ errors: 2000 }, LIST).check(data).length, 1500);
  assert.equal(load({}, LIST).check(data, { limits: { errors: 3 } }).length, 4);
  assert.throws(
    () => listOf({ errors: 3 }).merge(data),
    ({ errors }) => errors.length === 4,
  );
});

test('errors bounds the faults in a schema, and can be raised', () => {
  const body = times(1200, (index) => `leaf a${index} { type missing; }`).join('\n');
  assert.throws(
    () => load({}, body),
    ({ errors }) => errors.length === 1001 && naming('errors')(errors.at(-1)),
  );
  assert.throws(
    () => load({ errors: 2000 }, body),
    ({ errors }) => errors.length === 1200,
  );
});

test('each query has the whole limit, and each registry its own', () => {
  const [tight, roomy] = [listOf({ queryWork: 5000 }), listOf()];
  for (let round = 0; round < 100; round++) assert.equal(tight.evaluate('count(/l)'), 100);
  assert.throws(() => tight.find(QUADRATIC), naming('queryWork'));
  assert.equal(roomy.find(QUADRATIC).length, 1);
});

test('a raised limit that exhausts the stack gives a YangError', () => {
  const limits = { statementDepth: Infinity, dataDepth: Infinity, xpathDepth: Infinity };
  for (const action of [
    () => load(limits, containers(50_000)),
    () => free(limits).decode(`{"m:a":${nested(50_000)}}`),
    () => listOf(limits).get(parenthesised(50_000)),
  ]) {
    assert.throws(action, { name: 'YangError', code: 'too-deep' });
  }
});

test('limits that make no sense are refused', () => {
  for (const limits of [7, { depth: 1 }, { errors: 0 }, { errors: '5' }, { errors: 1.5 }]) {
    assert.throws(() => new Registry({ limits }), { code: 'bad-option' });
  }
});

test('a pattern that would backtrack refuses 10,000 letters', () => {
  const registry = load({}, 'leaf a { type string { pattern "(a+)+b"; } }');
  assert.equal(registry.check({ 'm:a': 'a'.repeat(10_000) })[0].tag, 'invalid-value');
});

test('limits given to Yang.parse hold for that schema alone', () => {
  Yang.parse(containers(250), { limits: { statementDepth: 300 } });
  assert.throws(() => Yang.parse(containers(250)), naming('statementDepth'));
});

test('a deviation is checked against the modules that reach its target', () => {
  const registry = load({}, 'leaf a { type string; }');
  const other = (name, body) => `module ${name} { namespace "urn:${name}"; prefix p; ${body} }`;
  registry.parse(other('between', 'import m { prefix m; } typedef r { type leafref { path /m:a; } }'));
  registry.parse(other('user', 'import between { prefix b; } leaf b { type b:r; }'));
  const deviation = other('d', 'import m { prefix m; } deviation /m:a { deviate not-supported; }');
  assert.throws(() => registry.parse(deviation), /\/m:a/);
});

test('an instance identifier finds its value in a long leaf-list, as that changes', () => {
  const store = load({}, 'leaf-list v { type uint8; } leaf r { type instance-identifier; }').eval({
    'm:v': times(50, Number),
    'm:r': "/m:v[.='40']",
  });
  assert.throws(() => store.merge({ 'm:r': "/m:v[.='60']" }).commit(), /does not exist/);
  store.merge({ 'm:v': [60], 'm:r': "/m:v[.='60']" }).commit();
  assert.equal(store.evaluate('number(deref(/m:r))'), 60);
});

test("a binding that works with another registry's data does so under that registry's limits", () => {
  const deep = JSON.parse(nested(20));
  const roomy = free().eval({ 'm:a': deep });
  const tight = new Registry({ limits: { dataDepth: 5, xpathDepth: 2, statementDepth: 3 } });
  const seen = [];
  tight.parse(moduleOf('leaf x { type uint8; }')).bind({
    x: {
      set(_, value) {
        seen.push(roomy.toJSON(), roomy.evaluate(parenthesised(10)), Yang.parse(containers(10)).kind);
        return value;
      },
    },
  });
  tight.eval({ 'm:x': 1 });
  assert.deepEqual(seen, [{ 'm:a': deep }, 1, 'container']);
});

test('the limits that are given to eval hold for its data', () => {
  const data = { 'm:a': JSON.parse(nested(600)) };
  assert.throws(() => free().eval(data), naming('dataDepth'));
  assert.deepEqual(
    free()
      .eval(data, { limits: { dataDepth: 700 } })
      .toJSON(),
    data,
  );
});
