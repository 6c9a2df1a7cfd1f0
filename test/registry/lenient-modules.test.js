const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { folderWith } = require('../support/files');

const mod = (name, body) => `module ${name} { yang-version 1.1; namespace "urn:${name}"; prefix ${name}; ${body} }`;
const codesOf = (errors) => errors.map(({ code }) => code);
const LENIENT = { strict: true, lenientModules: true };

function loaded(sources, options = LENIENT) {
  const registry = new Registry({ ...options, sources });
  registry.import(Object.keys(sources));
  return registry;
}

const leaf = (name, rest = '') => `leaf ${name} { type int8; ${rest} }`;
const NODE = /This node was left out of the schema, because of a fault at m:1: /;
const PART = /A part of the type was left out, because of a fault at m:1: /;
const GAP = /A statement that adds nodes here was left out, because of a fault at m:1: /;

// The body of a container, what follows the container, the warning, data that is valid, and data that meets the loss.
for (const [what, inside, after, code, valid, refused, reason] of [
  ['a slip of syntax within a node', 'leaf x { type int8 }', '', 'syntax', {}, { x: 1 }, NODE],
  ['a slip of syntax within a grouping', 'uses g;', 'grouping g { description a b; }', 'syntax', {}, { x: 1 }, GAP],
  [
    'typedefs in a circle',
    'leaf x { type a; }',
    'typedef a { type b; } typedef b { type a; }',
    'circular-definition',
    {},
    { x: 1 },
    NODE,
  ],
  [
    'a container in a grouping that uses the grouping',
    'uses g;',
    'grouping g { container x { uses g; } }',
    'circular-definition',
    { x: {} },
    { x: { x: {} } },
    GAP,
  ],
  ['an undeclared prefix in a type', 'leaf x { type q:t; }', '', 'unknown-prefix', {}, { x: 1 }, NODE],
  ['an undeclared prefix of an extension', leaf('x', 'q:note "a";'), '', 'unknown-prefix', { x: 1 }],
  [
    'an unknown typedef behind another',
    'leaf x { type t; }',
    'typedef t { type gone; }',
    'unknown-typedef',
    {},
    { x: 1 },
    NODE,
  ],
  ['a leaf with no type', 'leaf x;', '', 'missing-statement', {}, { x: 1 }, NODE],
  [
    'an unknown member of a union',
    'leaf x { type union { type gone; type int8; } }',
    '',
    'unknown-typedef',
    { x: 1 },
    { x: 'a' },
    PART,
  ],
  ['an unknown grouping', 'uses gone;', '', 'unknown-grouping', {}, { x: 1 }, GAP],
  ['a grouping that uses itself', 'uses g;', `grouping g { ${leaf('x')} uses g; }`, 'circular-definition', { x: 1 }],
  [
    'a must that does not parse',
    leaf('x', 'must ". >"; must ". < 5";'),
    '',
    'xpath-syntax',
    { x: 1 },
    { x: 7 },
    /\. < 5/,
  ],
  ['a must of the wrong type', leaf('x', 'must "count(1) = 2";'), '', 'xpath-type', { x: 1 }],
  ['a when that does not parse, on a mandatory leaf', leaf('x', 'when "(("; mandatory true;'), '', 'xpath-syntax', {}],
  ['an unknown feature', leaf('x', 'if-feature gone;'), '', 'unknown-feature', { x: 1 }],
  [
    'a range that widens',
    'leaf x { type t { range 1..9; } }',
    'typedef t { type int8 { range 1..5; } }',
    'invalid-range',
    { x: 5 },
    { x: 9 },
    PART,
  ],
  [
    'an enum that widens',
    'leaf x { type t { enum a; enum b; } }',
    'typedef t { type enumeration { enum a; } }',
    'invalid-enum',
    { x: 'a' },
    { x: 'b' },
    PART,
  ],
  [
    'a pattern that does not parse',
    'leaf x { type string { pattern "[a"; length 1; } }',
    '',
    'invalid-pattern',
    { x: 'b' },
    { x: 'bb' },
    /length|character/,
  ],
  [
    'a pattern with anchors',
    'leaf x { type string { pattern "^a+$"; } }',
    '',
    'invalid-pattern',
    { x: 'aa' },
    { x: 'b' },
    /pattern/,
  ],
  ['a default that does not fit', leaf('x', 'default 300; must ". < 5";'), '', 'invalid-default', {}],
  [
    'two nodes of one name',
    `${leaf('x')} leaf x { type string; }`,
    '',
    'duplicate-node',
    { x: 1 },
    { x: 'a' },
    /integer/,
  ],
  [
    'bounds that exclude each other',
    'leaf-list x { type int8; min-elements 3; max-elements 2; }',
    '',
    'invalid-bounds',
    { x: [1] },
  ],
  [
    'a deviation that is not allowed',
    leaf('x', 'units a;'),
    'deviation /c/x { deviate replace { default 9; } }',
    'invalid-deviate',
    { x: 1 },
  ],
  ['a deviation of nothing', leaf('x'), 'deviation /c/y { deviate not-supported; }', 'unknown-node', { x: 1 }],
  ['an augment of a leaf', leaf('y'), `augment /c/y { ${leaf('x')} }`, 'invalid-augment', { y: 1 }, { x: 1 }, GAP],
  ['an augment of nothing', '', `augment /c/gone { ${leaf('x')} }`, 'unknown-node', {}, { gone: { x: 1 } }, GAP],
  [
    'a leafref whose target was deviated away',
    `${leaf('y')} leaf x { type leafref { path ../y; } }`,
    'deviation /c/y { deviate not-supported; }',
    'invalid-leafref',
    {},
    { x: 1 },
    /left out.*a deviation takes it away/,
  ],
  [
    'a leafref to a leaf that was left out',
    'leaf y { type gone; } leaf x { type leafref { path ../y; } }',
    '',
    'unknown-typedef',
    {},
    { x: 1 },
    NODE,
  ],
  [
    'leafrefs in a circle',
    'leaf y { type leafref { path ../x; } } leaf x { type leafref { path ../y; } }',
    '',
    'circular-leafref',
    {},
    { x: 1 },
    NODE,
  ],
  [
    'a broken leafref in a union',
    'leaf x { type union { type leafref { path ../no; } type int8; } }',
    '',
    'invalid-leafref',
    { x: 1 },
    { x: 'a' },
    PART,
  ],
  [
    'a key that is a broken leafref',
    `list x { key k; leaf k { type leafref { path ../no; } } }`,
    '',
    'invalid-leafref',
    { x: [{ k: 'a' }] },
  ],
  [
    'a unique with a leaf that is not there',
    `list x { key k; unique "a no"; ${leaf('k')} ${leaf('a')} }`,
    '',
    'unknown-node',
    {
      x: [
        { k: 1, a: 1 },
        { k: 2, a: 1 },
      ],
    },
  ],
  [
    'an escape that YANG 1.1 forbids',
    'leaf x { type string { pattern "\\d"; } }',
    '',
    'syntax',
    { x: '1' },
    { x: 'a' },
    /pattern/,
  ],
]) {
  test(`${what} costs lenient modules only its statement`, () => {
    const sources = { m: mod('m', `container c { ${leaf('sound')} ${inside} } ${after}`) };
    if (!what.includes('anchors')) assert.throws(() => loaded(sources, { strict: true }), { code });
    const registry = loaded(sources);
    assert.deepEqual(registry.check({ 'm:c': { sound: 1, ...valid } }), []);
    assert.deepEqual(codesOf(registry.check({ 'm:c': { sound: 300, ...valid } })), ['invalid-value']);
    if (refused) assert.match(registry.check({ 'm:c': refused })[0].message, reason);
    assert.deepEqual(codesOf(registry.warnings), [code]);
  });
}

