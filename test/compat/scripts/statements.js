const { attempt, json, moduleOf } = require('../support');

const KEYED = 'key k; leaf k { type string; } leaf v { type uint8; }';
const CHOICE = 'container c { choice h { case x { leaf a { type string; } } leaf b { type string; } } }';
const IDENTITIES = 'identity b; identity d { base b; } identity z; leaf a { type identityref { base b; } }';

/** A schema, and data to evaluate it with. */
const ROWS = {
  leaf: ['leaf a;', { a: 1 }, {}, { a: 1, other: 2 }],
  'no data': ['leaf a { default x; }', undefined],
  'leaf-list': ['leaf-list a { type uint8; }', { a: [1, '2'] }, { a: [300] }, { a: 1 }, { a: [1, 1] }],
  'absent leaf-list': ['leaf-list a { type uint8; }', {}, { a: [] }],
  'leaf-list counts': [
    'leaf-list a { min-elements 2; max-elements 3; }',
    { a: [1] },
    { a: [1, 2] },
    { a: [1, 2, 3, 4] },
  ],
  'leaf-list defaults': ['leaf-list a { type uint8; default 1; default 2; }', {}, { a: [3] }],
  container: ['container c { leaf a { type uint8; } }', { c: { a: '1' } }, { c: {} }, {}, { c: { a: 'x' } }],
  'container from a scalar': ['container c { leaf a; }', { c: 'text' }, { c: 5 }],
  'unknown members': ['container c { leaf a; }', { c: { a: 1, z: 2 } }],
  'defaults in a container': ['container c { leaf a { default x; } }', { c: {} }],
  'defaults in an absent container': ['container c { container d { leaf a { default x; } } }', {}, { c: {} }],
  presence: ['container c { presence on; leaf a { mandatory true; } }', {}, { c: {} }, { c: { a: 1 } }],
  'mandatory in an absent container': ['container c { leaf a { mandatory true; } }', {}],
  'state in the data': ['container c { leaf a { config false; } }', { c: { a: 1 } }, { c: {} }],
  list: [
    `list l { ${KEYED} }`,
    { l: [{ k: 'a', v: '1' }] },
    { l: [{ k: 'a' }, { k: 'a' }] },
    { l: [{ k: 'a', v: 'x' }] },
  ],
  'absent list': [`list l { ${KEYED} }`, {}, { l: [] }],
  'list from an object': [`list l { ${KEYED} }`, { l: { k: 'a' } }],
  'entry without its key': [`list l { ${KEYED} }`, { l: [{ v: 1 }] }],
  'list without a key': ['list l { leaf v; }', { l: [{ v: 1 }, { v: 1 }] }],
  unique: [
    `list l { ${KEYED} unique v; }`,
    {
      l: [
        { k: 'a', v: 1 },
        { k: 'b', v: 1 },
      ],
    },
    { l: [{ k: 'a', v: 1 }] },
  ],
  'list counts': [
    'list l { leaf v; min-elements 1; max-elements 1; }',
    { l: [] },
    { l: [{ v: 1 }] },
    { l: [{ v: 1 }, { v: 2 }] },
  ],
  anydata: ['anydata a;', { a: { b: [1] } }],
  anyxml: ['container c { anyxml a; }', { c: { a: 'text' } }],
  choice: [CHOICE, { c: { a: 'x' } }, { c: { b: 'x' } }],
  'two cases': [CHOICE, { c: { a: 'x', b: 'x' } }],
  'default case': [
    'container c { choice h { default x; case x { leaf a { default 1; } } leaf b; } }',
    { c: {} },
    { c: { b: 1 } },
  ],
  'mandatory choice': ['container c { choice h { mandatory true; leaf a; leaf b; } }', { c: {} }],
  must: ['container c { leaf a { type uint8; must ". < 5"; } }', { c: { a: 1 } }, { c: { a: 9 } }],
  when: ['container c { leaf a; leaf b { when "../a = 1"; } }', { c: { a: 1, b: 1 } }, { c: { a: 2, b: 1 } }],
  leafref: [
    'container c { leaf a { type string; } leaf b { type leafref { path "../a"; } } }',
    { c: { a: 'x', b: 'x' } },
    { c: { a: 'x', b: 'y' } },
  ],
  uses: ['container c { grouping g { leaf a { type uint8; } } uses g; }', { c: { a: '1' } }, { c: { a: 'x' } }],
  refine: ['container c { grouping g { leaf a { type string; } } uses g { refine a { default x; } } }', { c: {} }],
  typedef: [
    'container c { typedef t { type uint8 { range 1..5; } } leaf a { type t; } }',
    { c: { a: 1 } },
    { c: { a: 6 } },
  ],
  'default of a typedef': ['container c { typedef t { type uint8; default 3; } leaf a { type t; } }', { c: {} }],
  module: [moduleOf('container c { leaf a; }'), { 'm:c': { a: 1 } }, {}],
  'bare top name': [moduleOf('container c { leaf a; }'), { c: { a: 1 } }],
  'qualified inner name': [moduleOf('container c { leaf a; }'), { 'm:c': { 'm:a': 1 } }],
  'module without a header': ['module m { leaf a; }', { 'm:a': 1 }],
  augment: [
    moduleOf('container c; augment "/c" { leaf a { type uint8; } }'),
    { 'm:c': { a: '1' } },
    { 'm:c': { a: 'x' } },
  ],
  'uses at the top': [moduleOf('grouping g { leaf a { type uint8; } } uses g;'), { 'm:a': '1' }],
  identityref: [moduleOf(IDENTITIES), { 'm:a': 'm:d' }, { 'm:a': 'nope' }],
  'bare identity': [moduleOf(IDENTITIES), { 'm:a': 'd' }, { 'm:a': 'mp:d' }],
  'identity of another base': [moduleOf(IDENTITIES), { 'm:a': 'z' }],
  'instance-identifier': [
    moduleOf('leaf a; leaf r { type instance-identifier; }'),
    { 'm:a': 1, 'm:r': '/m:a' },
    { 'm:r': '/m:z' },
  ],
  deviation: [moduleOf('leaf a { type string; } deviation /a { deviate replace { type uint8; } }'), { 'm:a': 'x' }],
};

module.exports = (Yang) =>
  Object.fromEntries(
    Object.entries(ROWS).map(([name, [schema, ...inputs]]) => [
      name,
      () => inputs.map((data) => attempt(() => json(Yang.parse(schema)(data)))),
    ]),
  );
