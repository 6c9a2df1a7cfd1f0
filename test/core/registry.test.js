const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { test } = require('node:test');
const full = require('yang-ts');
const core = require('yang-ts/core');
const { moduleText } = require('../support/modules');

const sources = {
  'ietf-restconf': moduleText('ietf-restconf', 'extension yang-data { argument name; }'),
  m: moduleText(
    'm',
    `import ietf-inet-types { prefix inet; } import ietf-restconf { prefix rc; }
    feature extra;
    container c {
      must "count(host) < 3";
      list host { key name; unique ip; leaf name { type string; } leaf ip { type inet:ipv4-address; } }
      leaf main { type leafref { path "../host/name"; } }
      leaf port { when "../main"; type uint8; default 80; }
      leaf more { if-feature extra; type int64; }
      leaf-list tag { type string; }
      leaf up { config false; type boolean; default true; }
      anydata blob;
    }
    rpc ping { input { leaf to { type leafref { path "/c/host/name"; } } } output { leaf ms { type uint8; } } }
    notification lost { leaf name { type string; mandatory true; } }
    rc:yang-data report { container summary { leaf total { type uint8; } } }`,
  ),
  broken: moduleText('broken', 'leaf a { type nothing; } leaf b { type uint8; default 300; }'),
  lax: moduleText('lax', 'leaf a { type int8 { range "01"; } }'),
};
const host = (name, ip) => ({ name, ...(ip && { ip }) });
const valid = { 'm:c': { host: [host('a', '10.0.0.1')], main: 'a', tag: ['x'], blob: { deep: [1] } } };

const faultOf = ({ code, tag, path, message, file, line, column }) => ({
  code,
  tag,
  path,
  message,
  file,
  line,
  column,
});

function outcomeOf(action) {
  try {
    return { value: action() };
  } catch (error) {
    assert.ok(error instanceof full.YangError, error.stack);
    return { faults: error.errors.map(faultOf) };
  }
}

/** Does the same with a registry of each kind, asserts that the outcomes are the same, and gives that outcome. */
function withBoth(options, action) {
  const [ofCore, ofFull] = [core, full].map(({ Registry }) =>
    outcomeOf(() => {
      const registry = new Registry({ sources, ...options });
      registry.import('m');
      return action(registry);
    }),
  );
  assert.deepEqual(ofCore, ofFull);
  return ofCore;
}

const ENCODINGS = [{}, { format: 'xml', space: 2 }, { defaults: 'all' }, { defaults: 'trim' }, { content: 'all' }];
const outputsOf = (document) => [document.toJSON(), ...ENCODINGS.map((options) => document.encode(options))];

for (const strict of [true, false]) {
  for (const [behaviour, faults, data, options] of [
    ['valid data', 0, valid],
    ['no data', 0, {}],
    ['a bad value and an unknown member', strict ? 2 : 1, { 'm:c': { host: [host('a', 'x')], mian: 'a' } }],
    [
      'must, unique and leafref',
      3,
      { 'm:c': { host: ['a', 'b'].map((n) => host(n, '1.1.1.1')).concat(host('c')), main: 'z' } },
    ],
    ['a false when', 1, { 'm:c': { port: 1 } }],
    ['a feature that is off', 1, { 'm:c': { more: '1' } }],
    ['state among configuration', 1, { 'm:c': { up: false } }],
    ['forced state', 0, { 'm:c': { up: false } }, { force: true }],
    ['state where it belongs', 0, { 'm:c': { up: false } }, { content: 'all' }],
    ['a reply', 0, { 'm:ping': { ms: 3 } }, { content: 'reply' }],
    ['a notification without its mandatory leaf', 1, { 'm:lost': {} }, { content: 'notification' }],
    ['a yang-data that its top node shows', 0, { 'm:summary': { total: 1 } }],
    ['a yang-data that is named', 1, { 'm:summary': { total: 300 } }, { structure: 'm:report' }],
    [
      'more faults than the limit',
      2,
      { 'm:c': { host: ['a', 'b', 'c'].map((name) => host(name, 'x')) } },
      { limits: { errors: 1 } },
    ],
  ]) {
    test(`both registries agree on ${behaviour}, ${strict ? 'strictly' : 'by default'}`, () => {
      const settings = { strict, features: { m: [] } };
      const checked = withBoth(settings, (registry) => registry.check(data, options).map(faultOf));
      assert.equal(checked.value.length, faults);
      const text = JSON.stringify(data, null, 1);
      const decoded = withBoth(settings, (registry) => outputsOf(registry.decode(text, { ...options, file: 'a' })));
      assert.equal(decoded.faults?.length ?? 0, faults);
      if (faults > 0) return;
      const xml = Buffer.from(decoded.value[2]);
      assert.ok(withBoth(settings, (registry) => outputsOf(registry.decode(xml, { ...options, format: 'xml' }))).value);
    });
  }
}

