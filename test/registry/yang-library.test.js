const assert = require('node:assert/strict');
const { test } = require('node:test');
const Yang = require('yang-ts');
const { moduleText } = require('../support/modules');

const { Registry, YangError } = Yang;
const STATE = 'ietf-yang-library:modules-state';
const LIBRARY = 'ietf-yang-library:yang-library';
const NAMESPACE = 'urn:ietf:params:xml:ns:yang:ietf-yang-library';
const [OLD, NEW] = ['2020-01-01', '2021-01-01'];

const part = (revision, leaf) =>
  `submodule part { yang-version 1.1; belongs-to box { prefix b; } revision ${revision};
    feature lid; leaf ${leaf} { type string; } }`;
const units = (revision, range, more = '') =>
  moduleText('units', `revision ${revision}; ${more} typedef size { type uint8 { range ${range}; } }`);
const sources = {
  [`units@${OLD}`]: units(OLD, '1..5', 'feature metric; leaf system { type string; }'),
  [`units@${NEW}`]: units(NEW, '1..9', 'feature metric; feature exact; leaf system { type string; }'),
  [`part@${OLD}`]: part(OLD, 'hinge'),
  [`part@${NEW}`]: part(NEW, 'latch'),
  box: moduleText(
    'box',
    `import units { prefix u; } include part; revision ${OLD}; feature paint; feature gloss { if-feature paint; }
    container box { leaf size { type u:size; } leaf colour { if-feature paint; type string; } leaf label { type string; } }`,
  ),
  antique: moduleText('antique', `import units { prefix u; revision-date ${OLD}; } leaf size { type u:size; }`),
  plain: moduleText('plain', 'import box { prefix b; } deviation /b:box/b:label { deviate not-supported; }'),
};
const options = { strict: true, sources };

function registryOf(names, more) {
  const registry = new Registry({ ...options, ...more });
  for (const name of names) registry.import(name);
  return registry;
}

const entry = (name, revision, type, more) => ({
  name,
  revision,
  namespace: `urn:${name}`,
  'conformance-type': type,
  ...more,
});
const stateOf = (...module) => ({ [STATE]: { 'module-set-id': 'device', module } });
const accepts = (registry, data) => registry.check(data).length === 0;
const plain = (data) => JSON.parse(JSON.stringify(data));

test('the 2016 form lists modules, submodules, features and deviations', () => {
  const data = registryOf(['plain'], { features: { box: ['lid', 'gloss'], units: [] } }).library();
  assert.deepEqual(Object.keys(data), [STATE]);
  assert.deepEqual(data[STATE].module, [
    entry('box', OLD, 'implement', {
      feature: ['lid'],
      deviation: [{ name: 'plain', revision: '' }],
      submodule: [{ name: 'part', revision: NEW }],
    }),
    entry('plain', '', 'implement'),
    entry('units', NEW, 'import'),
  ]);
});

test('the 2019 form has one module set', () => {
  assert.deepEqual(registryOf(['plain'], { features: { box: ['paint'] } }).library(2019)[LIBRARY]['module-set'], [
    {
      name: 'complete',
      module: [
        {
          name: 'box',
          revision: OLD,
          namespace: 'urn:box',
          submodule: [{ name: 'part', revision: NEW }],
          feature: ['paint'],
          deviation: ['plain'],
        },
        { name: 'plain', namespace: 'urn:plain' },
      ],
      'import-only-module': [{ name: 'units', revision: NEW, namespace: 'urn:units' }],
    },
  ]);
});

test('the form is chosen by a date or a year, alone or as an option', () => {
  const registry = registryOf(['box']);
  for (const revision of [2016, '2016', '2016-06-21', 2019, '2019', '2019-01-04']) {
    for (const choice of [revision, { revision }])
      assert.equal(LIBRARY in registry.library(choice), `${revision}`.startsWith('2019'));
  }
  for (const choice of [2017, { revision: true }, { form: 2019 }])
    assert.throws(() => registry.library(choice), { code: 'bad-option' });
});

test('the id follows the content, and not the order of loading', () => {
  const idOf = (...args) => registryOf(...args).library()[STATE]['module-set-id'];
  assert.equal(idOf(['box', 'plain']), idOf(['plain', 'box']));
  assert.equal(new Set([idOf(['box']), idOf(['plain']), idOf(['box'], { features: { box: [] } })]).size, 3);
});

test('a store reports its registry, except in configuration', () => {
  const registry = registryOf(['ietf-yang-library', 'plain']);
  const store = registry.eval({});
  assert.deepEqual(plain(store.get('/modules-state')), registry.library()[STATE]);
  assert.equal(store.get("/modules-state/module[name='units']/conformance-type"), 'import');
  assert.deepEqual(JSON.parse(store.encode({ content: 'all' })), registry.library());
  assert.deepEqual([store.encode(), store.encode({ content: 'config', defaults: 'all' })], ['{}', '{}']);
  assert.deepEqual(registry.check({}, { content: 'all' }), []);
});

