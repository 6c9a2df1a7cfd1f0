const assert = require('node:assert/strict');
const { test } = require('node:test');
const { moduleText } = require('../support/modules');
const { IMPORT_MOUNT, mountingRegistryOf } = require('../support/mounts');

const METADATA = `module ietf-yang-metadata { namespace "urn:ietf:params:xml:ns:yang:ietf-yang-metadata"; prefix md;
  extension annotation { argument name; } }`;
const IMPORT_METADATA = 'import ietf-yang-metadata { prefix md; }';
const DEVICES = 'list device { key id; leaf id { type uint8; } container root { mnt:mount-point root; } }';
const OLD = `container sys { leaf dns { type string; } } anydata blob; leaf gone { type string; }
  notification up { leaf load { type string; } }`;
const YOUNG = `${IMPORT_METADATA} md:annotation rank { type uint8; } feature fan;
  container sys { leaf-list dns { type uint8; } leaf servers { config false; type uint8; } } anydata blob;
  leaf spare { when "/sys/dns = 8"; type uint8; }
  rpc probe { output { leaf-list seen { type uint8; } } }
  notification up { leaf load { type uint8; } }`;
const at = (id) => `/rack:device[id='${id}']/root`;
const device = (id, root) => ({ 'rack:device': [{ id, root }] });

/** Devices 1 and 2 have different revisions of one module. */
function rack() {
  const options = { sources: { 'ietf-yang-metadata': METADATA } };
  const rackBody = `${IMPORT_MOUNT} ${IMPORT_METADATA} md:annotation owner { type string; } ${DEVICES}`;
  const registry = mountingRegistryOf({ rack: rackBody }, options);
  const [old, young] = [OLD, YOUNG].map((os) => mountingRegistryOf({ os }, options));
  registry.mount('rack:root', old, { instance: at(1) });
  registry.mount('rack:root', young, { instance: at(2) });
  const store = registry.eval({
    'rack:device': [
      { id: 1, root: { 'os:sys': { dns: 'a' } } },
      { id: 2, root: { 'os:sys': { dns: [8] }, 'os:spare': 1, 'os:blob': { a: { b: 1 } } } },
    ],
  });
  return { registry, old, young, store };
}

test('an instance lists the children of its own schema', () => {
  const { store } = rack();
  assert.deepEqual(
    [1, 2].map((id) => store.in(at(id)).props.map(({ name }) => name)),
    [
      ['os:sys', 'os:blob', 'os:gone', 'os:up'],
      ['os:sys', 'os:blob', 'os:spare', 'os:probe', 'os:up'],
    ],
  );
});

test("a listener's filter follows the instance, and from a mounted node starts at the mount point", () => {
  const { store } = rack();
  const heard = [];
  store.on('update', `${at(2)}/os:sys/dns`, () => heard.push('one'));
  store.on('update', '/rack:device/root/os:sys/dns', () => heard.push('any'));
  store.in(`${at(2)}/os:sys`).on('update', '/os:sys/dns', () => heard.push('own'));
  store.in(`${at(2)}/os:sys/dns`).set([8, 9]);
  store.in(`${at(1)}/os:sys/dns`).set('b');
  assert.deepEqual(heard, ['one', 'any', 'own', 'any']);
});

test('mounted anydata is edited in place', () => {
  const { store } = rack();
  store.get(at(2))['os:blob'].a.b = 2;
  assert.deepEqual(store.in(`${at(2)}/os:blob`).snapshot(), { a: { b: 2 } });
});

test('a mounted top node goes when its condition turns false, and a revert brings it back', async () => {
  const { store } = rack();
  await store.commit();
  const root = store.get(at(2));
  root['os:sys'].dns = [1];
  assert.equal(root['os:spare'], undefined);
  await store.revert();
  assert.equal(root['os:spare'], 1);
});