test('a deviation that is not allowed has no effect', () => {
  const sources = { m: mod('m', `${leaf('x', 'default 1;')} deviation /x { deviate add { default 9; } }`) };
  assert.equal(loaded(sources).eval({}).get('/m:x'), 1);
});

test('a missing import is one warning, and costs only the statements that need it', () => {
  const body = `import gone { prefix g; } ${leaf('sound', 'must "/g:on"; g:note;')} leaf x { type g:t; } container c { uses g:g; }
    augment /g:top { ${leaf('y')} }`;
  const registry = loaded({ a: mod('a', body), b: mod('b', body) });
  assert.deepEqual(codesOf(registry.warnings), ['module-not-found']);
  assert.deepEqual(registry.check({ 'a:sound': 1, 'b:sound': 1 }), []);
  for (const data of [{ 'b:x': 1 }, { 'b:c': { z: 1 } }]) {
    assert.match(registry.check(data)[0].message, /left out.* because of a fault at a:1: Cannot find module "gone"/);
  }
});

test('a missing submodule costs its nodes and definitions', () => {
  const registry = loaded({ m: mod('m', `include part; ${leaf('sound')} leaf x { type from-part; }`) });
  assert.deepEqual(codesOf(registry.warnings), ['module-not-found']);
  for (const member of ['m:x', 'm:other'])
    assert.match(registry.check({ [member]: 1 })[0].message, /left out.*submodule "part"/);
});

test('a file that does not parse costs its module, and data is told so in both encodings', (t) => {
  const folder = folderWith(t, {
    'broken.yang': mod('broken', 'leaf x { type int8; '),
    'user.yang': mod('user', `import broken { prefix b; } ${leaf('y')}`),
  });
  const registry = new Registry({ ...LENIENT, search: folder });
  assert.deepEqual(
    registry.import([folder]).map(({ tag }) => tag),
    ['user'],
  );
  assert.deepEqual(codesOf(registry.warnings), ['syntax', 'unused-import']);
  for (const text of ['{"broken:x": 1}', '<x xmlns="urn:broken">1</x>']) {
    assert.throws(
      () => registry.decode(text),
      /The module "broken" was left out, because of a fault at broken.yang:1: The block/,
    );
  }
});

