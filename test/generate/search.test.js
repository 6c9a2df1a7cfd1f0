const assert = require('node:assert/strict');
const { test } = require('node:test');
const { search } = require('yang-ts/generate');
const { registryOf } = require('../support/modules');

const leaf = (name, more = '') => `leaf ${name} { type string; ${more} }`;
const pathsOf = (registry, words, options) => search(registry, words, options).matches.map(({ path }) => path);

for (const [behaviour, body, words, paths] of [
  [
    'ranks a name, a part of a name, a type and a description in that order',
    `typedef mtu { type uint16; } ${leaf('a', 'description "The MTU.";')} leaf b { type mtu; } ${leaf('ip-mtu')}
     ${leaf('other')} ${leaf('mtu')}`,
    'Mtu',
    ['/m:mtu', '/m:ip-mtu', '/m:b', '/m:a'],
  ],
  [
    'finds a name that several words spell',
    `${leaf('time-to-hold')} ${leaf('holdtime')} ${leaf('hold')}`,
    'hold time',
    ['/m:holdtime', '/m:time-to-hold'],
  ],
  [
    'narrows by the names above, and writes each key',
    `container x { ${leaf('mtu')} } list port { key "a b"; ${leaf('a')} ${leaf('b')} ${leaf('mtu')} }`,
    'port mtu',
    ['/m:port[a=*][b=*]/mtu'],
  ],
  ['leaves out what only lies below a match', `container port { ${leaf('a')} }`, 'port', ['/m:port']],
  [
    'puts what is deeper, state or deprecated later',
    `container old { status deprecated; ${leaf('x', 'status deprecated;')} } container a { container b { ${leaf('x')} } }
     container state { config false; ${leaf('x')} } container config { ${leaf('x')} }`,
    'x',
    ['/m:config/x', '/m:a/b/x', '/m:state/x', '/m:old/x'],
  ],
  [
    'looks in operations and notifications',
    `rpc r { input { ${leaf('x')} } output { ${leaf('x')} } } notification n { ${leaf('x')} }`,
    'x',
    ['/m:n/x', '/m:r/input/x', '/m:r/output/x'],
  ],
  ['passes over choices and cases', `choice x { case xs { ${leaf('x1')} } ${leaf('x2')} }`, 'x', ['/m:x1', '/m:x2']],
  [
    'knows a type by its members, enums, identities and target',
    `identity base; identity up { base base; } leaf a { type identityref { base base; } } leaf b { type leafref { path /c; } }
     leaf c { type union { type int8; type enumeration { enum up; } } } ${leaf('d')}`,
    'up',
    ['/m:a', '/m:b', '/m:c'],
  ],
  ['needs the start of a word in a description', leaf('a', 'description "Supports it.";'), 'port', []],
  ['takes signs as they are', `${leaf('a', 'description "For C++ (only).";')} ${leaf('cc')}`, 'c++ (only', ['/m:a']],
  [
    'takes a pasted path',
    `list port { key id; ${leaf('id')} ${leaf('mtu')} }`,
    "/mp:port[id='1/1']/mp:mtu",
    ['/m:port[id=*]/mtu'],
  ],
  [
    'tells the uses of a grouping apart',
    `grouping g { ${leaf('x')} } container a { uses g; } container b { uses g { refine x { description "Special."; } } }`,
    'special',
    ['/m:b/x'],
  ],
  ['finds nothing for no words', leaf('a'), ' ', []],
]) {
  test(`search ${behaviour}`, () => assert.deepEqual(pathsOf(registryOf({ m: body }), words), paths));
}

test('search keeps the best however late they come, and counts all', () => {
  const many = Array.from({ length: 50 }, (_, index) => leaf(`x-${index + 10}`)).join(' ');
  const registry = registryOf({ m: `${many} ${leaf('x')}` });
  assert.deepEqual(pathsOf(registry, 'x', { max: 3 }), ['/m:x', '/m:x-10', '/m:x-11']);
  assert.equal(search(registry, 'x', { max: 3 }).total, 51);
  assert.equal(pathsOf(registry, 'x').length, 20);
  assert.equal(pathsOf(registry, 'x', { max: Infinity }).length, 51);
});

test('search covers the modules that are named, without the nodes of features that are off', () => {
  const registry = registryOf(
    {
      m: `container c { ${leaf('x')} }`,
      n: `import m { prefix m; } feature f; typedef t { type int8; }
          augment /m:c { leaf x { type t; config false; description "Mine."; } ${leaf('x2', 'if-feature f;')} }`,
    },
    { features: { n: [] } },
  );
  assert.deepEqual(search(registry, 'x', { modules: 'n' }).matches, [
    { path: '/m:c/n:x', kind: 'leaf', access: 'ro', type: 'int8', typedef: 'n:t', description: 'Mine.' },
  ]);
  assert.deepEqual(pathsOf(registry, 'x', { modules: ['m'] }), ['/m:c/x', '/m:c/n:x']);
});

test('search refuses bad arguments', () => {
  const registry = registryOf({ m: leaf('a') });
  for (const args of [[7], ['a', { max: 0 }], ['a', { max: 1.5 }], ['a', { modules: 'z' }], ['a', { limit: 1 }]])
    assert.throws(() => search(registry, ...args), { code: 'bad-option' });
});
