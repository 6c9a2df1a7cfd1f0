const assert = require('node:assert/strict');
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { connect } = require('yang-ts/client');
const { createServer } = require('yang-ts/server');
const { folderWith } = require('../support/files');
const { CONFIG, ETH0, MODULES } = require('./plant');

/** Our own server. `site.intercept` sees each request first, and gives true if it has dealt with it. */
async function serve(t) {
  const registry = new Registry({ sources: MODULES, strict: true });
  registry.import('plant').bind({
    '/ping': (_, { count }) => ({ lost: count - 1 }),
    '/reboot': () => {},
    '/interfaces/interface/reset': (_, { delay }) => ({ took: delay }),
    '/interfaces/interface/up': () => true,
  });
  const api = await createServer({ registry, store: ':memory:', data: CONFIG });
  const site = { api, writes: [] };
  const server = http.createServer(async (request, response) => {
    if (!/GET|HEAD/.test(request.method)) site.writes.push(`${request.method} ${request.url}`);
    if (!(await site.intercept?.(request, response))) api(request, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(async () => {
    await api.close();
    server.close().closeAllConnections();
  });
  site.url = `http://admin@127.0.0.1:${server.address().port}`;
  site.change = (data) => api.write((store) => store.edit(data));
  return site;
}

const withoutYangPatch = ({ url }, response) => url.endsWith('/capabilities') && response.writeHead(404).end();
const dataOf = async (device) => JSON.parse((await device.read()).encode());

test('it finds the root, fetches the modules, reads, calls and pushes', async (t) => {
  const site = await serve(t);
  const folder = folderWith(t, {});
  const device = await connect(site.url, { folder });
  assert.ok(fs.readdirSync(folder).includes('plant-rules@2024-06-01.yang'));
  assert.deepEqual(await dataOf(device), CONFIG);
  assert.equal((await device.get({ filter: ETH0 })).get(`${ETH0}/up`), true);
  assert.equal((await device.read({ filter: "/interfaces/interface[name='none']" })).encode(), '{}');
  const config = await device.read({ filter: ETH0 });
  config.get(ETH0).description = 'uplink';
  await device.push(config);
  assert.deepEqual(site.writes, ['PATCH /restconf/data']);
  assert.deepEqual(
    (await device.read()).get('/interfaces/interface').map(({ description }) => description),
    ['uplink', undefined],
  );
  assert.deepEqual(await device.call('/ping', { count: 3 }), { lost: 2 });
  assert.deepEqual(await device.call('/reboot'), {});
  assert.deepEqual(await device.call(`${ETH0}/reset`, { delay: 4 }), { took: 4 });
  await assert.rejects(device.push(config, { confirmWithin: 5 }), { code: 'missing-capability' });
});

test('a refusal has its path and tags, and is not sent again', async (t) => {
  const site = await serve(t);
  const device = await connect(`${site.url}/restconf/`);
  await assert.rejects(
    device.push({ 'plant:interfaces': { interface: [{ name: 'eth0', mtu: 666 }] } }, { check: false }),
    {
      code: 'rpc-error',
      appTag: 'must-violation',
      path: "/plant:interfaces/interface[name='eth0']/mtu",
      deviceState: 'unchanged',
    },
  );
  assert.equal(site.writes.length, 1);
});

for (const [leaf, conflicts] of [
  ['hostname', true],
  ['location', false],
]) {
  test(`a write to ${leaf} just before ours is ${conflicts ? 'a conflict' : 'kept'}`, async (t) => {
    const site = await serve(t);
    const device = await connect(site.url);
    site.intercept = async ({ method }) => {
      if (method === 'PATCH' && site.writes.length === 1) await site.change({ 'plant:system': { [leaf]: 'theirs' } });
    };
    const pushed = device.push({ 'plant:system': { hostname: 'ours' } });
    await (conflicts ? assert.rejects(pushed, { code: 'conflict', deviceState: 'unchanged' }) : pushed);
    assert.deepEqual((await dataOf(device))['plant:system'], { hostname: 'ours', [leaf]: 'theirs' });
  });
}

test('without YANG Patch each change is a request, and a failure says how many were made', async (t) => {
  const site = await serve(t);
  site.intercept = withoutYangPatch;
  const device = await connect(site.url);
  for (const names of [
    ['a', 'b/c'],
    ['d', 'b/c', 'a'],
  ]) {
    const data = {
      'plant:filter': { rule: names.map((name) => ({ name, port: 1 })) },
      'plant:system': { hostname: names[0] },
    };
    await device.push(data, { replace: true });
    assert.deepEqual(await dataOf(device), data);
  }
  site.writes.length = 0;
  site.intercept = (_, response) => site.writes.length === 2 && response.writeHead(403).end();
  await assert.rejects(device.push({}, { replace: true }), {
    deviceState: 'partly-changed',
    message: /1 of 4 were made/,
  });
});

test('a cut write has an unknown outcome, and replies are limited in time and size', async (t) => {
  const site = await serve(t);
  const device = await connect(site.url, { limits: { inputSize: 100_000 } });
  site.intercept = ({ method, socket }) => method === 'PATCH' && socket.destroy();
  await assert.rejects(device.push({ 'plant:system': { ntp: 'a' } }), {
    code: 'connection-lost',
    deviceState: 'unknown',
  });
  site.intercept = (_, response) => response.end(' '.repeat(200_000));
  await assert.rejects(device.read(), { code: 'too-big' });
  site.intercept = (_, response) => response.write('{');
  await assert.rejects(connect(site.url, { timeout: 0.05 }), { code: 'device-timeout' });
});

test('credentials are asked for when needed, and go to no other host', async (t) => {
  const [site, other] = [await serve(t), await serve(t)];
  other.intercept = () => assert.fail('The other host was asked.');
  const accepted = [`Basic ${btoa('admin:hunter2')}`, 'Bearer t0ken'];
  site.intercept = ({ headers, url }, response) => {
    if (!accepted.includes(headers.authorization)) return response.writeHead(401).end();
    // The server makes the URLs of its modules from this header.
    headers.host = new URL(other.url).host;
    return url.startsWith('/moved') && response.writeHead(307, { location: `${other.url}/restconf` }).end();
  };
  for (const options of [{ password: 'hunter2' }, { password: () => 'hunter2' }, { token: 't0ken' }])
    assert.deepEqual(await dataOf(await connect(site.url, options)), CONFIG);
  await assert.rejects(connect(site.url), /asks for credentials/);
  await assert.rejects(connect(site.url, { password: 'wrong' }), { code: 'login-failed' });
  await assert.rejects(connect(`${site.url}/moved`, { token: 't0ken' }), /status is 307/);
});

test('notifications come from the event stream', async (t) => {
  const site = await serve(t);
  const device = await connect(site.url);
  const events = device.notifications();
  await events.ready;
  await site.api.write((store) => store.in('/alarm').send({ level: 3 }));
  const { value } = await events.next();
  assert.deepEqual([value.data, value.eventTime > 0], [{ 'plant:alarm': { level: 3 } }, true]);
  assert.equal((await Promise.all([events.next(), events.return()]))[0].done, true);
  await assert.rejects(device.notifications({ stream: 'other' }).next(), /It has "NETCONF"/);
});
