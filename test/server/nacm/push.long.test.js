// Under random changes of data and rules, a subscriber's copy must stay what a new subscription would start with.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { connect, terms } = require('../live-support');
const { moduleText } = require('../support');
const { deny, headersOf, nacmOf, startSite } = require('./support');

const BODY = `leaf tick { type uint32; }
  container c {
    container box { leaf p { type uint8; } leaf q { type uint8; } container inner { leaf r { type uint8; } } }
    list e { key k; ordered-by user; leaf k { type uint8; } container in { leaf p { type uint8; } leaf q { type uint8; } } }
    leaf-list v { type uint8; ordered-by user; }
  }`;
const PATHS = ['box/p', 'box/inner', 'box', 'e[k=1]', 'e[k=3]', 'e/in/q', 'e[k=2]/in', "v[.='2']", "v[.='0']"];

for (const [seed, filter] of ['/', '/m:c', '/m:c/e', '/m:c/e/in', '/m:c/box/inner', '/m:c/v', '//p'].entries()) {
  test(`a copy of ${filter} follows the data and the rules`, async (t) => {
    let state = seed + 1;
    const below = (count) => (state = (state * 48271) % 2147483647) % count;
    const some = (items) =>
      items
        .map((item) => [below(100), item])
        .filter(([rank]) => rank < 65)
        .sort(([a], [b]) => a - b)
        .map(([, item]) => item);
    const leaves = (...names) => Object.fromEntries(some(names).map((name) => [name, below(2)]));
    const parts = {
      box: () => ({ ...leaves('p', 'q'), inner: leaves('r') }),
      e: () => some([0, 1, 2, 3, 4]).map((k) => ({ k, in: leaves('p', 'q') })),
      v: () => some([0, 1, 2, 3]),
    };
    const rules = () =>
      some(PATHS)
        .slice(0, 4)
        .map((path) => deny('read', `/m:c/${path}`));
    const site = await startSite(t, rules(), { modules: { m: BODY }, data: {}, store: ':memory:' });
    const registry = new Registry({ strict: true });
    registry.parse(moduleText('m', BODY));
    const [follower, asker] = await Promise.all([0, 1].map(() => connect(t, site, { headers: headersOf('sam') })));
    const subscribe = async (client, xpath) => {
      const { output } = await client.call(
        'establish-subscription',
        terms({ 'datastore-xpath-filter': xpath, 'on-change': {} }),
      );
      const contents = (await client.update())['ietf-yang-push:push-update']['datastore-contents'];
      return { id: output.id, copy: registry.decode(JSON.stringify(contents)) };
    };
    const { id, copy } = await subscribe(follower, filter);
    const clock = await subscribe(follower, '/m:tick');

    for (let tick = 1; tick <= 80; tick++) {
      await site.server.write((store) => {
        for (const name of some(Object.keys(parts))) store.in(`/m:c/${name}`).set(parts[name]());
        if (below(8) === 0) store.in('/ietf-netconf-acm:nacm').set(nacmOf(rules()));
        store.in('/m:tick').set(tick);
      });
      for (let update; update?.id !== clock.id; ) {
        update = (await follower.update())['ietf-yang-push:push-change-update'];
        if (update.id === id)
          await copy.patch({ 'ietf-yang-patch:yang-patch': update['datastore-changes']['yang-patch'] });
      }
      const fresh = await subscribe(asker, filter);
      await asker.call('delete-subscription', { id: fresh.id });
      assert.deepEqual(JSON.parse(copy.encode()), JSON.parse(fresh.copy.encode()), `at commit ${tick}`);
    }
  });
}
