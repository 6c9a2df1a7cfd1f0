const assert = require('node:assert/strict');
const { once } = require('node:events');
const { test } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { connect, startNet, terms } = require('./live-support');

const XPATH = 'datastore-xpath-filter';
const QUIET = { 'on-change': { 'sync-on-start': false } };
const contents = async (client) => (await client.update())['ietf-yang-push:push-update']['datastore-contents'];
const setLoad = (net, host, load) => net.request('PUT', `/net:host/${host}`, { body: { load } });

async function edits(client) {
  const { edit } = (await client.update())['ietf-yang-push:push-change-update']['datastore-changes']['yang-patch'];
  return edit.map(({ operation, target, value }) => [operation, target, ...Object.values(value ?? {})]);
}

async function subscribe(t, members, options) {
  const net = await startNet(t, options);
  const client = await connect(t, net);
  const { output } = await client.call('establish-subscription', terms(members));
  return { net, client, id: output.id };
}

test('on-change gives the selection, and then each commit that changes it', async (t) => {
  const { net, client, id } = await subscribe(t, { [XPATH]: "/net:host[name='a']", 'on-change': {} });
  assert.deepEqual(await contents(client), { 'net:host': [{ name: 'a', load: 1 }] });
  await setLoad(net, 'b', 2);
  assert.equal((await setLoad(net, 'a', 300)).status, 400);
  await setLoad(net, 'a', 3);
  const edit = [{ 'edit-id': '1', operation: 'replace', target: '/net:host=a/load', value: { 'net:load': 3 } }];
  assert.deepEqual(await client.update(), {
    'ietf-yang-push:push-change-update': { id, 'datastore-changes': { 'yang-patch': { 'patch-id': '0', edit } } },
  });
});

test('nodes enter and leave the selection', async (t) => {
  const { net, client } = await subscribe(t, { [XPATH]: '/net:host[load > 90]', ...QUIET });
  await setLoad(net, 'a', 91);
  await setLoad(net, 'b', 0);
  assert.deepEqual(await edits(client), [['create', '/net:host=a', [{ name: 'a', load: 91 }]]]);
  assert.deepEqual(await edits(client), [['delete', '/net:host=b']]);
});

test('excluded changes are left out', async (t) => {
  const { net, client } = await subscribe(t, {
    'on-change': { 'sync-on-start': false, 'excluded-change': ['replace'] },
  });
  await setLoad(net, 'a', 2);
  await net.request('DELETE', '/net:host/b');
  assert.deepEqual(await edits(client), [['delete', '/net:host=b']]);
});

test('dampening gathers changes, and gives the last value', async (t) => {
  const { net, client } = await subscribe(t, { 'on-change': { 'sync-on-start': false, 'dampening-period': 150 } });
  for (const load of [2, 3, 4]) await setLoad(net, 'a', load);
  await setLoad(net, 'b', 5);
  assert.deepEqual(await edits(client), [['replace', '/net:host=a/load', 2]]);
  assert.deepEqual(await edits(client), [
    ['replace', '/net:host=a/load', 4],
    ['replace', '/net:host=b/load', 5],
  ]);
});

test('a periodic subscription repeats, with the state that getters give', async (t) => {
  const datastore = 'ietf-datastores:operational';
  const { client } = await subscribe(t, { datastore, [XPATH]: "/net:host[name='a']", periodic: { period: 10 } });
  for (const _ of [1, 2]) assert.deepEqual(await contents(client), { 'net:host': [{ name: 'a', load: 1, uptime: 5 }] });
});

test('periods are counted from the anchor', async (t) => {
  const client = await connect(t, await startNet(t));
  const soon = Date.now() + 700;
  const periodic = { period: 360_000, 'anchor-time': new Date(soon - 3_600_000) };
  await client.call('establish-subscription', terms({ periodic }));
  assert.ok(Date.parse((await client.next())['ietf-restconf:notification'].eventTime) >= soon);
});

test('a subscription is modified, resynchronized and deleted, by its own socket only', async (t) => {
  const { net, client, id } = await subscribe(t, { [XPATH]: '/net:motd', ...QUIET });
  const done = { 'message-id': 'm', output: {} };
  const stranger = await connect(t, net);
  assert.match((await stranger.call('delete-subscription', { id })).error['error-app-tag'], /no-such-subscription$/);
  assert.deepEqual(await client.call('modify-subscription', { id, ...terms({ [XPATH]: "/host[name='b']" }) }), done);
  assert.ok((await client.call('modify-subscription', { id, ...terms({ [XPATH]: '[' }) })).error);
  await setLoad(net, 'b', 7);
  assert.deepEqual(await edits(client), [['replace', '/net:host=b/load', 7]]);
  assert.deepEqual(await client.call('ietf-yang-push:resync-subscription', { id }), done);
  assert.deepEqual(await contents(client), { 'net:host': [{ name: 'b', load: 7 }] });
  assert.deepEqual(await client.call('delete-subscription', { id }), done);
  await setLoad(net, 'b', 8);
  assert.match((await client.call('resync-subscription', { id })).error['error-app-tag'], /subscription-resync$/);
});

