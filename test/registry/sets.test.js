const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const core = require('yang-ts/core');
const { folderWith } = require('../support/files');

const mod = (name, body) => `module ${name} { yang-version 1.1; namespace "urn:${name}"; prefix ${name}; ${body} }`;
const codesOf = (errors) => errors.map(({ code }) => code);

function orders(items) {
  if (items.length <= 1) return [items];
  return items.flatMap((item, index) => orders(items.toSpliced(index, 1)).map((rest) => [item, ...rest]));
}

function loaded(sources, names = Object.keys(sources), options = {}) {
  const registry = new Registry({ strict: true, sources, ...options });
  registry.import(names);
  return registry;
}

const deviator = (name, deviate) => mod(name, `import fan { prefix f; } deviation /f:speed { ${deviate} }`);

for (const [what, speed, first, second, expected] of [
  ['replaces what another adds', '', 'deviate replace { default 5; }', 'deviate add { default 2; }', 5],
  ['adds what another deletes', 'default 1;', 'deviate add { default 5; }', 'deviate delete { default 1; }', 5],
  ['deletes what another adds', '', 'deviate delete { default 2; }', 'deviate add { default 2; }', undefined],
  [
    'replaces what another replaces',
    'default 1;',
    'deviate replace { default 2; }',
    'deviate replace { default 5; }',
    5,
  ],
]) {
  test(`a set in which one deviation ${what} gives one schema in every order`, () => {
    const sources = {
      fan: mod('fan', `leaf speed { type uint8; ${speed} }`),
      a: deviator('a', first),
      b: deviator('b', second),
    };
    for (const names of orders(Object.keys(sources))) {
      const data = JSON.parse(loaded(sources, names).eval({}).encode({ defaults: 'all' }));
      assert.equal(data['fan:speed'], expected, names.join());
    }
  });
}

const units = {
  'units@2020-01-01': mod('units', 'revision 2020-01-01; typedef level { type uint8 { range 1..5; } }'),
  'units@2021-01-01': mod('units', 'revision 2021-01-01; typedef level { type uint8 { range 1..9; } }'),
  dated: mod('dated', 'import units { prefix u; revision-date 2020-01-01; } leaf level { type u:level; }'),
  undated: mod('undated', 'import units { prefix u; } leaf level { type u:level; }'),
};
const refusedAt = (registry) => registry.check({ 'dated:level': 9, 'undated:level': 9 }).map(({ path }) => path);

test('an import without a date takes the newest revision, whoever pinned another', () => {
  for (const names of orders(['dated', 'undated', 'units'])) {
    assert.deepEqual(refusedAt(loaded(units, names)), ['/dated:level']);
    const oneByOne = new Registry({ strict: true, sources: units });
    for (const name of names) oneByOne.import(name);
    assert.deepEqual(refusedAt(oneByOne), ['/dated:level'], names.join());
  }
});

test('an import without a date takes the revision that the set implements', () => {
  assert.equal(refusedAt(loaded(units, ['undated', 'dated', 'units', 'units@2020-01-01'])).length, 2);
});

test('a folder stands for its modules, of which the newest revision is implemented', (t) => {
  const files = Object.fromEntries(Object.entries(units).map(([name, text]) => [`deep/${name}.yang`, text]));
  const folder = folderWith(t, {
    ...files,
    'whole.yang': mod('whole', 'include part;'),
    'parts/other-name.yang':
      'submodule part { yang-version 1.1; belongs-to whole { prefix w; } leaf x { type int8; } }',
  });
  const registry = new Registry({ strict: true });
  assert.deepEqual(
    registry.import(folder).map(({ tag }) => tag),
    ['dated', 'undated', 'units', 'whole'],
  );
  assert.deepEqual(refusedAt(registry), ['/dated:level']);
  assert.deepEqual(registry.check({ 'whole:x': 1 }), []);
});

