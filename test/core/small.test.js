// The browser's `yang-ts/core` beside `yang-ts/core/full`: it gives the same verdict, or a refusal that names that entry.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { moduleText } = require('../support/modules');

const sources = {
  m: moduleText(
    'm',
    `import ietf-inet-types { prefix inet; }
    identity kind; identity wire { base kind; }
    container c {
      must "count(host) < 3";
      list host { key name; unique ip; leaf name { type string { pattern '\\p{Ll}+'; } } leaf ip { type inet:ip-address; } }
      leaf main { type leafref { path "../host/name"; } }
      leaf port { when "../main"; type union { type uint8; type enumeration { enum any; } } default 80; }
      leaf kind { type identityref { base kind; } }
      leaf old { status obsolete; type string; }
      leaf gone { type string; }
      leaf up { config false; type boolean; }
    }
    deviation /c/gone { deviate not-supported; }
    rpc ping { output { leaf ms { type uint8; } } }
    notification lost;`,
  ),
  'ietf-restconf': moduleText('ietf-restconf', 'extension yang-data { argument name; }'),
  'ietf-complex-types': moduleText('ietf-complex-types', 'extension complex-type { argument name; }'),
  'ietf-yang-library': moduleText('ietf-yang-library', ''),
  report: moduleText('report', 'import ietf-restconf { prefix rc; } rc:yang-data r { container r; }'),
  complex: moduleText(
    'complex',
    'import ietf-complex-types { prefix ct; } ct:complex-type t { leaf a { type string; } }',
  ),
  greek: moduleText('greek', "leaf a { type string { pattern '\\p{IsGreek}+'; } }"),
  importer: moduleText('importer', 'import greek { prefix g; }'),
  broken: moduleText('broken', 'leaf a { type nothing; } leaf b { type uint8; default 300; }'),
};

const verdictOf = ({ code, tag, appTag, path, line, column }) => ({ code, tag, appTag, path, line, column });

/** What an action gives or throws with the small build, and with the full one. */
async function withBoth(strict, action) {
  const builds = [await import('../../dist/yang-core.mjs'), await import('../../dist/yang-core-full.mjs')];
  return builds.map(({ Registry, YangError }) => {
    try {
      const registry = new Registry({ sources, strict });
      registry.import('m');
      return { value: action(registry) };
    } catch (error) {
      assert.ok(error instanceof YangError, error.stack);
      return { faults: error.errors.map(verdictOf), message: error.message };
    }
  });
}

const host = (name, ip) => ({ name, ip });

