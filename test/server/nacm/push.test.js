const assert = require('node:assert/strict');
const { test } = require('node:test');
const { connect, listen, terms } = require('../live-support');
const { DATA, deny, HUSH, headersOf, nacmOf, permit, startSite } = require('./support');

/** An on-change subscription, with what it began with. Its `edits` gives those of the next update, without their ids. */
async function subscribe(t, site, filter = '/', user = 'sam') {
  const client = await connect(t, site, { headers: headersOf(user) });
  await client.call('establish-subscription', terms({ 'datastore-xpath-filter': filter, 'on-change': {} }));
  return {
    contents: (await client.update())['ietf-yang-push:push-update']['datastore-contents'],
    async edits() {
      const { edit } = (await client.update())['ietf-yang-push:push-change-update']['datastore-changes']['yang-patch'];
      return edit.map(({ 'edit-id': _, ...each }) => each);
    },
  };
}

const change = ({ server }, action) => server.write((store) => action(store.get('/site:site'), store));
const motdEdit = (motd) => ({ operation: 'replace', target: '/site:site/motd', value: { 'site:motd': motd } });

test('a filter cannot test hidden data', async (t) => {
  const site = await startSite(t, HUSH, { data: { 'site:site': { ...DATA['site:site'], uplink: 'hush-port' } } });
  for (const predicate of [
    "vault/pin = 'hush-pin'",
    'vault/tries = 3',
    "port[name = 'hush-port']",
    'port[vlan = 77]',
    "port[starts-with(secret, 'h')]",
    'count(port) = 3',
    'count(tag) = 3',
    "port[2]/name != 'eth1'",
    "tag = 'hush-tag'",
    "contains(., 'hush-eth0')",
    '//closed',
    'deref(uplink)',
    'sum(port/mtu) > 3000',
  ]) {
    const filter = `/site:site[${predicate}]/motd`;
    assert.deepEqual((await subscribe(t, site, filter)).contents, {}, predicate);
    assert.deepEqual(
      (await subscribe(t, site, filter, 'recovery')).contents,
      { 'site:site': { motd: 'hello' } },
      predicate,
    );
  }
});

test('a filter cannot find hidden entries through the index of a long list', async (t) => {
  const modules = { m: 'list e { key k; leaf k { type uint8; } leaf v { type string; } }' };
  const data = { 'm:e': Array.from({ length: 50 }, (_, k) => ({ k, v: k < 3 ? 'x' : 'y' })) };
  const site = await startSite(t, [deny('read', '/m:e[k=0]'), deny('read', "/m:e[k='1']/v")], { modules, data });
  for (let round = 0; round < 3; round++)
    assert.deepEqual((await subscribe(t, site, "/m:e[v='x']/k")).contents, { 'm:e': [{ k: 2 }] });
});

for (const filter of ['/', '/site:site', '/site:site/*']) {
  test(`the updates of ${filter} tell nothing of hidden data`, async (t) => {
    const site = await startSite(t, HUSH);
    const [feed, whole] = [await subscribe(t, site, filter), await subscribe(t, site, filter, 'recovery')];
    await change(site, (data) => (data.vault.pin = 'hush-2'));
    await change(site, (data) => delete data.mixed);
    await change(site, (data) => (data.mixed = { closed: 'hush-3' }));
    await change(site, (data) => (data.port[1].mtu = 10));
    await change(site, (data) => delete data.port[0].secret);
    await change(site, (data) => (data.motd = 'seen'));
    assert.deepEqual(await feed.edits(), [motdEdit('seen')]);
    assert.match(JSON.stringify(await whole.edits()), /hush-2/);

    await change(site, (data) => {
      data.port.splice(2, 0, { name: 'new', secret: 'hush-4' });
      data.tag.splice(2, 0, 'new');
    });
    assert.deepEqual(await feed.edits(), [
      {
        operation: 'insert',
        target: '/site:site/port=new',
        point: '/site:site/port=eth0',
        where: 'after',
        value: { 'site:port': [{ name: 'new' }] },
      },
      {
        operation: 'insert',
        target: '/site:site/tag=new',
        point: '/site:site/tag=a',
        where: 'after',
        value: { 'site:tag': ['new'] },
      },
    ]);
  });

  test(`a change of the rules deletes and creates what a subscriber of ${filter} has`, async (t) => {
    const site = await startSite(t, [deny('read', '/site:site/banner')]);
    const feed = await subscribe(t, site, filter);
    await change(site, (data, store) => {
      data.motd = 'hush-now';
      store.in('/ietf-netconf-acm:nacm').set(nacmOf([deny('read', '/site:site/motd')]));
    });
    assert.deepEqual(await feed.edits(), [
      { operation: 'delete', target: '/site:site/motd' },
      { operation: 'create', target: '/site:site/banner', value: { 'site:banner': 'keep out' } },
    ]);
    await change(site, (data) => Object.assign(data, { motd: 'hush-still', banner: 'b' }));
    assert.deepEqual(await feed.edits(), [
      { operation: 'replace', target: '/site:site/banner', value: { 'site:banner': 'b' } },
    ]);
  });
}

test('a change of the rules holds for a periodic subscription and a stream that are open', async (t) => {
  const site = await startSite(t, [], { minPeriod: 1 });
  const events = await listen(t, site, `json?filter=${encodeURIComponent('/*')}`, headersOf('sam'));
  const client = await connect(t, site, { headers: headersOf('sam') });
  await client.call('establish-subscription', terms({ periodic: { period: 2 } }));
  const sample = async () => (await client.update())['ietf-yang-push:push-update']['datastore-contents']['site:site'];
  assert.equal((await sample()).motd, 'hello');
  await change(site, (data, store) => {
    data.banner = 'later';
    const rules = [deny('read', '/site:site/motd'), deny('read', { 'notification-name': 'changed' })];
    store.in('/ietf-netconf-acm:nacm').set(nacmOf(rules));
  });
  let data = await sample();
  while (data.banner !== 'later') data = await sample();
  assert.equal(data.motd, undefined);
  await site.notify('/changed');
  await site.notify('/marker');
  assert.match(await events.next(), /marker/);
  assert.equal(await site.server.read((store) => store.get('/ietf-netconf-acm:nacm/denied-notifications')), 1);
});

test('to subscribe is to call an rpc', async (t) => {
  const rules = [permit('exec', { 'module-name': 'ietf-subscribed-notifications' })];
  const site = await startSite(t, rules, { settings: { 'exec-default': 'deny' } });
  const subscribeAs = async (user) =>
    (await connect(t, site, { headers: headersOf(user) })).call('establish-subscription', terms({ 'on-change': {} }));
  assert.equal((await subscribeAs('guest')).error['error-tag'], 'access-denied');
  assert.equal((await subscribeAs('sam')).error, undefined);
});
