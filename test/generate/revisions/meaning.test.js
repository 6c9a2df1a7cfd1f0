const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { changesIn, testRows } = require('./compare');

const leaf = (content) => `leaf a { ${content} }`;
const [A, B] = ['a', 'b'].map((name) => `leaf ${name} { type string; }`);
const NEEDED = 'leaf n { type string; mandatory true; }';
const must = (text) => `container c { ${A} ${B} must "${text}"; }`;
const gated = (text) => `feature f; feature g; feature sub { if-feature f; } ${leaf(`type int8; ${text}`)}`;

describe('another text with the same meaning is no change', () =>
  testRows(
    [
      ['stated enum values', leaf('type enumeration { «enum x; enum y;→enum y { value 1; } enum x { value 0; }» }')],
      ['stated bit positions', leaf('type bits { bit x { position 3; } bit y { «→position 4;» } }')],
      ['a range in parts', leaf('type uint8 { range "«0..255→min..9 | 10 | 11..max»"; }')],
      ['a length that bounds nothing', leaf('type string { «→length 0..max;» }')],
      ['a length that the pattern implies', leaf('type string { pattern "a{2,3}"; «→length 2..3;» }')],
      ['a pattern that the length implies', leaf('type string { length 1..3; pattern "a«*→{1,3}»"; }')],
      ['an equal pattern', leaf('type string { pattern "«[0-9]+→[0-4][0-9]*|[5-9][0-9]*»"; }')],
      [
        'a repeated pattern',
        `typedef t { type string { pattern a; } } ${leaf('type t { pattern a { error-app-tag x; } }')}`,
      ],
      ['a repeated must', leaf('type int8; must .; must . { error-message x; }')],
      [
        'nested unions',
        leaf('type union { type int8; «type boolean; type string;→type union { type boolean; type string; }» }'),
      ],
      ['a default in hexadecimal', leaf('type int8; default «16→0x10»;')],
      ['the default of a leafref', `leaf b { type int8; } ${leaf('type leafref { path ../b; } default «+1→1»;')}`],
      ['a decimal default', leaf('type decimal64 { fraction-digits 2; } default «1.5→1.50»;')],
      ['the order of default bits', leaf('type bits { bit x; bit y; } default "«x y→y x»";')],
      ['the order of defaults', 'leaf-list a { type int8; «default 1; default 2;→default 2; default 1;» }'],
      [
        'inherited default and units',
        `typedef t { type int8; default 1; units s; } ${leaf('type «int8; default 1; units s→t»;')}`,
      ],
      ['inherited config', `container c { config false; ${leaf('type int8; «→config false;»')} }`],
      ['inherited status', `container c { status deprecated; ${leaf('type int8; «status deprecated;→»')} }`],
      [
        'what holds anyway',
        'leaf-list a { type int8; «→min-elements 0; max-elements unbounded; ordered-by system; status current;» }',
      ],
      ['ordered-by in state', 'leaf-list a { config false; type int8; «→ordered-by user;» }'],
      ['a case in long form', `choice c { «${A}→case a { ${A} }» }`],
      ['a refine', `grouping g { ${A} } «${leaf('type string; default x;')}→uses g { refine a { default x; } }»`],
      ['an augment of its own', `container c { ${A} «${B} }→} augment /c { ${B} }»`],
      ['private definitions', `container c { typedef «t→u» { type int8; } «grouping g;→» ${leaf('type «t→u»;')} }`],
      ['a wrapped description', leaf('type int8; description "one« →\n   »two";')],
      ['spacing, quotes and order in XPath', must("«a='1' and b>2→(2 < ./m:b) and '1' = a»")],
      ['a must in two', `container c { ${A} ${B} «must "a and b";→must b; must a;» }`],
      ["De Morgan's law", must('«not(a or b)→not(a) and not(b)»')],
      ['an absolute path', `container c { ${B} ${leaf('type leafref { path «../b→/c/m:b»; }')} }`],
      [
        'a when on a uses',
        `grouping g { ${A} } container c { ${B} «${leaf('type string; when ../b;')}→uses g { when b; }» }`,
      ],
      ['a when that the parent has', `${B} container c { when ../b; ${leaf('type int8; «→when ../../b;»')} }`],
      ['if-feature in two', gated('«if-feature "f and g";→if-feature g; if-feature f;»')],
      ['a feature that another needs', gated('if-feature sub; «→if-feature f;»')],
      [
        'an if-feature that the parent has',
        `container c { if-feature o:far; ${leaf('type int8; «→if-feature o:far;»')} }`,
      ],
      [
        'an if-feature on a uses',
        `grouping g { ${A} } «${leaf('type string; if-feature o:far;')}→uses g { if-feature o:far; }»`,
      ],
    ].map((row) => [...row, '']),
  ));

