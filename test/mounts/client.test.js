const assert = require('node:assert/strict');
const { test } = require('node:test');
const { connect } = require('yang-ts/client');
const { LOGIN } = require('../support/netconf');
const { deviceAt, rackData, rackRegistry, startRack } = require('./served');

async function connected(t, protocol, options) {
  const rack = await startRack(t, options);
  const warnings = [];
  const url = protocol === 'netconf' ? `netconf://admin@127.0.0.1:${rack.port}` : rack.url.replace('//', '//admin@');
  const trust = protocol === 'netconf' && { hostKey: rack.address.fingerprint };
  const device = await connect(url, {
    password: LOGIN.password,
    ...trust,
    onWarning: ({ message }) => warnings.push(message),
  });
  t.after(() => device.close());
  return { ...rack, device, warnings };
}

for (const protocol of ['netconf', 'restconf']) {
  test(`over ${protocol}, the client finds the mounts, and reads, changes and calls what is in them`, async (t) => {
    const { device, stored, server, warnings } = await connected(t, protocol, {
      registry: rackRegistry({ describes: true }).registry,
    });
    const config = await device.read();
    assert.deepEqual(JSON.parse(config.encode()), rackData());
    config.get(`${deviceAt(1)}/os:sys`).dns = 'uno';
    config.get(`${deviceAt(2)}/os:sys`).dns.push(9);
    config.in(`${deviceAt(2)}/os:guest[name='g']/app:app/level`).set(3);
    await device.push(config);
    assert.deepEqual(await stored(), JSON.parse(config.encode()));

    const route = { 'rack:vrf': [{ name: 'red', root: { 'routes:route': [{ to: 'n', via: 'eth1' }] } }] };
    await assert.rejects(device.push(route, { dryRun: true }), { code: 'instance-required' });
    const part = await device.read({ filter: `${deviceAt(2)}/os:sys/dns` });
    assert.deepEqual(JSON.parse(part.encode()), { 'rack:device': [{ id: 2, root: { 'os:sys': { dns: [8, 9] } } }] });
    assert.deepEqual(await device.call(`${deviceAt(2)}/os:reboot`, { delay: 1 }), { said: 'number' });
    assert.deepEqual(await device.call(`${deviceAt(1)}/os:reboot`, { delay: 'x' }), { said: 'string' });

    const events = device.notifications();
    await events.ready;
    await server.write((store) => store.in(`${deviceAt(2)}/os:up`).send({ after: 3 }));
    assert.deepEqual((await events.next()).value.data, { 'rack:device': [{ id: 2, root: { 'os:up': { after: 3 } } }] });
    // The server has only an outline of this module of its own, and never gives it out.
    assert.deepEqual(
      warnings.filter((each) => !each.includes('give out "ietf-restconf-monitoring",')),
      [],
    );
  });

  test(`over ${protocol}, a shared mount point without instances does not keep the others from being mounted`, async (t) => {
    const data = { 'rack:device': rackData()['rack:device'] };
    const { device } = await connected(t, protocol, { registry: rackRegistry({ describes: true }).registry, data });
    assert.deepEqual(JSON.parse((await device.read()).encode()), data);
  });

  test(`over ${protocol}, data in mounts that a device does not describe is not lost`, async (t) => {
    const { device, stored } = await connected(t, protocol);
    const config = await device.read();
    assert.match(config.warnings[0].message, /No schema is mounted/);
    config.get('/ports:port').push({ name: 'eth2' });
    await device.push(config, { replace: true });
    const expected = rackData();
    expected['ports:port'].push({ name: 'eth2' });
    assert.deepEqual(await stored(), expected);
    await assert.rejects(device.push({ 'ports:port': expected['ports:port'] }, { replace: true }), {
      code: 'unread-data',
    });
  });
}