for (const strict of [true, false]) {
  const dialect = strict ? 'strictly' : 'by default';

  for (const [behaviour, faults, data, options] of [
    ['valid data', 0, { 'm:c': { host: [host('a', '2001:DB8::1')], main: 'a', port: 'any', kind: 'm:wire' } }],
    ['bad values', 4, { 'm:c': { host: [host('a', 'x'), host('B', '::1')], kind: 'wired', old: [] } }],
    ['a bad value of a union', 1, { 'm:c': { host: [host('a')], main: 'a', port: 'all' } }],
    ['must, unique and leafref', 3, { 'm:c': { host: [host('a', '::1'), host('b', '::1'), host('c')], main: 'z' } }],
    ['a misspelt top node', 1, { 'm:cc': {} }, { unknown: 'error' }],
    ['a node that is not supported', 1, { 'm:c': { gone: 'a' } }, { unknown: 'error' }],
    ['dropped and obsolete nodes', 0, { 'm:c': { old: 'a', other: 1 } }, { unknown: 'drop' }],
    ['partial data', 0, { 'm:c': { main: 'z', up: true } }, { partial: true, content: 'all' }],
    ['a wrapper', 1, { data: { 'm:c': { port: 1 } } }],
    ['a fragment that is said to be whole', 1, { 'm:host': [] }, { at: '/', unknown: 'error' }],
  ]) {
    test(`the small build agrees on ${behaviour}, ${dialect}`, async () => {
      const text = JSON.stringify(data, null, 1);
      const checked = await withBoth(strict, (registry) => registry.check(JSON.parse(text), options).map(verdictOf));
      assert.deepEqual(checked[0], checked[1]);
      assert.equal(checked[0].value.length, faults);
      const [small, full] = await withBoth(strict, (registry) => {
        const document = registry.decode(text, options);
        return [document.encode({ defaults: 'all' }), document.toJSON(), document.warnings.map(verdictOf)];
      });
      assert.deepEqual([small.value, small.faults], [full.value, full.faults]);
      assert.equal(small.faults?.length ?? 0, faults);
    });
  }

  test(`the small build agrees on an invalid module, ${dialect}`, async () => {
    const [small, full] = await withBoth(strict, (registry) => registry.import('broken'));
    assert.deepEqual(small.faults, full.faults);
    assert.equal(small.faults[0].code, 'unknown-typedef');
  });

  const reading = (data, options) => [
    (registry) => registry.check(data, options),
    (registry) => registry.decode(JSON.stringify(data), options),
  ];
  const importing = (name) => [(registry) => registry.import(name)];

  for (const [feature, actions] of [
    ['a fragment at its place', reading({ 'm:main': 'a' }, { at: '/m:c' })],
    ['a fragment whose place is inferred', reading({ 'm:host': [{ name: 'a' }] })],
    ['a fragment that could be dropped', reading({ 'm:host': [{ name: 'a' }] }, { unknown: 'drop' })],
    ['a request', reading({ 'm:ping': {} }, { content: 'rpc' })],
    ['a reply', reading({ 'm:ms': 1 }, { operation: '/m:ping' })],
    ['a notification', reading({ 'm:lost': {} }, { content: 'notification' })],
    ["a device's errors", reading({ 'ietf-restconf:errors': { error: [{ 'error-tag': 'in-use' }] } })],
    ['metadata', reading({ 'm:c': { old: 'a', '@old': { 'ietf-netconf-with-defaults:default': true } } })],
    ['a structure', [...importing('report'), ...reading({}, { structure: 'report:r' })]],
    ['a set', importing(['m'])],
    ['lenient modules', [({ constructor: Registry }) => new Registry({ lenientModules: true })]],
    ['a complex type', importing('complex')],
    [
      'a grouping that uses itself',
      [
        ({ constructor: Registry }) =>
          new Registry().parse(moduleText('r', 'grouping g { container c { when 1; uses g; } }')),
      ],
    ],
    [
      'a module in Windows-1252',
      [(registry) => registry.parse(Buffer.from(moduleText('w', 'description "é";'), 'latin1'))],
    ],
    ['a Unicode block', [...importing('greek'), ...importing('importer')]],
    ["yang-parser's tree", [(registry) => registry.parse({ kw: 'module', arg: 'x' })]],
    ['the YANG library', [(registry) => registry.library(), (one) => [one.import('ietf-yang-library'), one.check({})]]],
  ]) {
    test(`the small build refuses ${feature}, and names the entry that has it, ${dialect}`, async () => {
      for (const action of actions) {
        const [small, full] = await withBoth(strict, action);
        assert.equal(small.faults?.[0].code, 'needs-full-core');
        assert.match(small.message, /Import Registry from "yang-ts\/core\/full"/);
        assert.notEqual(full.faults?.[0].code, 'needs-full-core');
      }
    });
  }
}

test('the small build still says what it found and what it expected', async () => {
  const data = { 'm:c': { host: [host('a', 'x')], port: 'all', mian: 'a' } };
  const [{ value }] = await withBoth(true, (registry) => registry.check(data).map(({ message }) => message));
  assert.match(value[0], /Found "x"\. Expected a valid ietf-inet-types:ip-address\./);
  assert.match(value[1], /Found "all"\. Expected a valid uint8 or enumeration\./);
  assert.match(value[2], /Did you mean "main"\?/);
});
