// Each rule of RFC 7950 11, in its order there, with changes that it allows and changes that it forbids.
const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { Registry } = require('yang-ts');
const { compat } = require('yang-ts/generate');
const { changesOf, namesOf, split, testRows } = require('./compare');

const leaf = (content) => `leaf a { ${content} }`;
const [A, B] = ['a', 'b'].map((name) => `leaf ${name} { type string; }`);
const NEEDED = 'leaf n { type string; mandatory true; }';
const REVISED = '«→revision 2021-01-01;» revision 2020-01-01;';

function testModules(rows) {
  for (const [title, texts, expected] of rows) {
    test(title, () => {
      const sides = [0, 1].map((side) =>
        Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, split(text)[side]])),
      );
      assert.equal(namesOf(changesOf(...sides)), expected);
    });
  }
}

const m = (body) => `module m { yang-version 1.1; namespace urn:m; prefix m; ${body} }`;
const s = (body) => `submodule s { yang-version 1.1; belongs-to m { prefix m; } ${body} }`;

describe('a change needs a new revision, in front of the others', () =>
  testModules([
    ['a new revision', { m: m(`${REVISED} «→${A}»`) }, 'node-added'],
    ['a first revision', { m: m(`«→revision 2021-01-01; ${A}»`) }, 'node-added'],
    ['the same revision', { m: m(`revision 2020-01-01; «→${A}»`) }, '!revision-missing node-added'],
    ['no revision', { m: m(`«→${A}»`) }, '!revision-missing node-added'],
    ['an older revision', { m: m('revision «2020→2019»-01-01;') }, '!revision-missing'],
    ['a revision at the back', { m: m('revision 2020-01-01; «→revision 2021-01-01;»') }, '!revision-misplaced'],
    ['a shorter history', { m: m('revision «2020→2021»-01-01;') }, 'revision-removed'],
    ['new metadata', { m: m(`organization «x→y»; «→contact z;» ${REVISED}`) }, 'text-changed text-changed'],
    ['a submodule with a revision', { m: m('include s;'), s: s(`${REVISED} «→${A}»`) }, 'node-added'],
    ['a submodule without', { m: m(`include s; ${REVISED}`), s: s(`«→${A}»`) }, '!revision-missing node-added'],
    [
      'a change that comes from an import',
      {
        m: m('import t { prefix t; } leaf a { type t:t; }'),
        t: 'module t { namespace urn:t; prefix t; typedef t { type int8 { range 1..«5→6»; } } }',
      },
      'range-widened',
    ],
  ]));

describe('the name and the namespace stay', () => {
  testModules([
    [
      'both stay',
      { m: `module m { «→yang-version 1.1;» namespace urn:m; prefix m; ${REVISED} }` },
      'yang-version-changed',
    ],
    ['another namespace', { m: `module m { namespace urn:«m→n»; prefix m; ${REVISED} }` }, '!namespace-changed'],
  ]);
  test('another name', () => {
    const registries = split('module «m→n» { namespace urn:m; prefix m; }').map((text) => {
      const registry = new Registry({ strict: true });
      registry.parse(text);
      return registry;
    });
    assert.equal(namesOf(compat(...registries).changes), '!module-renamed');
  });
});