test('a module that the user names must exist, and limits still hold', () => {
  assert.throws(() => new Registry(LENIENT).import(['nowhere']), { code: 'module-not-found' });
  const sources = { m: mod('m', `${leaf('a')} ${leaf('b')} ${leaf('c')}`) };
  assert.throws(() => loaded(sources, { ...LENIENT, limits: { schemaNodes: 2 } }), { code: 'too-big' });
});

test("a device's list may name modules that are missing, at another revision, or have no name", () => {
  const sources = { m: mod('m', `revision 2021-01-01; feature a; ${leaf('x', 'if-feature a;')}`) };
  const entry = (name, revision, feature) => ({
    name,
    revision,
    namespace: `urn:${name}`,
    feature,
    'conformance-type': 'implement',
  });
  const module = [
    entry('m', '2020-01-01', ['a', 'b']),
    entry('gone', '2020-01-01'),
    { revision: '2020-01-01' },
    entry('odd', 'today'),
  ];
  const library = { 'ietf-yang-library:modules-state': { module } };
  assert.throws(() => Registry.fromLibrary(library, { strict: true, sources }), { code: 'bad-library' });
  const registry = Registry.fromLibrary(library, { ...LENIENT, sources });
  assert.deepEqual(codesOf(registry.warnings).sort(), [
    'bad-library',
    'bad-library',
    'module-not-found',
    'unknown-feature',
    'wrong-module',
  ]);
  assert.deepEqual(registry.check({ 'm:x': 1 }), []);
  assert.throws(
    () => registry.decode('<y xmlns="urn:gone"/>'),
    /The module "gone" was left out.*Cannot find module "gone"/,
  );
});

test('an import of a revision that is missing takes another', () => {
  const registry = loaded({
    t: mod('t', 'revision 2021-01-01; typedef t { type int8; }'),
    m: mod('m', 'import t { prefix t; revision-date 2020-01-01; } leaf x { type t:t; }'),
  });
  assert.match(registry.warnings[0].message, /at revision 2020-01-01, so 2021-01-01 is used/);
  assert.deepEqual(codesOf(registry.check({ 'm:x': 300 })), ['invalid-value']);
});

test('a tree is drawn without an if-feature that names nothing', () => {
  const { tree } = require('yang-ts/generate');
  assert.equal(tree(loaded({ m: mod('m', leaf('x', 'if-feature;')) })), 'module: m\n  +--rw x?   int8\n');
});

test('what data does not name still counts, although it is compiled late', () => {
  const registry = loaded({
    used: mod('used', `import far { prefix f; } ${leaf('x', 'must "/f:a/f:b/f:most >= .";')} ${leaf('y')}`),
    far: mod('far', `grouping g { container b { ${leaf('most', 'default 5;')} } } container a { uses g; }`),
    needy: mod('needy', 'container a { container b; }'),
    adder: mod(
      'adder',
      `import needy { prefix n; } augment /n:a/n:b { when "true()"; ${leaf('name', 'mandatory true;')} }`,
    ),
    taker: mod('taker', 'import used { prefix u; } deviation /u:y { deviate not-supported; }'),
  });
  assert.deepEqual(codesOf(registry.check({ 'used:x': 6, 'used:y': 1 })).sort(), [
    'mandatory',
    'must',
    'unknown-member',
  ]);
});

test('a leafref or a default in a grouping that is linked late implements its module', () => {
  const sources = {
    m: mod('m', 'import parts { prefix p; } container c { container d { uses p:used; } }'),
    parts: mod(
      'parts',
      `import near { prefix n; } import far { prefix f; } import hues { prefix h; }
       grouping used { leaf r { type leafref { path "/n" + ":x"; } } leaf hue { type identityref { base h:hue; } default h:red; } }
       grouping unused { leaf r { type leafref { path /f:x; } } }`,
    ),
    near: mod('near', leaf('x')),
    far: mod('far', leaf('x')),
    hues: mod('hues', 'identity hue; identity red { base hue; } identity blue { base hue; }'),
  };
  const registry = new Registry({ ...LENIENT, sources });
  registry.import(['m']);
  const faults = registry.check({ 'near:x': 1, 'far:x': 1, 'm:c': { d: { r: 1, hue: 'hues:blue' } } });
  assert.deepEqual(
    faults.map(({ path }) => path),
    ['/far:x'],
  );
});

for (const body of [`augment "/" { ${leaf('x')} }`, 'deviation "/" { deviate not-supported; }']) {
  test(`${body} names no node, which is a fault`, () => {
    const sources = { m: mod('m', `${leaf('y')} ${body}`) };
    assert.throws(() => loaded(sources, {}), { name: 'ExpressionError', line: 1 });
    const registry = loaded(sources);
    assert.deepEqual(registry.check({ 'm:y': 1 }), []);
    assert.notDeepEqual(registry.warnings, []);
  });
}