describe('conditions', () =>
  testRows([
    ['a looser bound', must('count(a) «< 5→<= 9»'), 'must-relaxed'],
    ['a bound that is no longer strict', must('a «>→>=» -1'), 'must-relaxed'],
    ['a bound that becomes strict', must('a «<=→<» 5'), '!must-changed?'],
    ['derived-from-or-self', must("derived-from«→-or-self»(a, 'o:thing')"), 'must-relaxed'],
    ['a looser term under not', must('not(a«→ or b»)'), '!must-changed?'],
    ['!= is not the negation of =', must('«not(a = 1)→a != 1»'), '!must-changed?'],
    [
      'an absolute path leaves a list entry',
      `list l { key b; ${B} ${leaf('type leafref { path «../b→/l/b»; }')} }`,
      '!path-changed',
    ],
    [
      'the same when from another node',
      `grouping g { ${A} } ${B} container c { ${B} «${leaf('type string; when ../b;')}→uses g { when ../b; }» }`,
      '!when-changed?',
    ],
    ['one more feature will do', gated('if-feature "f«→ or g»";'), 'if-feature-relaxed'],
    ['one more feature is needed', gated('if-feature "f«→ and g»";'), '!if-feature-tightened'],
    ['a feature gives way to the one that it needs', gated('if-feature «sub→f»;'), 'if-feature-relaxed'],
    ['an enum needs a feature', leaf('type enumeration { enum x { «→if-feature o:far;» } }'), '!if-feature-tightened'],
    ['a feature needs another', 'feature f { «→if-feature o:far;» }', '!if-feature-tightened'],
    [
      'a node that is off while all features are on',
      leaf('if-feature "not o:far"; type «int8→string»;'),
      '!type-changed',
    ],
  ]));

describe('what others import', () =>
  testRows([
    [
      'an unused typedef',
      'typedef t { type int8 { range 1..«5→4»; } default «1→2»; }',
      '!range-narrowed !default-changed',
    ],
    ['an unused grouping', `grouping g { «${A}→${NEEDED}» }`, '!node-removed !mandatory-node-added'],
    [
      'a leafref that leaves its grouping',
      `grouping g { ${leaf('type leafref { path ../../«x→y»; }')} }`,
      '!path-changed',
    ],
    [
      'a prefix that ties a grouping to its module',
      `grouping g { ${B} ${leaf('type int8; when ../«→m:»b;')} }`,
      '!when-changed?',
    ],
    [
      'a change that a refine hides',
      `grouping g { ${leaf('type int8; default «1→2»;')} } uses g { refine a { default 3; } }`,
      '!default-changed',
    ],
    [
      'each node of a uses',
      `grouping h { ${A} ${B} } grouping g { uses h { «→if-feature o:far;» } }`,
      '!if-feature-tightened !if-feature-tightened',
    ],
    [
      'a grouping that was meant for state',
      `grouping g { container c { «→config false;» ${leaf('type leafref { path ../b; }')} leaf b { config false; type int8; } } }`,
      '!made-state',
    ],
    ['a use of an extension', leaf('type int8; o:mark «x→y»;'), 'extension-use-changed?'],
  ]));

describe("other modules' nodes", () =>
  testRows([
    ['a first augment', `«→augment /o:top/o:item { ${A} }»`, 'node-added'],
    ['a mandatory one', `«→augment /o:top { when o:size; ${NEEDED} }»`, '!mandatory-node-added'],
    ['the last augment goes', `«augment /o:top { ${A} }→»`, '!node-removed'],
    ['another target', `augment /o:top«→/o:item» { ${A} }`, '!node-removed node-added'],
    ['a when on an augment', `augment /o:top { «→when o:size;» ${A} }`, '!when-added'],
    ['a node is no longer supported', '«→deviation /o:top/o:size { deviate not-supported; }»', '!node-removed'],
    ['nor is the only top node', '«→deviation /o:top { deviate not-supported; }»', '!node-removed'],
    ['a node is supported again', '«deviation /o:top { deviate not-supported; }→»', 'node-added'],
    [
      'a deviation narrows',
      '«→deviation /o:top/o:size { deviate replace { type uint8 { range 1; } } }»',
      '!range-narrowed',
    ],
  ]));

const messagesIn = (body) => changesIn(body).map(({ message }) => message);

test('a narrower pattern comes with a shortest string that it refuses', () => {
  assert.deepEqual(messagesIn(leaf('type string { length 3..9; pattern "«a+b?→a+»"; }')), [
    'The patterns no longer take "aab".',
  ]);
  assert.deepEqual(messagesIn(leaf("type string { pattern '«\\d→[0-9]»'; }")), ['The patterns no longer take "٠".']);
});

test('a range is shown in its own digits', () => {
  assert.deepEqual(messagesIn(leaf('type decimal64 { fraction-digits 2; range "-0.5..«1→0.05 | 1»"; }')), [
    'The range changed from -0.50..1.00 to -0.50..0.05 | 1.00.',
  ]);
});

test("a grouping's change is listed where it is used, and its description once", () => {
  const body = `grouping g { ${leaf('type «int8→string»; description «x→y»;')} }
    container c { uses g; } container d { uses g; }`;
  assert.deepEqual(
    changesIn(body).map(({ name, path }) => `${name} ${path}`),
    ['type-changed /m:c/a', 'type-changed /m:d/a', 'description-changed /m:c/a'],
  );
});