test('a subscription ends at its stop time', async (t) => {
  const client = await connect(t, await startNet(t));
  const stop = new Date(Date.now() + 500);
  const { output } = await client.call('establish-subscription', { ...terms(QUIET), 'stop-time': stop });
  await sleep(stop - Date.now() + 50);
  assert.match((await client.call('delete-subscription', output)).error['error-app-tag'], /no-such-subscription$/);
});

test('bad requests get an error, and the socket goes on', async (t) => {
  const client = await connect(t, await startNet(t, { maxSubscriptions: 1 }));
  const deep = `{"rpc":"delete-subscription","input":{"id":${'['.repeat(20_000)}${']'.repeat(20_000)}}}`;
  for (const text of ['{', 'null', '[]', '{"rpc":"delete-subscription","input":null}', deep]) {
    client.socket.send(text);
    assert.match((await client.next()).error['error-tag'], /malformed-message|invalid-value/, text.slice(0, 50));
  }
  assert.equal((await client.call('constructor', {})).error['error-tag'], 'operation-not-supported');
  for (const [input, expected] of [
    [{}, /datastore/],
    [terms({}), /missing-element/],
    [terms({ ...QUIET, periodic: { period: 50 } }), /bad-element/],
    [terms({ periodic: { period: '50' } }), /invalid-value/],
    [terms({ periodic: { period: 1 } }), /period-unsupported.*"period-hint":10/],
    [terms({ periodic: { period: 50, 'anchor-time': '2020-13-01T00:00:00Z' } }), /date and time/],
    [terms({ ...QUIET, datastore: 'ietf-datastores:candidate' }), /datastore-not-subscribable/],
    [terms({ ...QUIET, 'datastore-subtree-filter': {} }), /filter-unsupported/],
    [terms({ ...QUIET, [XPATH]: '/net:host[' }), /filter-unsupported.*filter-failure-hint/],
    [terms({ ...QUIET, [XPATH]: '('.repeat(30_000) }), /filter-unsupported/],
    [terms({ ...QUIET, [XPATH]: 'count(/net:host)' }), /filter-unsupported/],
    [{ ...terms(QUIET), encoding: 'encode-xml' }, /encoding-unsupported/],
    [{ ...terms(QUIET), colour: 1 }, /unknown-element/],
  ]) {
    assert.match(JSON.stringify((await client.call('establish-subscription', input)).error), expected);
  }
  assert.ok((await client.call('establish-subscription', terms(QUIET))).output.id);
  assert.match((await client.call('establish-subscription', terms(QUIET))).error['error-app-tag'], /insufficient/);
});

test('a request that is too large closes the socket', async (t) => {
  const { socket } = await connect(t, await startNet(t, { maxMessage: 100 }));
  socket.send('x'.repeat(101));
  assert.equal((await once(socket, 'close'))[0], 1009);
});

test('a socket that answers no ping is dropped', async (t) => {
  const { socket } = await connect(t, await startNet(t, { keepAlive: 50 }), { autoPong: false });
  assert.equal((await once(socket, 'close'))[0], 1006);
});

for (const [what, onChange] of [
  ['does not read', {}],
  ['dampens for too long', { 'dampening-period': 100_000 }],
]) {
  test(`a client that ${what} is dropped`, async (t) => {
    const lines = [];
    const options = { maxBacklog: 1000, log: (line) => lines.push(line) };
    const { net, client } = await subscribe(t, { 'on-change': onChange }, options);
    const closed = once(client.socket, 'close');
    client.socket.pause();
    const isDropped = () => lines.some((line) => line.includes('does not keep up'));
    for (let count = 0; count < 100 && !isDropped(); count++)
      await net.request('PUT', '/net:motd', { body: JSON.stringify(`${count}`.padEnd(500_000)) });
    assert.ok(isDropped());
    client.socket.resume();
    await closed;
  });
}

test('a getter that fails makes one update incomplete', async (t) => {
  let fails = true;
  const uptime = async () => (fails ? Promise.reject(new Error('secret')) : 6);
  const members = { datastore: 'ietf-datastores:operational', periodic: { period: 10 } };
  const { client, id } = await subscribe(t, members, { bind: { '/host/uptime': uptime } });
  assert.deepEqual(await client.update(), { 'ietf-yang-push:push-update': { id, 'incomplete-update': [null] } });
  fails = false;
  let data;
  for (let count = 0; count < 20 && !data; count++) data = await contents(client);
  assert.equal(data['net:host'][0].uptime, 6);
});

test('a filter looks into a list that a getter gives', async (t) => {
  const modules = { net: 'list fan { config false; key id; leaf id { type uint8; } leaf rpm { type uint8; } }' };
  const bind = { '/fan': () => [1, 2, 3].map((id) => ({ id, rpm: id * 10 })) };
  const members = { datastore: 'ietf-datastores:operational', [XPATH]: '/fan/rpm[. > 10]', periodic: { period: 999 } };
  const { client } = await subscribe(t, members, { modules, bind, data: undefined });
  assert.deepEqual(await contents(client), { 'net:fan': [2, 3].map((id) => ({ id, rpm: id * 10 })) });
});
