const assert = require('node:assert/strict');
const { test } = require('node:test');
const { compile, moduleText, submoduleText } = require('./support');

const leaf = (name, more = '') => `leaf ${name} { type int8; ${more} }`;
const ref = (name, path, more = '') => `leaf ${name} { type leafref { path "${path}"; } ${more} }`;
const m = (body) => [moduleText('m', body)];
const old = (body) => [moduleText('m', body, '1')];
const LIB = moduleText(
  'lib',
  `revision 2020-01-01;
   container c { ${leaf('x', 'must "1";')} list l { key k; ${leaf('k')} ${leaf('u')} unique u; } choice h { ${leaf('y')} } }`,
);
const onLib = (body, version) => [moduleText('m', `import lib { prefix l; } ${body}`, version), LIB];
const deviate = (path, how) => onLib(`deviation ${path} { deviate ${how} }`);
const refine = (node, how) => m(`grouping g { ${node} } uses g { refine a { ${how} } }`);
const TABLE = `list t { key "i j"; ${leaf('i')} ${leaf('j')} ${leaf('v')} } ${leaf('p')}`;

/** Refused in both dialects. */
const ERRORS = [
  ['a relative path in a top augment', 'invalid-argument', m(`container c; augment c { ${leaf('a')} }`)],
  ['a mandatory choice with a default', 'invalid-default', m(`choice h { mandatory true; default a; ${leaf('a')} }`)],
  ['a typedef with two types', 'duplicate-statement', m('typedef t { type int8; type int8; }')],
  ['an import without a prefix of its own', 'duplicate-prefix', onLib('import lib { prefix l; }')],
  ['a deviation without a deviate', 'missing-statement', onLib('deviation /l:c;')],
  ['a built-in type with a prefix', 'unknown-typedef', m('leaf a { type m:int8; }')],
  ['two features of one name', 'duplicate-definition', m('feature f; feature f;')],
  ['an identity that is its own base', 'circular-definition', m('identity i { base i; }')],
  ['an unused typedef of an unknown type', 'unknown-typedef', m('typedef t { type u; }')],
  ['an unused grouping with twins', 'duplicate-node', m(`grouping g { ${leaf('a')} ${leaf('a')} }`)],
  ['an unused grouping with a bad default', 'invalid-default', m(`grouping g { ${leaf('a', 'default 300;')} }`)],
  ['an rpc named like a container', 'duplicate-node', m('container a; rpc a;')],
  ['a choice named like its sibling', 'duplicate-node', m('container a; choice a;')],
  ['an action put at the top by a grouping', 'misplaced-statement', m('grouping g { action a; } uses g;')],
  [
    'a notification in a case',
    'misplaced-statement',
    m('grouping g { notification n; } container c { choice h { case k { uses g; } } }'),
  ],
  ['a key inside a choice', 'unknown-node', m(`list l { key a; choice h { ${leaf('a')} } }`)],
  [
    'a unique through a list',
    'invalid-unique',
    m(`list l { key k; ${leaf('k')} unique i/a; list i { key a; ${leaf('a')} } }`),
  ],
  ['a minimum above the maximum', 'invalid-bounds', m('leaf-list a { type int8; min-elements 3; max-elements 2; }')],
  ['equal defaults in configuration', 'invalid-default', m('leaf-list a { type int8; default 1; default +1; }')],
  ['a default that the leafref target refuses', 'invalid-default', m(`${leaf('a')} ${ref('b', '/a', 'default 200;')}`)],
  [
    'a default that is the base identity',
    'invalid-default',
    m('identity i; leaf a { type identityref { base i; } default i; }'),
  ],
  ['presence refined onto a leaf', 'invalid-refine', refine(leaf('a'), 'presence p;')],
  ['two defaults refined onto a leaf', 'invalid-refine', refine(leaf('a'), 'default 1; default 2;')],
  ['a must refined onto a choice', 'invalid-refine', refine('choice a;', 'must "1";')],
  [
    'a refine of a sibling of the uses',
    'unknown-node',
    m(`${leaf('a')} grouping g; uses g { refine a { default 1; } }`),
  ],
  ['an augment of a leaf', 'invalid-augment', onLib(`augment /l:c/l:x { ${leaf('a')} }`)],
  ['an augment of an rpc itself', 'invalid-augment', m(`rpc r; augment /r { ${leaf('a')} }`)],
  ['a type in deviate add', 'misplaced-statement', deviate('/l:c/l:x', 'add { type string; }')],
  ['units deviated onto a container', 'invalid-deviate', deviate('/l:c', 'add { units s; }')],
  ['a key that is not supported', 'unknown-node', deviate('/l:c/l:l/l:k', 'not-supported;')],
  ['leafrefs in a circle', 'circular-leafref', m(`${ref('a', '/b')} ${ref('b', '/a')}`)],
  ['an unclosed feature expression', 'invalid-argument', m('feature f; container c { if-feature "(f"; }')],
  ['an undefined extension', 'unknown-extension', onLib('l:nothing;')],
  [
    'imports in a circle',
    'circular-import',
    [moduleText('m', 'import n { prefix n; }'), moduleText('n', 'import m { prefix m; }')],
  ],
  [
    'includes in a circle',
    'circular-import',
    [...old('include s;'), submoduleText('s', 'include t;', '1'), submoduleText('t', 'include s;', '1')],
  ],
];