const RULES = {
  'obsolete definitions stay': [
    ['a leaf becomes obsolete', leaf('type string; «→status obsolete;»'), 'status-advanced'],
    ['an obsolete leaf goes', `«${leaf('type string; status obsolete;')}→»`, '!node-removed'],
    ['an obsolete typedef goes', '«typedef t { type string; status obsolete; }→»', '!definition-removed'],
  ],
  'enums may be added, if the old keep their values': [
    ['at the end', leaf('type enumeration { enum x; «→enum y;» }'), 'enum-added'],
    [
      'in front of a stated value',
      leaf('type enumeration { «→enum y { value 7; }» enum x { value 0; } }'),
      'enum-added',
    ],
    ['in front', leaf('type enumeration { «→enum y;» enum x; }'), '!enum-value-changed enum-added'],
    [
      'reordered',
      leaf('type enumeration { «enum x; enum y;→enum y; enum x;» }'),
      '!enum-value-changed !enum-value-changed',
    ],
    ['removed', leaf('type enumeration { enum x; «enum y;→» }'), '!enum-removed'],
  ],
  'bits may be added, if the old keep their positions': [
    ['at the end', leaf('type bits { bit x; «→bit y;» }'), 'bit-added'],
    ['in front', leaf('type bits { «→bit y;» bit x; }'), '!bit-position-changed bit-added'],
    ['removed', leaf('type bits { bit x; «bit y;→» }'), '!bit-removed'],
  ],
  'a range, a length or a pattern may expand': [
    ['a wider range', leaf('type int8 { range 1..«5→6»; }'), 'range-widened'],
    ['no range', leaf('type int8 { «range 1..5;→» }'), 'range-widened'],
    ['a shifted range', leaf('type int8 { range «1..5→2..9»; }'), '!range-narrowed'],
    ['a hole in a range', leaf('type int8 { range "«1..5→1..2|4..5»"; }'), '!range-narrowed'],
    ['a narrower decimal', leaf('type decimal64 { fraction-digits 2; range 0..«1→0.99»; }'), '!range-narrowed'],
    ['a wider length', leaf('type string { length 1..«5→max»; }'), 'length-widened'],
    ['a new length', leaf('type binary { «→length 4;» }'), '!length-narrowed'],
    ['a wider pattern', leaf('type string { pattern "[a-z«→0-9»]+"; }'), 'pattern-widened'],
    ['no pattern', leaf('type string { «pattern "a*";→» }'), 'pattern-widened'],
    ['a narrower pattern', leaf('type string { pattern "[a-z]«*→+»"; }'), '!pattern-narrowed'],
    ['a new pattern', leaf('type string { «→pattern "a*";» }'), '!pattern-narrowed'],
    ['an inverted pattern', leaf('type string { pattern "a" { «→modifier invert-match;» } }'), '!pattern-narrowed'],
    ['less is excluded', leaf('type string { pattern "a«|b→»" { modifier invert-match; } }'), 'pattern-widened'],
  ],
  'a default may be added to a leaf that has none': [
    ['added', leaf('type int8; «→default 1;»'), 'default-added'],
    ['changed', leaf('type int8; default «1→2»;'), '!default-changed'],
    ['removed', leaf('type int8; «default 1;→»'), '!default-removed'],
    ["over its type's", `typedef t { type int8; default 1; } ${leaf('type t; «→default 2;»')}`, '!default-changed'],
    ['added to a leaf-list', 'leaf-list a { type int8; «→default 1;» }', '!default-changed'],
    ['added to a choice', `choice c { «→default a;» ${A} }`, '!default-changed'],
  ],
  'units may be added': [
    ['added', leaf('type int8; «→units s;»'), 'units-added'],
    ['changed', leaf('type int8; units «s→ms»;'), '!units-changed'],
    ['removed', leaf('type int8; «units s;→»'), '!units-changed'],
  ],
  'a reference may be added or updated': [
    ['added', leaf('type int8; «→reference x;»'), 'text-changed'],
    ['updated', leaf('type int8; reference «x→y»;'), 'text-changed'],
    ['it excuses nothing else', leaf('type «int8→string»; reference «x→y»;'), '!type-changed text-changed'],
  ],
  'a must may be removed or relaxed': [
    ['removed', leaf('type int8; «must ". > 1";→»'), 'must-relaxed'],
    ['relaxed', leaf('type int8; must ". > 1« and . != 7→»";'), 'must-relaxed'],
    ['added', leaf('type int8; «→must ". > 1";»'), '!must-added'],
    ['tightened', leaf('type int8; must ". > «1→2»";'), '!must-changed?'],
  ],
  'a when may be removed or relaxed': [
    ['removed', B + leaf('type int8; «when ../b;→»'), 'when-relaxed'],
    ['relaxed', B + leaf('type int8; when "../b = 1«→ or ../b = 2»";'), 'when-relaxed'],
    ['added', B + leaf('type int8; «→when ../b;»'), '!when-added'],
    ['changed', B + leaf('type int8; when "../b = «1→2»";'), '!when-changed?'],
  ],
  'mandatory may be removed or made false': [
    ['removed', leaf('type int8; «mandatory true;→»'), 'made-optional'],
    ['made false', `choice c { mandatory «true→false»; ${A} }`, 'made-optional'],
    ['made true', leaf('type int8; mandatory «false→true»;'), '!made-mandatory'],
    ['added', 'anydata a { «→mandatory true;» }', '!made-mandatory'],
  ],
  'min-elements may be removed or lowered': [
    ['removed', 'leaf-list a { type int8; «min-elements 1;→» }', 'min-elements-lowered'],
    ['lowered', 'leaf-list a { type int8; min-elements «2→1»; }', 'min-elements-lowered'],
    ['added', `list l { key a; ${A} «→min-elements 1;» }`, '!min-elements-raised'],
  ],
  'max-elements may be removed or raised': [
    ['removed', 'leaf-list a { type int8; «max-elements 1;→» }', 'max-elements-raised'],
    ['raised', 'leaf-list a { type int8; max-elements «9→10»; }', 'max-elements-raised'],
    ['lowered', `list l { key a; ${A} max-elements «unbounded→9»; }`, '!max-elements-lowered'],
  ],
  'a description may be added or changed, if the meaning stays': [
    ['added', leaf('type int8; «→description x;»'), 'description-changed?'],
    ['changed', leaf('type int8; description «x→y»;'), 'description-changed?'],
    ['with the meaning', leaf('type int8; description «x→y»; units «s→h»;'), '!units-changed description-changed?'],
  ],
  'an identity may gain a base': [
    ['added', 'identity i { «→base o:thing;» }', 'identity-base-added'],
    ['moved down', 'identity h { base o:thing; } identity i { base «o:thing→h»; }', 'identity-base-added'],
    ['removed', 'identity i { «base o:thing;→» }', '!identity-base-removed'],
  ],
  'an identityref may lose a base': [
    ['removed', `identity i; ${leaf('type identityref { base i; «base o:thing;→» }')}`, 'identityref-widened'],
    ['added', `identity i; ${leaf('type identityref { base i; «→base o:thing;» }')}`, '!identityref-narrowed'],
    ['replaced', `identity i; ${leaf('type identityref { base «i→o:thing»; }')}`, '!identityref-narrowed'],
  ],
  'definitions may be added': [
    ...['typedef t { type int8; }', `grouping g { ${NEEDED} }`, 'extension e;', 'feature f;', 'identity i;'].flatMap(
      (text) => [
        [`${text} is added`, `«→${text}»`, 'definition-added'],
        [`${text} is removed`, `«${text}→»`, '!definition-removed'],
      ],
    ),
    ...[`rpc r { input { ${NEEDED} } }`, `action r { input { ${NEEDED} } }`, `notification e { ${NEEDED} }`].flatMap(
      (text) => {
        const within = (change) => (text.startsWith('action') ? `container c { ${change} }` : change);
        return [
          [`${text} is added`, within(`«→${text}»`), 'node-added'],
          [`${text} is removed`, within(`«${text}→»`), '!node-removed'],
        ];
      },
    ),
  ],
  'nodes may be added, unless they are mandatory and need no new feature': [
    ['an optional leaf', `container c { «→${A}» }`, 'node-added'],
    ['a mandatory leaf in a new list', `«→list l { key a; ${A} ${NEEDED} }»`, 'node-added'],
    ['a mandatory leaf in a new presence container', `«→container c { presence p; ${NEEDED} }»`, 'node-added'],
    ['a mandatory leaf at the top', `«→${NEEDED}»`, '!mandatory-node-added'],
    ['a mandatory leaf in a new container', `«→container c { ${NEEDED} }»`, '!mandatory-node-added'],
    ['a leaf-list with a minimum', '«→leaf-list a { type int8; min-elements 1; }»', '!mandatory-node-added'],
    ['mandatory input', `rpc r { «→input { ${NEEDED} }» }`, '!mandatory-node-added'],
    ['mandatory state', `container c { config false; «→${NEEDED}» }`, '!mandatory-node-added'],
    ...[
      ['new', 'node-added definition-added'],
      ['"new and old"', 'node-added definition-added'],
      ['old', '!mandatory-node-added definition-added'],
      ['o:far', '!mandatory-node-added definition-added'],
      ['"new or old"', '!mandatory-node-added definition-added'],
      ['"not new"', '!mandatory-node-added definition-added'],
    ].map(([condition, expected]) => [
      `a mandatory leaf with if-feature ${condition}`,
      `feature old; «→feature new; container c { leaf n { if-feature ${condition}; type int8; mandatory true; } }»`,
      expected,
    ]),
  ],
  'a case may be added': [
    ['with a mandatory leaf', `choice c { ${A} «→case x { ${NEEDED} }» }`, 'node-added'],
    ['in short form', `choice c { ${A} «→${NEEDED}» }`, 'node-added'],
    ['a mandatory leaf in an old case', `choice c { case x { ${A} «→${NEEDED}» } }`, '!mandatory-node-added'],
    ['removed', `choice c { ${A} «${B}→» }`, '!node-removed'],
  ],
  'state may become configuration, unless it is mandatory': [
    ['a container', `container c { «config false;→» ${A} }`, 'made-config'],
    ['a mandatory leaf', leaf('type int8; mandatory true; config «false→true»;'), '!mandatory-made-config'],
    ['a container of one', `container c { «config false;→» ${NEEDED} }`, '!mandatory-made-config'],
    ['a list of one', `list l { «config false;→» key a; ${A} ${NEEDED} }`, '!mandatory-made-config made-config'],
    ['the other way', `container c { «→config false;» ${A} }`, '!made-state'],
  ],
  'an if-feature may be removed, unless its node is mandatory': [
    ['removed', leaf('type int8; «if-feature o:far;→»'), 'if-feature-relaxed'],
    ['from a mandatory leaf', leaf('type int8; mandatory true; «if-feature o:far;→»'), '!mandatory-if-feature-relaxed'],
    ['added', leaf('type int8; «→if-feature o:far;»'), '!if-feature-tightened'],
  ],
  'a status may be added or advanced': [
    ['added', leaf('type int8; «→status deprecated;»'), 'status-advanced'],
    ['advanced', 'identity i { status «deprecated→obsolete»; }', 'status-advanced'],
    ['taken back', leaf('type int8; status «obsolete→deprecated»;'), '!status-reverted'],
    ['removed', leaf('type enumeration { enum x { «status deprecated;→» } }'), '!status-reverted'],
  ],
  'a type may give way to one with the same syntax and meaning': [
    ['a typedef', `typedef t { type int8 { range 1..5; } } ${leaf('type «int8 { range 1..5; }→t;»')}`, ''],
    ['a larger integer', leaf('type «int8→int16»;'), '!type-changed'],
    ['more fraction digits', leaf('type decimal64 { fraction-digits «1→2»; }'), '!type-changed'],
    ['a reordered union', leaf('type union { «type int8; type string;→type string; type int8;» }'), '!type-changed'],
    ['a longer union', leaf('type union { type int8; type boolean; «→type string;» }'), '!union-member-added'],
    ['a narrower member', leaf('type union { type string; type int8 { «→range 1;» } }'), '!range-narrowed'],
    ['another target', `${B} leaf c { type string; } ${leaf('type leafref { path ../«b→c»; }')}`, '!path-changed'],
    [
      'a required instance',
      leaf('type instance-identifier { «require-instance false;→» }'),
      '!require-instance-changed',
    ],
  ],
  'nodes may give way to equivalent ones': [
    ['a grouping', `grouping g { ${A} ${B} } container c { «${A} ${B}→uses g;» }`, ''],
    ['a grouping that lacks one', `grouping g { ${A} } container c { «${A} ${B}→uses g;» }`, '!node-removed'],
    ['another kind', '«leaf→leaf-list» a { type int8; }', '!kind-changed'],
    ['a choice', `«${A}→choice c { ${A} }»`, '!node-moved node-added'],
  ],
  'any other change needs a new name': [
    ['a new name', `${leaf('type int8; «→status deprecated;»')} «→${B}»`, 'status-advanced node-added'],
    ['keys', `list l { key "«a b→b a»"; ${A} ${B} }`, '!key-changed'],
    ['a new unique', `list l { key a; «→unique b;» ${A} ${B} }`, '!unique-added'],
    ['no unique', `list l { key a; «unique b;→» ${A} ${B} }`, '!unique-removed'],
    ['presence', 'container c { «→presence p;» }', '!presence-changed'],
    ['ordered-by', 'leaf-list a { type int8; «→ordered-by user;» }', '!ordered-by-changed'],
    [
      'ordered-by in input',
      'rpc r { input { leaf-list a { type int8; «ordered-by user;→» } } }',
      '!ordered-by-changed',
    ],
    ['an error-app-tag', leaf('type int8; must ". > 1" { error-app-tag «x→y»; }'), '!error-app-tag-changed'],
    ['the argument of an extension', 'extension e { «→argument text;» }', '!argument-changed'],
  ],
  'data definitions keep their order': [
    ['a new one in between', `container c { ${A} «→leaf x { type int8; }» ${B} }`, 'node-added'],
    ['rpcs, which are none', '«rpc r; rpc s;→rpc s; rpc r;»', ''],
    ['at the top', `«${A} ${B}→${B} ${A}»`, '!nodes-reordered'],
    ['in input', `rpc r { input { «${A} ${B}→${B} ${A}» } }`, '!nodes-reordered'],
    ['in an augment', `augment /o:top { «${A} ${B}→${B} ${A}» }`, '!nodes-reordered'],
  ],
};