test("the handler of a mounted rpc has its own registry's features, and the mount point for a root", async () => {
  const { store, young } = rack();
  young.import('os').bind({
    'feature(fan)': 7,
    probe: (ctx) => ({
      seen: [
        ctx.use('fan'),
        ctx.with({}).get('/os:spare'),
        ctx.get('os:spare'),
        ctx.evaluate('sum(/os:sys/dns)'),
        ctx.find('/*[dns]').length,
        ctx.at('/os:sys').get('dns')[0],
        ctx.locate('/sys').nodes.length,
        ctx.lookup('feature', 'fan').binding,
      ],
    }),
  });
  assert.deepEqual([...(await store.in(`${at(2)}/os:probe`).do()).seen], [7, 1, 1, 8, 1, 8, 2, 7]);
});

test('the bindings of a mounted registry run for its instances alone', async () => {
  const { store, young } = rack();
  const told = [];
  young.import('os').bind({
    '/sys': { commit: (ctx) => void told.push(ctx.node.identifier) },
    '/sys/servers': (ctx) => ctx.get('/os:sys/dns').length,
    '/spare': { set: (_, value) => value + 1 },
  });
  const root = store.get(at(2));
  root['os:sys'].dns.push(9);
  root['os:spare'] = 5;
  store.get(at(1))['os:sys'].dns = 'b';
  await store.commit();
  assert.deepEqual([root['os:sys'].servers, root['os:spare'], told], [2, 6, [`${at(2)}/os:sys`]]);
});

test('a mounted notification is read by the schema of its instance', async () => {
  const { store } = rack();
  const loads = [];
  store.on('os:up', ({ load }) => loads.push(load));
  await store.in(`${at(1)}/os:up`).send({ load: '3' });
  await store.in(`${at(2)}/os:up`).send({ load: 3 });
  assert.deepEqual(loads, ['3', 3]);
});

test('mounted data takes the annotations of its own schema and of the one around it, in both encodings', () => {
  const { registry } = rack();
  const marks = { 'os:rank': 2, 'rack:owner': 'me' };
  const data = device(2, { 'os:sys': { '@': marks, dns: [8] }, 'os:spare': 1, '@os:spare': marks });
  const xml = registry.decode(JSON.stringify(data)).encode({ format: 'xml' });
  assert.deepEqual(JSON.parse(registry.decode(xml).encode()), data);
  assert.equal(registry.check(device(2, { 'os:sys': { '@': { 'os:rank': 300 } } })).length, 1);
});

test('pending writes outlast a schema that is taken away and given again, and can still be reverted', async () => {
  const { registry, store, young } = rack();
  await store.commit();
  const committed = store.encode();
  store.get(at(2))['os:sys'].dns.push(4);
  const pending = store.encode();
  registry.unmount('rack:root', { instance: at(2) });
  assert.equal(store.in(`${at(2)}/os:sys/dns`), undefined);
  registry.mount('rack:root', young, { instance: at(2) });
  assert.equal(store.encode(), pending);
  await store.revert();
  assert.equal(store.encode(), committed);
});

test('a registry is followed for as long as any instance has it', () => {
  const { registry, store, young } = rack();
  registry.mount('rack:root', young, { instance: at(3) });
  registry.mount('rack:root', young, { instance: at(2) });
  registry.unmount('rack:root', { instance: at(3) });
  assert.equal(store.get(at(2))['later:x'], undefined);
  young.parse(moduleText('later', 'leaf x { type int8; default 7; }'));
  assert.equal(store.get(at(2))['later:x'], 7);
});

test('the input of a mounted rpc refers to what its instance borrows', async () => {
  const ports = 'list port { key name; leaf name { type string; } leaf device { type uint8; } }';
  const registry = mountingRegistryOf({ ports, rack: `${IMPORT_MOUNT} ${DEVICES}` });
  const os = 'import ports { prefix p; } rpc ping { input { leaf via { type leafref { path "/p:port/p:name"; } } } }';
  const mounted = mountingRegistryOf({ os }, { sources: { ports: moduleText('ports', ports) } });
  mounted.import('os').bind({ ping: () => {} });
  registry.mount('rack:root', mounted, { parentReference: '/ports:port[device = current()/../id]' });
  const store = registry.eval({ ...device(1), 'ports:port': [1, 2].map((id) => ({ name: `p${id}`, device: id })) });
  const ping = store.in(`${at(1)}/os:ping`);
  await ping.do({ via: 'p1' });
  await assert.rejects(ping.do({ via: 'p2' }), { code: 'instance-required' });
});
