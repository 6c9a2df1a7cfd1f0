const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { moduleText } = require('../support/modules');
const { MOUNTS, SOURCES, inline, libraryOf, mountsOf, shared } = require('../support/mount-data');

function host(options) {
  const registry = new Registry({ strict: true, sources: SOURCES, ...options });
  registry.import(['host', 'ports']);
  return registry;
}

const [OLD, NEW] = ['os@2020-01-01', 'os@2024-01-01'];
const codesIn = (registry, data) => registry.check(data).map(({ code }) => code);
const devices = (...roots) => ({ 'host:device': roots.map((root, index) => ({ id: index + 1, root })) });
const vrfs = (...roots) => ({ 'host:vrf': roots.map((root, index) => ({ name: `v${index + 1}`, root })) });
const sys = (id) => ({ 'os:sys': { id } });
const routed = (route) => ({
  'ports:port': [
    { name: 'a', vrf: 'v1' },
    { name: 'b', vrf: 'v2' },
  ],
  ...vrfs({ 'routes:route': [{ to: 'x', ...route }] }),
});

const IETF = 'urn:ietf:params:xml:ns:yang';
const XML_LIBRARY = `<yang-library xmlns="${IETF}:ietf-yang-library"><module-set><name>s</name>
  <module><name>routes</name></module><module><name>host</name></module></module-set></yang-library>`;
const xmlMounts = (reference, namespace = '') => `<schema-mounts xmlns="${IETF}:ietf-yang-schema-mount">${namespace}
  <mount-point><module>host</module><label>vrf</label><shared-schema>${reference}</shared-schema></mount-point></schema-mounts>`;
const DECLARED = xmlMounts(
  '<parent-reference xmlns:q="urn:ports" xmlns:h="urn:host">/q:port[q:vrf = current()/../h:name]</parent-reference>',
);
const LISTED = xmlMounts(
  '<parent-reference>/q:port[q:vrf = current()/../host:name]</parent-reference>',
  '<namespace><prefix>q</prefix><uri>urn:ports</uri></namespace>',
);
const OBJECT = {
  ...mountsOf(shared({ 'shared-schema': { 'parent-reference': ['/ports:port[vrf = current()/../host:name]'] } })),
  ...libraryOf('routes'),
};

for (const [form, data] of [
  ['an object', OBJECT],
  ['the JSON of a RESTCONF reply', JSON.stringify({ 'ietf-restconf:data': OBJECT })],
  ['bytes', Buffer.from(JSON.stringify(OBJECT))],
  ['XML that declares its prefixes', XML_LIBRARY + DECLARED],
  ['XML that lists its prefixes', LISTED + XML_LIBRARY],
  [
    'a NETCONF reply',
    `<rpc-reply xmlns="urn:ietf:params:xml:ns:netconf:base:1.0"><data>${LISTED}${XML_LIBRARY}</data></rpc-reply>`,
  ],
]) {
  test(`a shared schema and its parent reference are read from ${form}`, () => {
    const registry = host();
    assert.deepEqual(
      registry.mountFrom(data).map(({ point }) => point),
      ['host:vrf'],
    );
    assert.deepEqual(codesIn(registry, routed({ via: 'a' })), []);
    assert.deepEqual(codesIn(registry, routed({ via: 'b' })), ['instance-required']);
  });
}

test("the library inside an instance comes before that at the top, and gives the schema's features", () => {
  const registry = host();
  registry.mountFrom({ ...mountsOf(shared()), ...libraryOf('routes'), ...vrfs({}, libraryOf('routes+tags')) });
  assert.deepEqual(codesIn(registry, routed({ tag: 1 })), []);
  registry.mountFrom({ ...mountsOf(shared()), ...libraryOf('routes') });
  assert.equal(registry.check(routed({ tag: 1 })).length, 1);
});

test('inline instances share a registry if their libraries list the same, whatever their ids say', () => {
  const registry = host();
  const libraries = [libraryOf(OLD, 'ports'), libraryOf(NEW, 'ports'), libraryOf('ports', OLD)];
  const [one, two, three] = registry.mountFrom({ ...mountsOf(inline()), ...devices(...libraries) });
  assert.equal(two.instance, "/host:device[id='2']/root");
  assert.equal(one.registry, three.registry);
  assert.notEqual(one.registry, two.registry);
  assert.deepEqual(codesIn(registry, devices(sys('a'), sys(1), sys('b'))), []);
  assert.deepEqual(codesIn(registry, devices(sys('a'), sys('b'))), ['invalid-value']);
  assert.equal(registry.check(devices({}, {}, {}, sys('a'))).length, 1);
});

