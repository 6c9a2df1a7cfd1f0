const assert = require('node:assert/strict');
const { test } = require('node:test');
const { YangError } = require('yang-ts');
const { sample } = require('yang-ts/generate');
const YAML = require('yaml');
const { registryOf } = require('../support/modules');
const { readSample } = require('../support/samples');

const INET = 'import ietf-inet-types { prefix inet; }';
const strings = (...names) => names.map((name) => `leaf ${name} { type string; }`).join(' ');

/** The sample of a module `m` without its name, once it has passed as a whole document in each format. */
function valid(bodies, options = {}) {
  const registry = registryOf(typeof bodies === 'string' ? { m: bodies } : bodies);
  const write = (format) => sample(registry, { ...options, format, onWarning: assert.fail });
  const [json, ...others] = ['json', 'xml', 'yaml'].map((format) =>
    readSample(registry, write(format), format, { content: options.content }),
  );
  for (const other of others) assert.deepEqual(other, json);
  return JSON.parse(write('json').replaceAll('"m:', '"'));
}

for (const [type, expected] of [
  ['uint8', 1],
  ['int8 { range "-9..-4"; }', -4],
  ['uint64 { range "0 | 18446744073709551615"; }', '18446744073709551615'],
  ['decimal64 { fraction-digits 2; range "0.25..0.5"; }', '0.5'],
  ['empty', [null]],
  ['enumeration { enum no; enum yes; }', 'no'],
  ['bits { bit a; bit b; }', 'a'],
  ['binary { length 3; }', btoa('exa')],
  ['string { length 12; }', 'example-exam'],
  ['string { length 0; }', ''],
  ['string { pattern "[0-9]+"; }', '1'],
  ['string { pattern "(ab)+"; length "5..max"; }', 'ababab'],
  ['string { pattern "[a-c]{2}"; pattern ".*c"; pattern "a." { modifier invert-match; } }', 'bc'],
  ['string { pattern "[ -~]*" { modifier invert-match; } }', 'é'],
  ['string { pattern "[α-ω]{2}"; }', 'αα'],
  ['string { pattern "<&: #"; }', '<&: #'],
  ['union { type string { pattern a; pattern b; } type boolean; }', true],
  ['inet:ipv6-prefix', '2001:db8::/32'],
  ['inet:as-number', 64496],
]) {
  test(`the sample of the type ${type} is ${JSON.stringify(expected)}`, () => {
    assert.deepEqual(valid(`${INET} leaf x { type ${type}${type.endsWith('}') ? '' : ';'} }`), { x: expected });
  });
}