/** Refused in the strict dialect, and warned of in the default one. */
const WARNINGS = [
  ['replacing a mandatory that is not stated', 'invalid-deviate', deviate('/l:c/l:x', 'replace { mandatory true; }')],
  [
    'a uses added straight to a choice',
    'invalid-augment',
    onLib(`grouping g { ${leaf('a')} } augment /l:c/l:h { uses g; }`),
  ],
  ['an operator against a parenthesis', 'invalid-argument', m('feature f; container c { if-feature "not(f)"; }')],
  [
    'a leafref into a deprecated container',
    'status',
    m(`container c { status deprecated; ${leaf('a')} } ${ref('b', '/c/a')}`),
  ],
  ['an import after the body', 'misplaced-statement', [moduleText('m', 'container c; import lib { prefix l; }'), LIB]],
  ['the 30th of February', 'invalid-argument', m('revision 2021-02-30;')],
  ['an empty input', 'missing-statement', m('rpc r { input { } }')],
  ['an unknown escape', 'syntax', m('description "\\d";')],
  ['an argument to an extension that takes none', 'invalid-argument', m('extension e; m:e x;')],
  ['a bad argument inside an extension', 'invalid-argument', m('extension e; m:e { config maybe; }')],
  ['a name that starts with xml in 1.0', 'needs-yang-1.1', old('container xmlish;')],
  ['a feature expression in 1.0', 'needs-yang-1.1', old('feature f; container c { if-feature "not f"; }')],
  ['two bases in 1.0', 'needs-yang-1.1', old('identity a; identity b; identity c { base a; base b; }')],
  ['an empty key in 1.0', 'needs-yang-1.1', old('list l { key k; leaf k { type empty; } }')],
  [
    'a 1.1 module imported by revision into 1.0',
    'version',
    [...old('import lib { prefix l; revision-date 2020-01-01; }'), LIB],
  ],
  ['a submodule of another version', 'version', [...m('include s;'), submoduleText('s', '', '1')]],
  [
    'a submodule that only a sibling includes',
    'not-included',
    [...m('include s;'), submoduleText('s', 'include t;'), submoduleText('t', '')],
  ],
  [
    'a 1.0 submodule using its module',
    'not-included',
    [...old('include s; typedef t { type int8; }'), submoduleText('s', 'leaf a { type t; }', '1')],
  ],
  [
    'a current node under a deprecated feature',
    'status',
    m('feature f { status deprecated; } container c { if-feature f; }'),
  ],
  ['a current leafref to an obsolete leaf', 'status', m(`${leaf('a', 'status obsolete;')} ${ref('b', '/a')}`)],
  ['a key under if-feature', 'invalid-key', m(`feature f; list l { key k; ${leaf('k', 'if-feature f;')} }`)],
  ['a state key in configuration', 'invalid-key', m(`list l { key k; ${leaf('k', 'config false;')} }`)],
  ['an action in a keyless list', 'misplaced-statement', m(`list l { config false; ${leaf('a')} action b; }`)],
  ['a bad default in an unused typedef', 'invalid-default', m('typedef t { type int8; default x; }')],
  [
    'a default under if-feature',
    'invalid-default',
    m('feature f; leaf a { type enumeration { enum e { if-feature f; } } default e; }'),
  ],
  ['a step without the prefix of its module', 'unknown-node', onLib(`augment /l:c/l { ${leaf('a')} }`)],
  [
    'mandatory state added in 1.0',
    'invalid-augment',
    onLib(`augment /l:c { ${leaf('a', 'config false; mandatory true;')} }`, '1'),
  ],
  ['deleting a must that is not there', 'invalid-deviate', deviate('/l:c/l:x', 'delete { must "2"; }')],
  ['a leafref above the top', 'invalid-leafref', m(`${leaf('a')} ${ref('b', '../../a')}`)],
  ['a leafref into a notification', 'invalid-leafref', m(`notification n { ${leaf('a')} } ${ref('b', '/n/a')}`)],
  [
    'a leafref from output to input',
    'invalid-leafref',
    m(`rpc r { input { ${leaf('a')} } output { ${ref('b', '../a')} } }`),
  ],
  ['a predicate on no key', 'invalid-leafref', m(`${TABLE} ${ref('b', '/t[v = current()/../p]/i')}`)],
  ['a predicate with a literal', 'invalid-path', m(`${TABLE} ${ref('b', '/t[i = 1]/j')}`)],
  ['conditions in a circle', 'circular-when', m(`${leaf('a', 'when "../b";')} ${leaf('b', 'when "../a";')}`)],
];