test('a set with a fault changes nothing, and a missing import is one fault however many need it', () => {
  const needy = (name) => mod(name, 'import gone { prefix g; } leaf x { type g:t; } leaf y { type g:t; }');
  const sources = {
    a: needy('a'),
    b: needy('b'),
    c: mod('c', 'import a { prefix a; }'),
    d: mod('d', 'leaf z { type int8; }'),
  };
  const registry = new Registry({ strict: true, sources });
  assert.throws(
    () => registry.import(['a', 'b', 'c', 'd']),
    (error) => {
      assert.deepEqual(codesOf(error.errors), ['module-not-found']);
      return true;
    },
  );
  assert.deepEqual(registry.paths(), []);
});

test('the core entry and load take sets too', async () => {
  const registry = new core.Registry({
    strict: true,
    fetch: (name, revision) => units[`${name}@${revision ?? '2021-01-01'}`] ?? units[name],
  });
  await registry.load(['undated', 'dated']);
  assert.deepEqual(refusedAt(registry), ['/dated:level']);
});

for (const [what, body, code] of [
  ['augments a node that is not there', 'augment /t:top/t:deep/t:gone { leaf x { type int8; } }', 'unknown-node'],
  ['adds a mandatory leaf', 'augment /t:top/t:deep { leaf x { type int8; mandatory true; } }', 'invalid-augment'],
  ['takes away the target of a leafref', 'deviation /t:top/t:deep/t:id { deviate not-supported; }', 'invalid-leafref'],
  ['takes away a choice with that target', 'deviation /t:top/t:how { deviate not-supported; }', 'invalid-leafref'],
  [
    'gives a type that refuses the default',
    'deviation /t:far/t:size { deviate replace { type boolean; } }',
    'invalid-default',
  ],
  [
    'deviates below a node that it takes away',
    'deviation /t:far { deviate not-supported; } deviation /t:far/t:no { deviate not-supported; }',
    'unknown-node',
  ],
]) {
  test(`a module that ${what} is refused when it is imported after its target`, () => {
    const trunk = mod(
      'trunk',
      `container top { container deep { leaf id { type int8; } } choice how { leaf way { type int8; } } }
       container far { leaf size { type int8; default 1; }
         leaf to-id { type leafref { path /top/deep/id; } } leaf to-way { type leafref { path /top/way; } } }`,
    );
    const registry = loaded({ trunk, twig: mod('twig', `import trunk { prefix t; } ${body}`) }, ['trunk']);
    assert.throws(() => registry.import('twig'), { code });
  });
}

test('a <hello> gives modules, revisions, features and deviations, with or without its envelope', () => {
  const sources = {
    ...units,
    fan: mod(
      'fan',
      'feature a; feature b; leaf a { if-feature a; type int8; } leaf b { if-feature b; type int8; } leaf speed { type int8; }',
    ),
    slow: deviator('slow', 'deviate not-supported;'),
  };
  const capabilities = `<capability>urn:ietf:params:netconf:base:1.1</capability>
    <capability>
      urn:fan?module=fan&amp;features=a&amp;deviations=slow
    </capability>
    <capability>urn:units?module=units&amp;revision=2020-01-01</capability>
    <capability>urn:undated?module=undated</capability>`;
  const base = 'xmlns="urn:ietf:params:xml:ns:netconf:base:1.0"';
  for (const text of [
    `<hello ${base}><capabilities>${capabilities}</capabilities><session-id>4</session-id></hello>`,
    `\n<?xml version="1.0"?><hello ${base}><capabilities>${capabilities}</capabilities></hello>]]>]]>\n`,
    `<capabilities>${capabilities}</capabilities>`,
    `<rpc-reply ${base}><data><netconf-state xmlns="urn:ietf:params:xml:ns:yang:ietf-netconf-monitoring">
       <capabilities>${capabilities}</capabilities></netconf-state></data></rpc-reply>`,
  ]) {
    const faults = Registry.fromLibrary(text, { strict: true, sources }).check({
      'fan:a': 1,
      'fan:b': 1,
      'fan:speed': 1,
      'undated:level': 9,
    });
    assert.deepEqual(
      faults.map(({ path }) => path),
      ['/fan:b', '/fan:speed', '/undated:level'],
    );
    assert.match(faults[1].message, /A deviation at slow:1 says that this node is not supported/);
  }
});