for (const [behaviour, body, expected, options] of [
  [
    'keeps defaults',
    'leaf a { type int8; default 7; } leaf-list b { type int8; default 2; default 4; }',
    { a: 7, b: [2, 4] },
  ],
  [
    'prefers an identity that is no category',
    'identity a; identity b { base a; } identity c { base b; } leaf x { type identityref { base a; } }',
    { x: 'c' },
  ],
  [
    'points an instance identifier at one of its nodes',
    `leaf x { type instance-identifier; } list l { key k; ${strings('k')} }`,
    { x: "/m:l[k='k-1']", l: [{ k: 'k-1' }] },
  ],
  ['takes the default case', `choice c { default b; ${strings('a', 'b')} }`, { b: 'b-1' }],
  ['takes the case on the path', `choice c { ${strings('a', 'b')} }`, { b: 'b-1' }, { path: '/b' }],
  [
    'takes another case if the first cannot be',
    `choice c { mandatory true; leaf a { when "1 = 2"; type int8; } container b { ${strings('x')} } }`,
    { b: { x: 'x-1' } },
  ],
  [
    'counts through several keys',
    'list l { key "a b"; min-elements 3; leaf a { type boolean; } leaf b { type boolean; } }',
    {
      l: [
        { a: true, b: true },
        { a: false, b: true },
        { a: true, b: false },
      ],
    },
  ],
  [
    'keeps leaves unique that have a default',
    `${INET} list l { key a; unique c/u; min-elements 2; leaf a { type inet:ipv4-prefix; }
      container c { leaf u { type int8; default 5; } } }`,
    { l: [{ a: '192.0.2.0/24' }, { a: '192.0.3.0/24', c: { u: 1 } }] },
    { mandatory: true },
  ],
  [
    "makes OpenConfig's keys agree with their targets",
    `list l { key name; min-elements 2; leaf name { type leafref { path ../config/name; } } container config { ${strings('name')} } }`,
    {
      l: [
        { name: 'mine', config: { name: 'mine' } },
        { name: 'l-2', config: { name: 'l-2' } },
      ],
    },
    { path: '/l[name=mine]' },
  ],
  [
    'adds the targets of leafrefs',
    `list l { key k; ${strings('k', 'other')} } leaf-list r { min-elements 2; type leafref { path /l/k; } }`,
    { l: [{ k: 'k-1' }, { k: 'k-2' }], r: ['k-1', 'k-2'] },
    { path: '/r' },
  ],
  [
    'follows the predicates of a leafref',
    `list l { key k; ${strings('k', 'v')} } ${strings('a')} leaf r { type leafref { path "/l[k = current()/../a]/v"; } }`,
    { l: [{ k: 'k-1', v: 'v-1' }], a: 'k-1', r: 'v-1' },
  ],
  [
    'meets the first of two conditions that conflict',
    `${strings('mode')} leaf a { when "../mode = 'a'"; type int8; } leaf b { when "../mode = 'b'"; type int8; }`,
    { mode: 'a', a: 1 },
  ],
  [
    'meets the condition on its path',
    `leaf mode { type string; default a; } leaf b { when "../mode = 'b'"; type int8; }`,
    { mode: 'b', b: 1 },
    { path: 'b' },
  ],
  ['meets a must', 'leaf low { type int8; } leaf high { must ". > ../low"; type int8; }', { low: 0, high: 1 }],
  [
    'lets two leafrefs differ that must',
    `list l { key k; ${strings('k')} } leaf a { type leafref { path /l/k; } } leaf b { must ". != ../a"; type leafref { path /l/k; } }`,
    { l: [{ k: 'k-1' }, { k: 'k-2' }], a: 'k-1', b: 'k-2' },
  ],
  [
    'leaves out what the must of a default reads',
    `${strings('a')} leaf b { must "string-length(../a) = 0"; type int8; default 3; }`,
    { b: 3 },
  ],
  [
    'keeps leaves unique that a must changes',
    'list l { key k; unique u; min-elements 2; leaf k { type int8; } leaf u { must ". > 3"; type int8; } }',
    {
      l: [
        { k: 1, u: 4 },
        { k: 2, u: 5 },
      ],
    },
  ],
  [
    'repeats the values of state if it has to',
    'leaf-list a { config false; min-elements 3; type boolean; }',
    { a: [true, false, true] },
    { content: 'all' },
  ],
  ['leaves out what a must forbids', `container c { must "not(a and b)"; ${strings('a', 'b')} }`, { c: { b: 'b-1' } }],
  ['leaves out a node whose must cannot hold', `leaf a { must "false()"; type int8; } ${strings('b')}`, { b: 'b-1' }],
  ['leaves out what is deprecated', `leaf a { status deprecated; type int8; } ${strings('b')}`, { b: 'b-1' }],
  ['leaves out state', `leaf a { config false; type int8; } ${strings('b')}`, { b: 'b-1' }],
  ['has state if asked', 'list l { config false; leaf a { type int8; } }', { l: [{ a: 1 }] }, { content: 'all' }],
  [
    'has only what is mandatory if asked',
    `list l { key k; ${strings('k', 'o')} list inner { key k; ${strings('k')} } choice c { mandatory true; ${strings('a', 'b')} }
      leaf w { when ../k; mandatory true; type int8; } }`,
    { l: [{ k: 'k-1', a: 'a-1', w: 1 }] },
    { mandatory: true },
  ],
  [
    'has only mandatory nodes below its depth',
    `container a { ${strings('x')} container b { ${strings('y')} leaf z { mandatory true; type int8; } } }`,
    { a: { x: 'x-1', b: { z: 1 } } },
    { depth: 2 },
  ],
]) {
  test(`a sample ${behaviour}`, () => assert.deepEqual(valid(body, options), expected));
}

