const assert = require('node:assert/strict');
const { test } = require('node:test');
const { connect, terms } = require('../server/live-support');
const { authenticate, deny, headersOf, nacmOf, permit } = require('../server/nacm/support');
const { operations } = require('../support/netconf');
const { deviceAt, rackData, rackRegistry, startRack } = require('./served');

const [ONE, TWO] = [1, 2].map((id) => `/rack:device=${id}/root`);
const RED = '/rack:vrf=red/root';

async function guarded(t, rules, { data = rackData(), registry = rackRegistry().registry, settings } = {}) {
  const nacm = { 'ietf-netconf-acm:nacm': nacmOf(rules, settings) };
  const rack = await startRack(t, { registry, data: { ...data, ...nacm }, nacm: true, authenticate });
  const as = (user) => (method, target, body) => rack.send(method, target, body, headersOf(user));
  const sam = as('sam');
  return { ...rack, as, sam, status: async (...request) => (await sam(...request)).status };
}

test('the path of a rule leads through mount points, into every schema', async (t) => {
  const { sam, status } = await guarded(t, [
    deny('read', '/rack:device/root/os:sys/dns'),
    deny('read', "/rack:vrf[name='blue']/root/routes:route"),
    permit('*', '/rack:device/root/os:guest/app:app'),
  ]);
  const { text } = await sam('GET', '');
  assert.doesNotMatch(text, /"dns"|"to":"b"/);
  assert.match(text, /"to":"a".*"ann".*"bob"/);
  assert.equal(await status('PUT', `${TWO}/os:guest=g/app:app/level`, { 'app:level': 2 }), 204);
  assert.equal(await status('PUT', `${TWO}/os:sys/mtu`, { 'os:mtu': 2 }), 403);
});

test('a new rule may name a node that only some instances have, but none that all lack', async (t) => {
  const { as } = await guarded(t, [deny('read', '/ports:port')]);
  const add = async (path) => {
    const body = { 'ietf-netconf-acm:rule': [{ name: path, ...deny('read', path) }] };
    return (await as('recovery')('POST', '/ietf-netconf-acm:nacm/rule-list=staff', body)).status;
  };
  assert.equal(await add('/rack:device/root/os:sys/big'), 201);
  assert.equal(await add("/rack:device/root/os:sys/user[uid='2']"), 201);
  assert.equal(await add('/rack:device/root/os:sys/small'), 400);
});

test('a rule can name a mounted module', async (t) => {
  const { sam, status } = await guarded(t, [
    deny('read', { 'module-name': 'os' }),
    permit('*', { 'module-name': 'routes' }),
  ]);
  assert.doesNotMatch((await sam('GET', '')).text, /os:sys|app:app/);
  assert.equal(await status('PUT', `${RED}/routes:route=a/tag`, { 'routes:tag': 2 }), 204);
  assert.equal(await status('POST', '', { 'rack:vrf': [{ name: 'green' }] }), 403);
});

test('a mounted rpc is judged as an action', async (t) => {
  const { status } = await guarded(t, [
    deny('exec', "/rack:device[id='1']/root/os:reboot"),
    deny('read', "/rack:vrf[name='blue']"),
    deny('exec', { 'rpc-name': '*' }),
  ]);
  const targets = [`${ONE}/os:reboot`, `${TWO}/os:reboot`, '/rack:vrf=blue/root/routes:trace', `${RED}/routes:trace`];
  assert.deepEqual(await Promise.all(targets.map((target) => status('POST', target))), [403, 200, 403, 200]);
});

test('a mounted notification reaches only those who may read it, and the way to it', async (t) => {
  const { open, server } = await guarded(t, [
    deny('read', "/rack:vrf[name='blue']"),
    deny('read', '/rack:device/root/os:up'),
  ]);
  const session = await open({ username: 'sam', password: 'x' });
  await session.rpc(operations.subscribe());
  for (const path of [
    `${deviceAt(2)}/os:up`,
    ...['blue', 'red'].map((name) => `/rack:vrf[name='${name}']/root/routes:lost`),
  ])
    await server.write((store) => store.in(path).send({}));
  assert.match(await session.notification(), /^<vrf xmlns="urn:rack"><name>red<.*<lost/);
});

test('a mark holds inside a mount, and from above the mount point', async (t) => {
  const data = { ...rackData(), 'rack:vault': { root: { 'routes:route': [{ to: 'hush' }] } } };
  data['rack:vrf'][0].root['routes:secret'] = 'hush';
  // The rule opens the way to the mount, and says nothing of what is mounted.
  const rules = [permit('read', { 'module-name': 'rack' })];
  const { sam, status } = await guarded(t, rules, { data, settings: { 'write-default': 'permit' } });
  assert.doesNotMatch((await sam('GET', '')).text, /hush/);
  assert.equal(await status('POST', '/rack:vault/root', { 'routes:route': [{ to: 'x' }] }), 403);
  assert.equal(await status('POST', '/rack:vault/root/routes:trace'), 403);
  assert.equal(await status('PUT', `${RED}/routes:secret`, { 'routes:secret': 'x' }), 403);
  assert.equal(await status('POST', RED, { 'routes:route': [{ to: 'x' }] }), 201);
});

test('mounted rules govern nothing, and are not held to the outer schema', async (t) => {
  const { registry, vrf } = rackRegistry();
  vrf.import('ietf-netconf-acm');
  const { as, status } = await guarded(t, [deny('read', '/ports:port')], { registry });
  const inner = nacmOf([deny('read', '/routes:route'), permit('*', '/')], { 'enable-nacm': false });
  assert.equal((await as('recovery')('POST', RED, { 'ietf-netconf-acm:nacm': inner })).status, 201);
  assert.equal(await status('GET', `${RED}/routes:route=a`), 200);
  assert.equal(await status('DELETE', `${RED}/routes:route=a`), 403);
  assert.equal(await status('GET', `${RED}/ietf-netconf-acm:nacm`), 404);
});

test('no hidden node shows through a parent reference', async (t) => {
  const data = rackData();
  data['ports:port'].push({ name: 'hush', vrf: 'red' });
  const rules = [
    deny('*', "/ports:port[name='hush']"),
    deny('*', "/ports:port[name='eth0']/vrf"),
    deny('*', "/rack:vrf[name='blue']"),
    permit('*', '/'),
  ];
  const { sam, open, url } = await guarded(t, rules, { data });
  const dangling = await sam('PUT', `${RED}/routes:route=a/via`, { 'routes:via': 'hash' });
  assert.equal(dangling.status, 409);
  assert.doesNotMatch(dangling.text, /hush/);
  const needed = await sam('DELETE', '/ports:port=eth1');
  assert.match(needed.text, /data that you may not read/);
  assert.doesNotMatch(needed.text, /blue|routes/);
  const xpath = "//routes:route[deref(routes:via)/../ports:vrf = 'red']";
  for (const username of ['recovery', 'sam']) {
    const session = await open({ username, password: 'x' });
    const socket = await connect(t, { url }, { headers: headersOf(username) });
    const input = terms({ 'datastore-xpath-filter': xpath, 'on-change': {} });
    await socket.call('ietf-subscribed-notifications:establish-subscription', input);
    const replies = [
      await session.data(`<get><filter type="xpath" select="${xpath}"/></get>`),
      JSON.stringify(await socket.update()),
    ];
    for (const reply of replies) assert.equal(reply.includes('eth0'), username === 'recovery', reply);
  }
});