for (const [behaviour, code, action] of [
  ['a missing module', 'module-not-found', (registry) => registry.import('nowhere')],
  ['an invalid module', 'unknown-typedef', (registry) => registry.import('broken')],
  ['module text that is cut off', 'syntax', (registry) => registry.parse('module x {', { file: 'x.yang' })],
  ['a bad content', 'bad-option', (registry) => registry.check({}, { content: 'state' })],
  ['a bad format', 'bad-option', (registry) => registry.decode('{}').encode({ format: 'yaml' })],
  ['an unknown structure', 'bad-option', (registry) => registry.decode('{}', { structure: 'm:none' })],
  ['an unknown option', 'bad-option', ({ constructor: Registry }) => new Registry({ stirct: true })],
]) {
  test(`both registries refuse ${behaviour} alike`, () => assert.equal(withBoth({}, action).faults[0].code, code));
}

test('both registries describe their modules alike', () => {
  const { value } = withBoth({ limits: { errors: 7 } }, (registry) => {
    registry.parse(sources.lax);
    return [
      registry.warnings.map(faultOf),
      registry.limits,
      registry.strict,
      registry.paths('m'),
      registry.library(2019),
    ];
  });
  assert.equal(value[0].length, 1);
});

test('both registries fill in the YANG library that they implement', () => {
  const { value } = withBoth({ strict: true }, (registry) => {
    registry.import('ietf-yang-library');
    assert.deepEqual(registry.check({}, { content: 'all' }), []);
    return outputsOf(registry.decode('{}', { content: 'all' }));
  });
  assert.match(value[1], /module-set-id/);
});

test('an operation is checked against a document, which stays as it was', () => {
  const { value } = withBoth({ strict: true }, (registry) => {
    const datastore = registry.decode(JSON.stringify(valid));
    const before = datastore.encode();
    const faults = ['a', 'b'].map((to) => registry.check({ 'm:ping': { to } }, { content: 'rpc', datastore }).length);
    return [...faults, datastore.encode() === before];
  });
  assert.deepEqual(value, [0, 1, true]);
  assert.throws(() => new core.Registry().check({}, { datastore: {} }), { code: 'bad-option' });
});

test('a document cannot be changed, even through its plain copy or a later import', () => {
  const registry = new core.Registry({ sources, strict: true });
  registry.import('m');
  const document = registry.decode(JSON.stringify(valid));
  const before = document.encode();
  const copy = document.toJSON()['m:c'];
  copy.tag.push('y');
  copy.host[0].name = 'b';
  copy.blob.deep.push(2);
  registry.parse(moduleText('less', 'import m { prefix m; } deviation /m:c/m:tag { deviate not-supported; }'));
  assert.ok(Object.isFrozen(document));
  assert.equal(document.encode(), before);
  assert.equal(registry.check(valid).length, 1);
});

test('modules come from folders, files and fetch', async (t) => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'yang-ts-core-'));
  t.after(() => fs.rmSync(folder, { recursive: true }));
  const textOf = (name) => moduleText(name, 'leaf x { type int8; }');
  for (const name of ['a', 'b']) fs.writeFileSync(path.join(folder, `${name}.yang`), textOf(name));
  const registry = new core.Registry({ search: folder, fetch: (name) => (name === 'c' ? textOf(name) : undefined) });
  registry.import('a');
  registry.import(path.join(folder, 'b.yang'));
  await registry.load('c');
  await assert.rejects(registry.load('d'), { code: 'module-not-found' });
  assert.deepEqual(registry.check({ 'a:x': 1, 'b:x': 2, 'c:x': 3 }), []);
});