const VALID = [
  [
    'a 1.1 submodule using its module',
    [...m('include s; typedef t { type int8; }'), submoduleText('s', 'leaf a { type t; }')],
  ],
  ['equal defaults in state', m('leaf-list a { config false; type int8; default 1; default 1; }')],
  ['a keyless list in an unused grouping', m(`grouping g { list l { ${leaf('a')} } }`)],
  ['a dangling leafref in an unused grouping', m(`grouping g { ${ref('a', '../../b')} }`)],
  [
    'a deprecated typedef below a deprecated container',
    m('typedef t { type int8; status deprecated; } container c { status deprecated; leaf a { type t; } }'),
  ],
  ['predicates on both keys', m(`${TABLE} ${ref('b', '/t[i = current()/../p][j = current()/../p]/v')}`)],
  [
    'a leafref from an action to its list',
    m(`list l { key k; ${leaf('k')} action a { input { ${ref('b', '../../k')} } } }`),
  ],
  ['a mandatory leaf in a case of another module', onLib(`augment /l:c/l:h { ${leaf('a', 'mandatory true;')} }`)],
  ['replacing the config that a node inherits', deviate('/l:c/l:x', 'replace { config false; }')],
  ['deleting a unique', deviate('/l:c/l:l', 'delete { unique u; }')],
  [
    'an instance identifier as a default',
    m(`${TABLE} leaf a { type instance-identifier { require-instance false; } default "/m:t[m:i='1'][m:j='2']/m:v"; }`),
  ],
];

function assertRefused(texts, strict, code) {
  assert.throws(
    () => compile(texts, { strict }),
    (error) => {
      assert.equal(error.code, code, error.message);
      assert.equal(error.name, 'ExpressionError');
      return error.line > 0 && error.column > 0;
    },
  );
}

for (const [what, code, texts] of ERRORS) {
  test(`both dialects refuse ${what}`, () => {
    assertRefused(texts, true, code);
    assertRefused(texts, false, code);
  });
}

for (const [what, code, texts] of WARNINGS) {
  test(`only the strict dialect refuses ${what}`, () => {
    assertRefused(texts, true, code);
    assert.equal(compile(texts, { strict: false }).warnings()[0]?.code, code);
  });
}

for (const [what, texts] of VALID) {
  test(`the strict dialect takes ${what}`, () => assert.deepEqual(compile(texts).warnings(), []));
}

for (const text of [
  'module m { leaf a; }',
  'module m { list l { leaf a { type number; } } }',
  'module m { extension e; e; leaf a { type decimal64; } }',
  'case c { leaf a; }',
  'input { leaf a; }',
  'action a { output { leaf a; } }',
  'notification n;',
  'grouping g { leaf a; }',
  'typedef t { type int8; }',
  'type string { length 1; }',
  'enum e;',
  'leaf a { type leafref { path "../../b"; } }',
]) {
  test(`only the default dialect takes ${text}`, () => {
    assert.deepEqual(compile([text], { strict: false }).warnings(), []);
    assert.throws(() => compile([text]), { name: 'ExpressionError' });
  });
}

test('the strict dialect refuses a default that names no node', () => {
  assertRefused(m('leaf a { type instance-identifier; default "/m:b"; }'), true, 'invalid-default');
});

test('one run reports faults of grammar, names and structure, each in its place', () => {
  const body = ['container a { key k; }', 'leaf b { type nothing; }', `list c { ${leaf('d')} }`].join('\n');
  assert.throws(
    () => compile(m(body)),
    ({ errors }) => {
      const places = errors.map(({ file, line, column, code }) => `${file}:${line}:${column} ${code}`);
      assert.deepEqual(places, [
        'first.yang:2:15 misplaced-statement',
        'first.yang:3:10 unknown-typedef',
        'first.yang:4:1 missing-key',
      ]);
      return true;
    },
  );
});

const chain = (length, link) => Array.from({ length }, (_, i) => link(i, i + 1)).join('\n');

for (const [what, code, texts] of [
  ['groupings', 'too-deep', m(`${chain(5000, (i, j) => `grouping g${i} { uses g${j}; }`)} grouping g5000; uses g0;`)],
  [
    'groupings that double',
    'too-big',
    m(`${chain(60, (i, j) => `grouping g${i} { uses g${j}; uses g${j}; }`)} grouping g60; uses g0;`),
  ],
  ['typedefs', 'too-deep', m(`${chain(5000, (i, j) => `typedef t${i} { type t${j}; }`)} typedef t5000 { type int8; }`)],
  [
    'unions that double',
    'too-deep',
    m(`${chain(60, (i, j) => `typedef t${i} { type union { type t${j}; type t${j}; } }`)} typedef t60 { type int8; }`),
  ],
  ['leafrefs', 'too-deep', m(`${chain(5000, (i, j) => ref(`a${i}`, `/a${j}`))} ${leaf('a5000')}`)],
  [
    'imports',
    'too-deep',
    chain(500, (i, j) => `${moduleText(`m${i}`, `import m${j} { prefix n; }`)}|`)
      .split('|')
      .slice(0, -1),
  ],
]) {
  test(`an endless chain of ${what} is refused`, () => assertRefused(texts, true, code));
}