test('schema-mounts inside an instance nests, and that at the top does not', () => {
  const registry = host();
  const nested = { ...libraryOf('host'), ...mountsOf(shared()), ...vrfs(libraryOf(NEW)) };
  const [one, two] = registry.mountFrom({ ...mountsOf(inline()), ...devices(nested, libraryOf('host')) });
  assert.deepEqual([one.mounts.map(({ point }) => point), two.mounts], [['host:vrf'], []]);
  assert.deepEqual(codesIn(registry, devices(vrfs(sys(1)))), []);
  assert.deepEqual(codesIn(registry, devices({}, vrfs(sys(1)))), ['unknown-member']);
});

test('config false makes the mounted nodes state', () => {
  const registry = host();
  registry.mountFrom({ ...mountsOf(shared({ config: false })), ...libraryOf(NEW) });
  assert.equal(registry.check(vrfs(sys(1))).length, 1);
  assert.deepEqual(registry.check(vrfs(sys(1)), { content: 'all' }), []);
});

test("a mounted registry has its parent's dialect and leniency, and can use a module that was given as text", () => {
  const registry = host({ strict: false, lenientModules: true });
  registry.parse(moduleText('own', 'leaf a { type uint8; }'));
  const [mounted] = registry.mountFrom({ ...mountsOf(shared()), ...libraryOf('own', 'gone') });
  assert.equal(mounted.registry.strict, false);
  assert.ok(mounted.registry.warnings.some(({ code }) => code === 'module-not-found'));
  assert.deepEqual(codesIn(registry, vrfs({ 'own:a': 300 })), ['invalid-value']);
});

test('a mount point of a module that the device has, and that is not loaded, is passed over', () => {
  const data = { ...mountsOf(shared({ module: 'routes' }), shared()), ...libraryOf('routes') };
  assert.deepEqual(
    host()
      .mountFrom(data)
      .map(({ point }) => point),
    ['host:vrf'],
  );
});

const withLibrary = (...points) => ({ ...mountsOf(inline(), ...points), ...libraryOf(NEW) });
const referring = (text) => withLibrary(shared({ 'shared-schema': { 'parent-reference': [text] } }));

for (const [fault, data, message, onLine] of [
  ['no schema-mounts', libraryOf(NEW), /Found no "ietf-yang-schema-mount:schema-mounts"/, '{'],
  ['no library', mountsOf(inline(), shared()), /no YANG library for the shared schema at "host:vrf"/, '{'],
  ['an unknown label', withLibrary(shared({ label: 'vfr' })), /no mount point.*"host:vrf"/, '{'],
  ['an unknown module', withLibrary(shared({ module: 'hots' })), /"hots:vrf" is no mount point/, '{'],
  ['a repeated mount point', withLibrary(inline()), /"host:device" more than once/, '{'],
  ['both kinds', withLibrary(shared({ inline: {} })), /both "inline" and "shared-schema"/, 'shared-schema'],
  ['neither kind', withLibrary({ module: 'host', label: 'vrf' }), /neither/, '{'],
  ['a misspelt leaf', withLibrary(shared({ confg: false })), /Did you mean "config"/, 'confg'],
  ['a config that is no boolean', withLibrary(shared({ config: 'no' })), /true or false/, '"no"'],
  ['a reference that is no XPath', referring('/ports:port['), /parent-reference/, '/ports:port['],
  ['a reference to a number', referring('count(/*)'), /Expected nodes/, 'count'],
  ['a missing module', { ...withLibrary(shared()), ...vrfs(libraryOf('gone')) }, /vrf\[name='v1'\].*"gone"/, '{'],
  [
    'shared instances that differ',
    { ...withLibrary(shared()), ...vrfs(libraryOf(OLD), libraryOf(NEW)) },
    /v2.*v1.*differ in the module "os"/,
    'root',
  ],
  [
    'an instance without its key',
    { ...withLibrary(), 'host:device': [{ root: libraryOf(OLD) }] },
    /valid keys/,
    'root',
  ],
]) {
  test(`data with ${fault} is refused with its place, and mounts nothing`, () => {
    const registry = host();
    const text = JSON.stringify(data, null, 1);
    assert.throws(
      () => registry.mountFrom(text, { file: 'x.json' }),
      (error) => {
        assert.match(error.message, message);
        assert.equal(error.file, 'x.json');
        return text.split('\n')[error.line - 1].includes(onLine);
      },
    );
    assert.match(registry.check(devices(sys(1)))[0].message, /No schema is mounted/);
  });
}

test('an unknown option is refused', () => {
  assert.throws(() => host().mountFrom({ [MOUNTS]: {} }, { search: '.' }), { code: 'bad-option' });
});
