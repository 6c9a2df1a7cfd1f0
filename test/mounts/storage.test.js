const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { createServer, exportStore, importStore, migrateStore } = require('yang-ts/server');
const { makeFolder, removeFolder } = require('../server/support');
const { deviceAt, rackData, rackRegistry } = require('./served');

async function filled(t) {
  const folder = makeFolder();
  const store = path.join(folder, 'data.db');
  const servers = [];
  t.after(async () => {
    for (const server of servers) await server.close();
    removeFolder(folder);
  });
  await importStore({ store, registry: rackRegistry().registry, data: rackData() });
  const serve = async (options) => {
    servers.push(await createServer({ store, registry: rackRegistry(options).registry }));
    return servers.at(-1);
  };
  return { store, serve, exported: async () => JSON.parse(await exportStore({ store })) };
}

const dataOf = (server) => server.read((store) => JSON.parse(store.encode()));
const usersIn = (data) => data['rack:device'].map(({ root }) => root['os:sys'].user);

test('commits reach a replica, a restart and an export, even where two schemas key one list differently', async (t) => {
  const { serve, exported } = await filled(t);
  const [first, replica] = [await serve(), await serve()];
  await first.write((store) => {
    store.in(`${deviceAt(1)}/os:sys/user[name='ann']/uid`).set(4);
    store.in(`${deviceAt(2)}/os:sys/user[uid='2']/name`).set('bo');
  });
  await replica.write((store) => {
    store.get(`${deviceAt(2)}/os:sys`).dns.push(9);
    store.get(`${deviceAt(2)}/os:sys`).user.push({ uid: 3 });
    store.in("/rack:vrf[name='red']/root/routes:route[to='a']/tag").set(2);
  });
  const data = await dataOf(replica);
  assert.deepEqual(usersIn(data), [[{ name: 'ann', uid: 4 }], [{ uid: 2, name: 'bo' }, { uid: 3 }]]);
  assert.deepEqual(await exported(), data);
  assert.deepEqual(await dataOf(await serve()), data);
});

test('a store that is opened without its mounts is refused, and loses nothing', async (t) => {
  const { store, serve, exported } = await filled(t);
  await assert.rejects(serve({ mounts: false }), {
    code: 'store-misfit',
    message: /No schema is mounted at "rack:vrf"/,
  });
  const { registry } = rackRegistry({ mounts: false });
  await assert.rejects(migrateStore({ store, registry }), { code: 'store-misfit' });
  assert.deepEqual(await exported(), rackData());
});

test('a migration converts and patches each instance by its new schema', async (t) => {
  const { store, exported } = await filled(t);
  const { registry, old, young } = rackRegistry();
  registry.mount('rack:device', young, { instance: deviceAt(1) });
  registry.mount('rack:device', old, { instance: deviceAt(2) });
  const edit = [
    { 'edit-id': '1', operation: 'replace', target: '/rack:device=1/root/os:sys/dns', value: { dns: '7' } },
    { 'edit-id': '2', operation: 'merge', target: '/rack:device=2/root/os:sys/user=bob/uid', value: { uid: 6 } },
  ];
  await migrateStore({
    store,
    registry,
    unknown: 'drop',
    patch: { 'ietf-yang-patch:yang-patch': { 'patch-id': 'p', edit } },
  });
  assert.deepEqual((await exported())['rack:device'], [
    { id: 1, root: { 'os:sys': { dns: [7], user: [{ uid: 1, name: 'ann' }] } } },
    { id: 2, root: { 'os:sys': { dns: '8', user: [{ name: 'bob', uid: 6 }] } } },
  ]);
});
