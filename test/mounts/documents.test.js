const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { SOURCES, STATE, inline, libraryOf, mountsOf, shared } = require('../support/mount-data');

const [OLD, NEW, LIBRARY] = ['os@2020-01-01', 'os@2024-01-01', 'ietf-yang-library@2016-06-21'];
const ALL = { content: 'all' };

function registryOf(...names) {
  const registry = new Registry({ strict: true, sources: SOURCES });
  registry.import(names);
  return registry;
}

function host(declaration = inline()) {
  const registry = registryOf('host');
  registry.mountFrom(mountsOf(declaration));
  return registry;
}

const running = (os, id) => ({ 'os:sys': { id }, ...libraryOf(os, LIBRARY) });
const devices = (...roots) => ({ 'host:device': roots.map((root, index) => ({ root, id: index + 1 })) });
const faultsIn = (registry, data, more) =>
  registry.check(data, { ...ALL, ...more }).map(({ code, path }) => `${code} ${path}`);
const idOf = (store, id) => store.toJSON()['host:device'][id - 1].root['os:sys'].id;
const BAD_ID = "invalid-value /host:device[id='2']/root/os:sys/id";

test('each inline instance follows the library in its own data, and the registry stays as it was', () => {
  const registry = host();
  assert.deepEqual(faultsIn(registry, devices(running(OLD, 'a'), running(NEW, 1))), []);
  assert.deepEqual(faultsIn(registry, devices(running(OLD, 'a'), running(NEW, 'b'))), [BAD_ID]);
  assert.deepEqual(faultsIn(registry, devices(running(NEW, 1), running(OLD, 'b'))), []);
  assert.match(registry.check(devices({ 'os:sys': {} }))[0].message, /No schema is mounted/);
});

for (const format of ['json', 'xml']) {
  test(`a text in ${format} brings its schemas, and its store keeps them when the registry changes`, () => {
    const registry = host();
    const text = registry.eval(devices(running(OLD, '7'), running(NEW, 7)), ALL).encode({ format });
    const store = registry.decode(text, ALL);
    registry.import('ports');
    assert.deepEqual([idOf(store, 1), idOf(store, 2)], ['7', 7]);
    assert.throws(() => store.merge(devices({}, { 'os:sys': { id: 'b' } })), { code: 'invalid-value' });
  });
}

test('a schema that was mounted for the instance comes before its library, which comes before that for all', () => {
  const registry = registryOf('host');
  registry.mount('host:device', registryOf(NEW, LIBRARY), { inline: true });
  const data = devices(running(OLD, 'a'), running(OLD, 'b'), { 'os:sys': { id: 1 } });
  const ofOs = () => faultsIn(registry, data).filter((fault) => fault.includes('os:sys'));
  assert.deepEqual(ofOs(), []);
  registry.mount('host:device', registryOf(NEW, LIBRARY), { instance: "/host:device[id='2']/root" });
  assert.deepEqual(ofOs(), [BAD_ID]);
});

test('an instance whose library is that of the mounted registry keeps its bindings', () => {
  const [registry, mounted] = [registryOf('host'), registryOf(NEW, LIBRARY)];
  mounted.import('os').bind({ '/os:sys/clock/zone': { get: () => 9 } });
  registry.mount('host:device', mounted, { inline: true });
  const store = registry.eval(devices({ 'os:sys': { id: 1, clock: {} }, ...mounted.library() }), ALL);
  assert.equal(store.get("/host:device[id='1']/root/os:sys/clock/zone"), 9);
});

test('a shared schema does not follow a library in the document', () => {
  const registry = registryOf('host');
  registry.mount('host:device', registryOf(NEW, LIBRARY));
  assert.ok(faultsIn(registry, devices({}, running(OLD, 'b'))).includes(BAD_ID));
});

test('inline mount points inside a shared schema differ from one of its instances to the next', () => {
  const registry = registryOf('host');
  registry.mount('host:vrf', host());
  const vrfs = (...roots) => ({ 'host:vrf': roots.map((root, index) => ({ name: `v${index}`, root: devices(root) })) });
  assert.deepEqual(faultsIn(registry, vrfs(running(OLD, 'a'), running(NEW, 1))), []);
  assert.deepEqual(faultsIn(registry, vrfs(running(OLD, 'a'), running(NEW, 'a'))), [
    "invalid-value /host:vrf[name='v1']/root/host:device[id='1']/root/os:sys/id",
  ]);
});

test('an instance can bring mounts of its own', () => {
  const root = (id) => ({
    ...libraryOf('host', LIBRARY, 'ietf-yang-schema-mount'),
    ...mountsOf(shared()),
    'host:vrf': [{ name: 'v', root: running(NEW, id) }],
  });
  const ofOs = (id) => faultsIn(host(), devices(root(id))).filter((fault) => fault.includes('host:vrf'));
  assert.deepEqual(ofOs(1), []);
  assert.deepEqual(ofOs('a'), ["invalid-value /host:device[id='1']/root/host:vrf[name='v']/root/os:sys/id"]);
});

test('a fragment brings its schema too', () => {
  const at = "/host:device[id='2']/root";
  assert.deepEqual(faultsIn(host(), running(NEW, 'b'), { at }), [BAD_ID]);
  assert.deepEqual(faultsIn(host(), { 'host:root': running(OLD, 'b') }, { at }), []);
});

test('a library that cannot be loaded is a fault of the data, with its place', () => {
  assert.deepEqual(faultsIn(host(), devices(libraryOf('gone'))), ["module-not-found /host:device[id='1']/root"]);
  const text = JSON.stringify(
    devices({ [STATE]: { module: [{ name: '../a', 'conformance-type': 'import' }] } }),
    null,
    1,
  );
  assert.throws(() => host().decode(text, { ...ALL, file: 'a.json' }), {
    code: 'bad-library',
    file: 'a.json',
    line: 8,
  });
});

test('after unmount, a mount point is no longer inline', () => {
  const registry = host();
  registry.unmount('host:device');
  assert.match(registry.check(devices(running(OLD, 'a')), ALL)[0].message, /No schema is mounted/);
});