test("a device's own data is kept, and checked", () => {
  const registry = registryOf(['ietf-yang-library']);
  const data = stateOf(entry('other', OLD, 'implement'));
  const all = { content: 'all' };
  const xml = registry.eval(data, all).encode({ format: 'xml' });
  for (const store of [registry.decode(JSON.stringify(data), all), registry.decode(xml, { ...all, format: 'xml' })]) {
    assert.deepEqual(JSON.parse(store.encode()), data);
    assert.equal(store.get('/modules-state/module-set-id'), 'device');
  }
  for (const state of [{}, { module: data[STATE].module }]) {
    assert.throws(() => registry.eval({ [STATE]: state }, all), { path: `/${STATE}/module-set-id` });
    assert.throws(() => registry.decode(JSON.stringify({ [STATE]: state }), all), { path: `/${STATE}/module-set-id` });
  }
});

test("a user's binding takes the place of the node that it binds", () => {
  const registry = new Registry({ strict: true });
  const library = registry.import('ietf-yang-library').bind({ '/modules-state/module-set-id': () => 'leaf' });
  const read = () => JSON.parse(registry.eval({}).encode({ content: 'all' }))[STATE];
  assert.deepEqual(read(), { ...registry.library()[STATE], 'module-set-id': 'leaf' });
  library.bind({ '/modules-state/module-set-id': null, '/modules-state': () => ({ 'module-set-id': 'whole' }) });
  assert.deepEqual(read(), { 'module-set-id': 'whole' });
});

test('the report leaves out what a deviation removes from the library itself', () => {
  const registry = registryOf(['box']);
  const deviation = 'deviation /l:modules-state/l:module/l:feature { deviate not-supported; }';
  registry.parse(moduleText('terse', `import ietf-yang-library { prefix l; } ${deviation}`));
  assert.equal(registry.eval({}).evaluate('count(//module)'), 6);
  assert.equal(registry.eval({}).evaluate('count(//feature)'), 0);
});

test('the default registry reports what it holds at the time of reading', (t) => {
  t.after(Yang.clear);
  const model = Yang.import('ietf-yang-library')({});
  const listed = () => plain(model.get('/modules-state')).module;
  assert.deepEqual(
    listed().map((module) => [module.name, module['conformance-type']]),
    [
      ['ietf-inet-types', 'import'],
      ['ietf-yang-library', 'implement'],
      ['ietf-yang-types', 'import'],
    ],
  );
  Yang.use(Yang(moduleText('lamp', 'feature dim; feature blink;')).bind({ 'feature(dim)': {} }));
  assert.deepEqual(listed().at(-1), entry('lamp', '', 'implement', { feature: ['dim'] }));
});

for (const [behaviour, names, more] of [
  ['no modules', []],
  ['a deviation and chosen features', ['plain'], { features: { box: ['lid'], units: ['exact'] } }],
  ['an older revision', [`units@${OLD}`, 'box']],
  ['two revisions of an import', ['box', 'antique']],
  ['one revision implemented and another imported', ['units', 'antique']],
  ['the library itself', ['ietf-yang-library', 'box']],
]) {
  for (const revision of [2016, 2019]) {
    test(`a registry with ${behaviour} survives the ${revision} form`, () => {
      const registry = registryOf(names, more);
      const data = registry.library(revision);
      for (const given of [data, JSON.stringify(data), { 'ietf-restconf:data': data }]) {
        const copy = Registry.fromLibrary(given, options);
        assert.deepEqual(copy.library(revision), data);
        assert.deepEqual(
          new Set(copy.paths().map(({ path }) => path)),
          new Set(registry.paths().map(({ path }) => path)),
        );
      }
    });
  }
}

test('a revision that is no date is reported as none', () => {
  const lax = { sources: { draft: moduleText('draft', 'revision some-day;') } };
  const registry = new Registry(lax);
  registry.import('draft');
  assert.deepEqual(registry.library()[STATE].module, [entry('draft', '', 'implement')]);
  assert.deepEqual(Registry.fromLibrary(registry.library(), lax).library(), registry.library());
});

const device = stateOf(
  entry('box', OLD, 'implement', {
    deviation: [{ name: 'plain', revision: '' }],
    submodule: [{ name: 'part', revision: OLD }],
  }),
  entry('units', OLD, 'import'),
);

