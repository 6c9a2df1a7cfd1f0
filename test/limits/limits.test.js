const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry, YangError } = require('yang-ts');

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
const QUADRATIC = '/l[count(preceding-sibling::l) = 7]';

// A row without a low value passes the default.
for (const [what, name, low, high, action] of [
  ['a module', 'inputSize', 100, 1000, (limits) => load(limits, `description "${'x'.repeat(100)}";`)],
  ['an import', 'inputSize', 10, 1000, (limits) => new Registry({ limits, sources: { m: moduleOf('') } }).import('m')],
  ['a document', 'inputSize', 100, 1000, (limits) => free(limits).decode(`{}${' '.repeat(100)}`)],
  ['one call of decode', 'inputSize', 1, 2, (limits) => free().decode('{}', { limits })],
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
