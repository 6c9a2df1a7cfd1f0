const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { connect } = require('yang-ts/client');
const { createServer } = require('yang-ts/server');
const { folderWith } = require('../support/files');
const { USER_KEY } = require('./mock-device');
const { CONFIG, ETH0, MODULES } = require('./plant');

test('the client reads, changes, calls and follows our own NETCONF server', async (t) => {
  const registry = new Registry({ sources: MODULES, strict: true });
  registry.import('plant').bind({ '/interfaces/interface/reset': (_, { delay }) => ({ took: delay }) });
  const login = { user: 'admin', password: 'hunter2' };
  const server = await createServer({ registry, store: path.join(folderWith(t, {}), 'r.db'), data: CONFIG, login });
  try {
    const { port, publicKey } = await server.listenNetconf({ port: 0 });
    const warnings = [];
    const options = {
      password: 'hunter2',
      privateKey: USER_KEY.private,
      agent: false,
      knownHosts: [],
      hostKey: publicKey,
    };
    const device = await connect(`netconf://admin@127.0.0.1:${port}`, {
      ...options,
      onWarning: ({ message }) => warnings.push(message),
    });
    const events = device.notifications({ filter: '<alarm xmlns="urn:plant"/>' });
    await events.ready;
    const config = await device.read();
    config.get(ETH0).description = 'uplink';
    await device.push(config, { confirmWithin: 60 });
    assert.equal((await device.get({ filter: ETH0 })).get(`${ETH0}/description`), 'uplink');
    config.get(ETH0).mtu = 666;
    const refusal = {
      code: 'rpc-error',
      path: "/plant:interfaces/interface[name='eth0']/mtu",
    };
    await device.editConfig(config);
    await assert.rejects(device.commit(), refusal);
    await device.discardChanges();
    assert.deepEqual(await device.call(`${ETH0}/reset`, { delay: 2 }), { took: 2 });
    await server.write((store) => store.in('/alarm').send({ level: 1 }));
    assert.deepEqual((await events.next()).value.data, { 'plant:alarm': { level: 1 } });
    assert.deepEqual([warnings, (await device.get()).warnings], [[], []]);
    await device.close();
  } finally {
    await server.close();
  }
});

test('the client reads all of our own RESTCONF server, without a warning', async () => {
  const registry = new Registry({ sources: MODULES, strict: true });
  registry.import('plant');
  const server = await createServer({ registry, store: ':memory:', data: CONFIG });
  try {
    const { url } = await server.listen({ port: 0 });
    const warnings = [];
    const device = await connect(url, { onWarning: ({ message }) => warnings.push(message) });
    const state = await device.get();
    assert.deepEqual([warnings, state.warnings], [[], []]);
    assert.match(state.encode({ content: 'all' }), /restconf:capability:yang-patch/);
    await device.close();
  } finally {
    await server.close();
  }
});