test('the sample of an augmenting module has only what it needs of the other', () => {
  const bodies = {
    m: `list l { key k; ${strings('k', 'kind', 'other')} } ${strings('unrelated')}`,
    n: `import m { prefix m; } augment /m:l { when "m:kind = 'n'"; ${strings('added')} }`,
  };
  assert.deepEqual(valid(bodies, { modules: 'n' }), { l: [{ k: 'k-1', kind: 'n', 'n:added': 'added-1' }] });
});

test('no description leaves its comment', () => {
  const description = ['a', 'b: 1', '---', 'c: 1', 'd: 1', 'e: 1'].reduce(
    (text, line, i) => text + '\n\r\x85\u2028\u2029'[i - 1] + line,
  );
  const registry = registryOf({
    m: `list on { key no; description '${description}'; leaf no { type int8; description '${description}\x7f'; } }`,
  });
  const text = sample(registry, { format: 'yaml' });
  assert.doesNotMatch(text, /[^\n -~]/);
  assert.equal(text.match(/# e: 1/g).length, 2);
  for (const version of ['1.1', '1.2']) assert.deepEqual(YAML.parse(text, { version }), { 'm:on': [{ no: 1 }] });
});

test('a sample warns of what it cannot meet, and names the module that would help', () => {
  const sources = { ids: 'module ids { namespace "urn:ids"; prefix i; identity kind; identity one { base kind; } }' };
  const m = `import ids { prefix i; } list l { key k; ${strings('k')} leaf t { mandatory true; type identityref { base i:kind; } } }`;
  const warnings = [];
  const text = sample(registryOf({ m }, { sources }), { onWarning: (warning) => warnings.push(warning) });
  assert.deepEqual(JSON.parse(text), { 'm:l': [{ k: 'k-1' }] });
  assert.deepEqual(
    warnings.map(({ code }) => code),
    ['no-sample-value', 'mandatory'],
  );
  assert.match(warnings[0].hint, /"ids"/);
});

test('a key with too few values gives fewer entries, and no repeats', () => {
  const registry = registryOf({ m: 'list l { key k; min-elements 3; leaf k { type boolean; } }' });
  const codes = [];
  const text = sample(registry, { onWarning: ({ code }) => codes.push(code) });
  assert.deepEqual([JSON.parse(text), codes], [{ 'm:l': [{ k: true }, { k: false }] }, ['too-few-elements']]);
});

test('a unique leaf with too few values gives fewer entries, so that the sample passes as partial data', () => {
  const m = 'list l { key k; unique u; min-elements 3; leaf k { type int8; } leaf u { type boolean; } }';
  const registry = registryOf({ m });
  const data = readSample(registry, sample(registry, { format: 'xml' }), 'xml', { partial: true });
  assert.deepEqual(data, {
    'm:l': [
      { k: 1, u: true },
      { k: 2, u: false },
    ],
  });
});

test('the sample of a grouping that uses itself ends', () => {
  const m = `grouping g { ${strings('k')} list sub { key k; uses g { when "k"; } } } container top { uses g; }`;
  const registry = registryOf({ m }, { strict: false });
  assert.deepEqual(JSON.parse(sample(registry)), { 'm:top': { k: 'k-1', sub: [{ k: 'k-1' }] } });
});

test('a sample that would be huge is refused', () => {
  const registry = registryOf(
    { m: 'leaf-list a { min-elements 4000000000; type uint32; }' },
    { limits: { inputNodes: 5000 } },
  );
  assert.throws(() => sample(registry), { code: 'too-big' });
});

for (const [options, message] of [
  [{ format: 'toml' }, /"json", "xml" or "yaml"/],
  [{ depth: 0 }, /1 or more/],
  [{ mandatroy: true }, /"mandatory"/],
  [{ modules: ['n'] }, /"m"/],
  [{ path: '/lisst' }, /"list"/],
  [{ path: '/list[x=1]' }, /a key of "list"/],
  [{ path: '/list[k=300]' }, /the key "k" takes/],
  [{ path: '/list/s', content: 'config' }, /state data/],
  [{ path: 7 }, /a path/],
]) {
  test(`sample refuses ${JSON.stringify(options)}`, () => {
    const registry = registryOf({
      m: 'list list { key k; leaf k { type int8; } leaf s { config false; type int8; } }',
    });
    const fits = (error) => error instanceof YangError && error.code === 'bad-option' && message.test(error.message);
    assert.throws(() => sample(registry, options), fits);
  });
}
