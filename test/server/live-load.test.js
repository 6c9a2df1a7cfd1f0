const assert = require('node:assert/strict');
const { test } = require('node:test');
const { SelectedDocument } = require('#engine');
const { connect, listen, startNet, terms } = require('./live-support');

async function subscribe(t, net, members) {
  const client = await connect(t, net);
  await client.call('establish-subscription', terms(members));
  return client;
}
const onChange = (members) => ({ 'on-change': { 'sync-on-start': false, ...members } });
const editsOf = async (client) =>
  (await client.update())['ietf-yang-push:push-change-update']['datastore-changes']['yang-patch'].edit;

test('a stream gets a burst that is far larger than its backlog, and what follows it', async (t) => {
  const net = await startNet(t, { maxBacklog: 1000 });
  const stream = await listen(t, net, 'json');
  const reasons = Array.from({ length: 60 }, (_, index) => `${index}`.padEnd(index * 2000, 'é'));
  await net.server.write(async (store) => {
    for (const why of reasons) await store.in('/host/a/down').send({ why });
  });
  await net.request('POST', '/reboot');
  for (const why of reasons) assert.ok((await stream.next()).includes(`"why":"${why}"`));
  assert.match(await stream.next(), /net:rebooted/);
});

test('a websocket gets large updates for all its subscriptions at once', async (t) => {
  const net = await startNet(t, { maxBacklog: 1000 });
  const client = await connect(t, net);
  for (let count = 0; count < 8; count++) await client.call('establish-subscription', terms(onChange()));
  const motd = '€😀'.repeat(100_000);
  await net.server.write((store) => store.in('/net:motd').set(motd));
  for (let count = 0; count < 8; count++) assert.deepEqual((await editsOf(client))[0].value, { 'net:motd': motd });
});

test('a burst within a short dampening period is sent', async (t) => {
  const net = await startNet(t, { maxBacklog: 1000 });
  const client = await subscribe(t, net, onChange({ 'dampening-period': 20 }));
  for (const motd of ['a', 'b'.repeat(100_000)]) await net.server.write((store) => store.in('/net:motd').set(motd));
  await editsOf(client);
  assert.equal((await editsOf(client))[0].value['net:motd'].length, 100_000);
});

test('subscribers that join and leave one filter at different times each get their own changes', async (t) => {
  const net = await startNet(t);
  const members = { ...onChange(), 'datastore-xpath-filter': '/net:host[load > 90]' };
  const load = (value) => net.request('PUT', '/host/a/load', { body: value });
  const operations = async (client) => (await editsOf(client)).map(({ operation }) => operation);
  const early = await subscribe(t, net, members);
  await load(91);
  const late = await subscribe(t, net, members);
  const picky = await subscribe(t, net, { ...members, ...onChange({ 'excluded-change': ['replace'] }) });
  await load(92);
  assert.deepEqual([await operations(early), await operations(early)], [['create'], ['replace']]);
  await early.call('delete-subscription', { id: 1 });
  await load(2);
  assert.deepEqual([await operations(late), await operations(late)], [['replace'], ['delete']]);
  assert.deepEqual(await operations(picky), ['delete']);
});

test('a filter is evaluated once for a commit, however many have it', async (t) => {
  const net = await startNet(t);
  const members = { ...onChange(), 'datastore-xpath-filter': '/net:host[load > 90]' };
  const clients = await Promise.all([1, 2, 3, 4].map(() => subscribe(t, net, members)));
  const streams = await Promise.all([1, 2, 3, 4].map(() => listen(t, net, 'json?filter=/net:rebooted')));
  const [diff, matches] = ['diff', 'matches'].map((name) => t.mock.method(SelectedDocument.prototype, name).mock);
  await net.request('PUT', '/host/a/load', { body: 99 });
  await net.request('POST', '/reboot');
  await Promise.all([...clients.map(editsOf), ...streams.map((stream) => stream.next())]);
  assert.deepEqual([diff.callCount(), matches.callCount()], [1, 1]);
});

test('periodic updates that are due together ask the getters once', async (t) => {
  let asked = 0;
  const net = await startNet(t, { bind: { '/host/uptime': async () => ++asked } });
  const periodic = { period: 100_000, 'anchor-time': new Date(Date.now() + 700).toISOString() };
  const members = { datastore: 'ietf-datastores:operational', periodic };
  const clients = await Promise.all([1, 2, 3, 4].map(() => subscribe(t, net, members)));
  await Promise.all(clients.map((client) => client.update()));
  assert.equal(asked, 2);
});
