const assert = require('node:assert/strict');
const { test } = require('node:test');
const { IMPORT_MOUNT, mountingRegistryOf } = require('../support/mounts');

const RACK = `${IMPORT_MOUNT} list device { key id; leaf id { type uint8; } container root { mnt:mount-point root; } }
  list slot { key id; mnt:mount-point slot; leaf id { type uint8; } }`;
const at = (id) => `/rack:device[id='${id}']/root`;

/** Devices 1 and 2 have two revisions of one module, which disagree on what its nodes are. */
function rack() {
  const registry = mountingRegistryOf({ rack: RACK });
  const old = mountingRegistryOf({
    os: 'container sys { leaf dns { type string; } leaf mtu { type uint16; default 1500; } }',
  });
  const young = mountingRegistryOf({
    os: 'container sys { leaf-list dns { type uint8; } leaf mtu { type uint16; default 9000; } }',
    extra: 'leaf serial { type string; mandatory true; }',
  });
  registry.mount('rack:root', old, { instance: at(1) });
  registry.mount('rack:root', young, { instance: at('02') });
  return { registry, old, young };
}

const ONE = { root: { 'os:sys': { dns: 'a' } }, id: 1 };
const TWO = { root: { 'os:sys': { dns: [8] }, 'extra:serial': 's' }, id: 2 };
const faultsIn = (registry, ...device) =>
  registry.check({ 'rack:device': device }).map(({ code, path }) => `${code} ${path}`);

test('each instance is checked by its own schema, wherever its keys stand', () => {
  const { registry } = rack();
  assert.deepEqual(faultsIn(registry, ONE, TWO, { id: 3 }), []);
  assert.deepEqual(faultsIn(registry, { ...ONE, id: 2 }), [
    `wrong-form ${at(2)}/os:sys/dns`,
    `mandatory ${at(2)}/extra:serial`,
  ]);
  assert.deepEqual(faultsIn(registry, { id: 1, root: { 'extra:serial': 's' } }).length, 1);
  assert.throws(() => registry.eval({ 'rack:device': [{ ...ONE, id: 3 }] }), /instance of "rack:root" has no schema/);
});

test('both encodings, and the defaults, follow the instance', () => {
  const { registry } = rack();
  const store = registry.decode(JSON.stringify({ 'rack:device': [ONE, TWO] }));
  assert.equal(registry.decode(store.encode({ format: 'xml' })).encode(), store.encode());
  assert.deepEqual(
    store.find('//os:mtu').map(({ data }) => data),
    [1500, 9000],
  );
  assert.deepEqual(
    [1, 2].map((id) => Object.keys(store.get(at(id)))),
    [['os:sys'], ['os:sys', 'extra:serial']],
  );
});

test('writes by object, path and edit-config go to the schema of the instance', async () => {
  const store = rack().registry.decode(JSON.stringify({ 'rack:device': [ONE, TWO] }));
  store.get(at(2))['os:sys'].dns.push(9);
  store.in(`${at(1)}/os:sys/dns`).set('b');
  store.merge({ 'rack:device': [{ root: { 'os:sys': { mtu: 2 } }, id: 2 }] });
  await store.commit();
  await store.edit('<device xmlns="urn:rack"><id>2</id><root><sys xmlns="urn:os"><dns>7</dns></sys></root></device>');
  await store.edit({ 'rack:device': [{ root: { 'os:sys': { dns: [6] } }, id: 2 }] });
  assert.deepEqual(
    JSON.parse(store.encode())['rack:device'].map(({ root }) => root['os:sys']),
    [{ dns: 'b' }, { dns: [8, 9, 7, 6], mtu: 2 }],
  );
});

test('a key cannot be changed to one whose instance has another schema', async () => {
  const { registry, old } = rack();
  const store = registry.decode(JSON.stringify({ 'rack:device': [ONE] }));
  const [device] = store.get('/rack:device');
  assert.throws(() => Object.assign(device, { id: 3 }), { code: 'not-mounted' });
  registry.mount('rack:root', old, { inline: true });
  assert.equal(store.get(at(1))['os:sys'].dns, 'a');
  registry.mount('rack:root', old, { instance: at(3) });
  device.id = 3;
  await store.commit();
  assert.equal(store.get(at(3))['os:sys'].dns, 'a');
});

test('a list can be the mount point', () => {
  const { registry, old, young } = rack();
  registry.mount('rack:slot', old, { inline: true });
  registry.mount('rack:slot', young, { instance: "/rack:slot[id='2']" });
  const slot = [
    { ...ONE.root, id: 7 },
    { ...TWO.root, id: 2 },
  ];
  const store = registry.eval({ 'rack:slot': slot });
  assert.deepEqual(JSON.parse(registry.decode(store.encode({ format: 'xml' })).encode()), { 'rack:slot': slot });
});

test('an instance that gets a schema late is judged by it, whether or not a store has met the instance', async () => {
  const { registry, old, young } = rack();
  registry.mount('rack:root', old, { inline: true });
  const store = registry.decode(JSON.stringify({ 'rack:device': [TWO, { id: 4, root: { 'os:sys': {} } }] }));
  registry.mount('rack:root', young, { instance: at(3) });
  await store.merge({ 'rack:device': [{ ...TWO, id: 3 }] }).commit();
  const held = store.get(at(4))['os:sys'];
  assert.deepEqual([store.get(at(3))['os:sys'].mtu, held.mtu], [9000, 1500]);
  registry.mount('rack:root', young, { instance: at(4) });
  assert.equal(held.mtu, 9000);
  store.get(at(3))['os:sys'].mtu = 1;
  await assert.rejects(store.commit(), { code: 'mandatory', path: `${at(4)}/extra:serial` });
});