for (const [rule, rows] of Object.entries(RULES)) describe(rule, () => testRows(rows));

describe('a module may be split into submodules, or lose one, if its definitions stay', () =>
  testModules([
    ['split', { m: m(`«→include s;» ${REVISED} «feature f; ${A}→» ${B}`), s: s(`feature f; ${A}`) }, ''],
    ['joined', { m: m(`«include s;→» ${REVISED} «→${A}» ${B}`), s: s(A) }, ''],
    ['lost with its nodes', { m: m(`«include s;→» ${REVISED}`), s: s(A) }, '!node-removed'],
    ['changed on the way', { m: m(`«→include s;» ${REVISED} «${A}→»`), s: s(leaf('type int8;')) }, '!type-changed'],
  ]));

describe('a prefix may change, with all its uses', () => {
  const body = (own, other) => `identity i { base ${other}:thing; } feature f;
    leaf kind { if-feature ${own}:f; type identityref { base ${other}:thing; } default ${own}:i; ${other}:mark x; }
    leaf place { type instance-identifier; default "/${other}:top/${other}:size"; }
    augment /${other}:top { when "derived-from(/${own}:kind, '${other}:thing') or /${own}:kind = '${own}:i'";
      leaf a { type leafref { path ../${other}:size; } must "../${other}:size > 1"; } }`;
  const head = (own, other) =>
    `module m { yang-version 1.1; namespace urn:m; prefix ${own}; import other { prefix ${other}; } ${REVISED}`;
  testModules([
    ['every use', { m: `${head('«m→n»', '«o→p»')} ${body('«m→n»', '«o→p»')} }` }, ''],
    [
      'a use that now means another module',
      { m: `${head('«m→o»', '«o→m»')} container top { must /o:top; } }` },
      '!must-changed?',
    ],
  ]);
});