for (const [behaviour, data, isValid] of [
  ['takes a value of the listed revision of an import', { 'box:box': { size: 5 } }, true],
  ['refuses a value of a newer revision', { 'box:box': { size: 6 } }, false],
  ['has the listed revision of a submodule', { 'box:hinge': 'a' }, true],
  ['lacks the newer revision of a submodule', { 'box:latch': 'a' }, false],
  ['does not implement an import', { 'units:system': 'a' }, false],
  ['turns off a feature that is not listed', { 'box:box': { colour: 'red' } }, false],
  ['applies a deviation', { 'box:box': { label: 'a' } }, false],
]) {
  test(`a device's registry ${behaviour}`, () =>
    assert.equal(accepts(Registry.fromLibrary(device, options), data), isValid));
}

test('an import with no revision means the implemented one, or else the newest listed (RFC 7950 5.6.5)', () => {
  for (const [type, isValid] of [
    ['import', true],
    ['implement', false],
  ]) {
    const users = [entry('antique', '', 'implement'), entry('box', OLD, 'implement')];
    const data = stateOf(...users, entry('units', OLD, type), entry('units', NEW, 'import', { feature: ['exact'] }));
    assert.equal(accepts(Registry.fromLibrary(data, options), { 'box:box': { size: 9 } }), isValid);
  }
});

const reply = `<?xml version="1.0"?>
<rpc-reply xmlns="urn:ietf:params:xml:ns:netconf:base:1.0" message-id="1"><data>
  <yang-library xmlns="${NAMESPACE}" xmlns:d="urn:ietf:params:xml:ns:yang:ietf-datastores">
    <module-set><name>main</name>
      <module><name>box</name><revision>${OLD}</revision><feature>paint</feature><feature xmlns="urn:x">x</feature></module>
      <import-only-module><name>units</name><revision>${OLD}</revision></import-only-module>
    </module-set>
    <module-set><name>more</name><module><name>antique</name></module></module-set>
    <schema><name>some</name><module-set>main</module-set></schema>
    <schema><name>all</name><module-set>main</module-set><module-set>more</module-set></schema>
    <datastore><name>d:running</name><schema>some</schema></datastore>
    <datastore><name>d:operational</name><schema>all</schema></datastore>
  </yang-library>
</data></rpc-reply>`;

for (const [datastore, hasMore] of [
  [undefined, true],
  ['operational', true],
  ['running', false],
  ['ietf-datastores:running', false],
]) {
  test(`a NETCONF reply gives the schema of the datastore ${datastore}`, () => {
    const registry = Registry.fromLibrary(reply, { ...options, datastore });
    assert.ok(accepts(registry, { 'box:box': { colour: 'red' } }));
    assert.equal(accepts(registry, { 'antique:size': 1 }), hasMore);
  });
}

test('one error lists every module and submodule that is missing', () => {
  const box = entry('box', OLD, 'implement', { submodule: [{ name: 'part', revision: '1999-01-01' }] });
  assert.throws(
    () => Registry.fromLibrary(stateOf(entry('gone', OLD, 'implement'), box, entry('units', '', 'import')), options),
    (error) => {
      assert.match(error.message, /gone@2020-01-01, part@1999-01-01, units\./);
      assert.deepEqual(
        error.errors.map(({ code }) => code),
        Array(3).fill('module-not-found'),
      );
      return error instanceof YangError;
    },
  );
});

for (const [fault, data, expected, more] of [
  ['nothing', undefined, { code: 'bad-library' }],
  ['other data', { a: 1 }, { tag: 'missing-element' }],
  ['malformed JSON', '{\n"a":', { tag: 'malformed-message', line: 2 }],
  ['malformed XML', '<a><b></a>', { tag: 'malformed-message' }],
  ['an entry that is no object', stateOf(null), { path: `/${STATE}/module` }],
  ['a path for a name', stateOf(entry('../box', OLD, 'implement')), { path: `/${STATE}/module/name` }],
  ['a bad revision', stateOf(entry('box', 2020, 'implement')), { path: `/${STATE}/module/revision` }],
  ['no conformance type', stateOf(entry('box', OLD)), { tag: 'missing-element' }],
  ['a submodule as a module', stateOf(entry('part', OLD, 'implement')), { code: 'wrong-module' }],
  ['an unknown feature', stateOf(entry('box', OLD, 'import', { feature: ['x'] })), { code: 'unknown-feature' }],
  [
    'two implemented revisions',
    stateOf(entry('units', OLD, 'implement'), entry('units', NEW, 'implement')),
    { code: 'duplicate-module' },
  ],
  ['a dangling schema', reply.replace('<schema>all<', '<schema>none<'), { tag: 'data-missing', line: 12 }],
  ['an unknown datastore', reply, { code: 'bad-option', hint: 'Did you mean "running"?' }, { datastore: 'runing' }],
  ['an unknown option', reply, { code: 'bad-option' }, { store: 'running' }],
]) {
  test(`fromLibrary refuses ${fault}`, () => {
    const build = () => Registry.fromLibrary(data, { ...options, ...more });
    assert.throws(build, YangError);
    assert.throws(build, expected);
  });
}
