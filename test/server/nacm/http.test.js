const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { AccessControl, applyPatch, cursorOf } = require('#engine');
const { makeFolder, removeFolder, start } = require('../support');
const { DATA, deny, HUSH, nacmOf, permit, startSite, yangPatch } = require('./support');

const SITE = '/restconf/data/site:site';
const NACM = '/restconf/data/ietf-netconf-acm:nacm';
const OPEN = { settings: { 'write-default': 'permit' } };

/** The site without what `HUSH` and the marks hide. */
const { vault: _, mixed: __, ...marked } = DATA['site:site'];
const BARE = {
  ...DATA,
  'site:site': {
    ...marked,
    tag: ['a', 'b'],
    port: [
      { name: 'eth0', mtu: 1500, vlan: 1 },
      { name: 'eth1', mtu: 1500 },
    ],
  },
};

const answerOf = ({ status, text, headers }) => ({ status, text, total: headers['x-total-count'], link: headers.link });

test('no answer tells a site with hidden data from one without', async (t) => {
  const sites = await Promise.all([DATA, BARE].map((data) => startSite(t, HUSH, { ...OPEN, data })));
  const nodes = [
    '',
    '/vault',
    '/vault/pin',
    '/vault/tries',
    '/mixed',
    '/mixed/closed',
    '/port',
    '/tag',
    '/port=hush-port',
    '/port=hush-port/mtu',
    '/port=eth0',
    '/port=eth0/secret',
  ];
  const queries = ['', '?depth=1', '?depth=2', '?with-defaults=report-all-tagged', '?content=nonconfig'];
  const inRest = (node) => `/site:site${node.replace('=', '/')}`;
  const requests = [
    ...nodes.flatMap((node) => queries.map((query) => ['GET', SITE + node + query])),
    ...nodes.flatMap((node) => [
      ['GET', inRest(node)],
      ['OPTIONS', inRest(node)],
      ['OPTIONS', SITE + node],
    ]),
    ['GET', `${SITE}/tag=hush-tag`],
    ['GET', `${SITE}?fields=vault(pin);port(secret);mixed`],
    ['GET', `${SITE}/vault`, undefined, { 'if-none-match': '*' }],
    ['GET', SITE, undefined, { accept: 'application/yang-data+xml' }],
    ['GET', '/site:site/port?offset=1&limit=1'],
    ['GET', '/site:site/tag?limit=2'],
    ...['/port=hush-port', '/port=hush-port/mtu', '/port=eth0/secret', '/vault', '/mixed/closed'].flatMap((node) => [
      ['DELETE', SITE + node],
      ['DELETE', inRest(node)],
      yangPatch({ operation: 'remove', target: `/site:site${node}` }),
      yangPatch({ operation: 'delete', target: `/site:site${node}` }),
    ]),
    ['POST', SITE, { 'site:port': [{ name: 'hush-port' }] }],
    ['POST', '/site:site/port', { name: 'hush-port' }],
    ['POST', SITE, { 'site:tag': ['hush-tag'] }],
    ['PUT', `${SITE}/port=hush-port`, { 'site:port': [{ name: 'hush-port' }] }, { 'if-none-match': '*' }],
    ['PUT', `${SITE}/port=eth0/secret`, { 'site:secret': 'hush-eth0' }],
    ['PUT', `${SITE}/port=eth0`, { 'site:port': [DATA['site:site'].port[0]] }],
    ['PUT', `${SITE}/mixed`, { 'site:mixed': { closed: 'hush-closed' } }],
    ['PUT', '/site:site/port/eth0', { secret: null }],
    ['PUT', '/site:site/port/eth1', { name: 'hush-port' }],
    ['PUT', '/site:site/port/eth0', { mtu: 1400 }],
    ['PATCH', SITE, { 'site:site': { tag: ['hush-tag'] } }],
    ['PATCH', SITE, { 'site:site': { vault: {} } }],
    ['PATCH', SITE, { 'site:site': { port: [{ name: 'hush-port', mtu: 'many' }] } }],
    ['PATCH', SITE, { 'site:site': { uplink: 'hush-pork' } }],
    ['POST', `${SITE}?insert=after&point=/site:site/port=hush-port`, { 'site:port': [{ name: 'eth9' }] }],
    ['POST', `${SITE}/port=hush-port/reset`],
  ];
  for (const request of requests) {
    const [full, bare] = await Promise.all(sites.map(({ sam }) => sam(...request)));
    assert.deepEqual(answerOf(full), answerOf(bare), JSON.stringify(request));
    assert.ok(full.status < 500, JSON.stringify(request));
  }
});

for (const [constraint, content, expected] of [
  ['unique', { port: [{ name: 'eth1', vlan: 77 }] }, /another entry has the same|may not read/],
  ['must', { ceiling: 2000 }, /because of data that you may not read/],
  ['max-elements', { port: ['x', 'y', 'z'].map((name) => ({ name })) }, /more entries than max-elements/],
  ['a leafref', { uplink: 'eth7' }, /eth7/],
]) {
  test(`the error of ${constraint} names no hidden data`, async (t) => {
    const { sam } = await startSite(t, HUSH, OPEN);
    const edit = { operation: 'merge', target: '/site:site', value: { 'site:site': content } };
    for (const request of [['PATCH', SITE, edit.value], ['PUT', '/site:site', content], yangPatch(edit)]) {
      const { status, text } = await sam(...request);
      assert.ok(status >= 400 && status !== 403, text);
      assert.match(text, expected);
      assert.doesNotMatch(text, /hush|8000|Found 6/);
    }
  });
}

test('a value that may be written but not read gets its own error, and does not come back', async (t) => {
  const { sam } = await startSite(t, [permit('create update', '/site:site/vault')]);
  assert.match((await sam('PUT', `${SITE}/vault/tries`, { 'site:tries': 999 })).text, /Found 999/);
  const { status, text } = await sam('PUT', '/site:site/vault', { tries: 5 });
  assert.deepEqual([status, text], [200, '{"site:vault":{"tries":5}}']);
});

test('a replacement is judged on what it changes, hidden nodes included', async (t) => {
  const { sam } = await startSite(t, [deny('*', '/site:site/port/secret'), permit('update', '/site:site/port/mtu')]);
  const put = (entry) => sam('PUT', `${SITE}/port=${entry.name}`, { 'site:port': [entry] });
  assert.equal((await put({ name: 'eth1', mtu: 1400 })).status, 204);
  const refused = await put({ name: 'eth0', mtu: 1400, vlan: 1 });
  assert.equal(refused.status, 403);
  assert.doesNotMatch(refused.text, /secret/);
});

test('a replacement of the whole datastore is judged too', async (t) => {
  const rules = [permit('read'), permit('update', '/site:site/motd')];
  const { sam, stored } = await startSite(t, rules);
  const put = (site, nacm = nacmOf(rules)) => {
    const data = { ...DATA, 'site:site': { ...DATA['site:site'], ...site }, 'ietf-netconf-acm:nacm': nacm };
    return sam('PUT', '/restconf/data', { 'ietf-restconf:data': data });
  };
  assert.equal((await put({ motd: 'new' })).status, 204);
  assert.equal((await put({ motd: 'newer' }, {})).status, 403);
  assert.equal((await put({ tag: ['b', 'a', 'hush-tag'] })).status, 403);
  assert.equal((await stored()).motd, 'new');
});

test('to rename an entry is to delete it and to create another, and cannot bring hidden data to light', async (t) => {
  const rules = [deny('read', "/site:site/port[name='eth0']/secret"), deny('delete', "/site:site/port[name='eth1']")];
  const { sam } = await startSite(t, [...rules, deny('create', "/site:site/port[name='taboo']")], OPEN);
  const rename = async (from, name) => (await sam('PUT', `/site:site/port/${from}`, { name })).status;
  assert.deepEqual(
    [await rename('eth0', 'x'), await rename('eth1', 'x'), await rename('hush-port', 'taboo')],
    [403, 403, 403],
  );
  assert.equal(await rename('hush-port', 'x'), 200);
});

test('a move needs update, and an insertion only create', async (t) => {
  const { sam } = await startSite(t, [permit('create', '/'), permit('update', "/site:site/port[name='eth1']")]);
  const status = async (edit) => (await sam(...yangPatch({ where: 'first', ...edit }))).status;
  assert.equal(
    await status({ operation: 'insert', target: '/site:site/port=x', value: { 'site:port': [{ name: 'x' }] } }),
    200,
  );
  assert.equal(await status({ operation: 'insert', target: '/site:site/tag=x', value: { 'site:tag': ['x'] } }), 200);
  assert.equal(await status({ operation: 'move', target: '/site:site/port=eth1' }), 200);
  assert.equal(await status({ operation: 'move', target: '/site:site/port=eth0' }), 403);
  assert.equal(await status({ operation: 'move', target: '/site:site/tag=b' }), 403);
});

test('a YANG Patch says which edit is denied', async (t) => {
  const { sam } = await startSite(t, [permit('*', '/site:site/motd')]);
  const { status, json } = await sam(
    ...yangPatch(
      { operation: 'delete', target: '/site:site/motd' },
      { operation: 'delete', target: '/site:site/banner' },
    ),
  );
  const [edit] = json['ietf-yang-patch:yang-patch-status']['edit-status'].edit;
  assert.deepEqual([status, edit['edit-id'], edit.errors.error[0]['error-tag']], [403, '2', 'access-denied']);
});

test('to annotate a leaf is to update it, and a hidden leaf hides its annotations', async (t) => {
  const modules = {
    'ietf-yang-metadata': 'extension annotation { argument name; }',
    m: 'import ietf-yang-metadata { prefix md; } md:annotation note { type string; } container c { leaf a { type string; } leaf b { type string; } }',
  };
  const data = { 'm:c': { a: '1', b: '2', '@b': { 'm:note': 'hush' } } };
  const { sam } = await startSite(t, [deny('read', '/m:c/b')], { modules, data });
  assert.deepEqual((await sam('GET', '/restconf/data/m:c')).json, { 'm:c': { a: '1' } });
  assert.equal((await sam('PATCH', '/restconf/data/m:c', { 'm:c': { a: '1', '@a': { 'm:note': 'x' } } })).status, 403);
});

test('bindings and the program are not restricted, and a denied write runs no delete or commit binding', async (t) => {
  const seen = [];
  const bind = {
    '/site/motd': {
      set(ctx, value) {
        if (value === 'set') ctx.at('../banner').set('by a setter');
        return value;
      },
      commit(ctx) {
        seen.push('commit');
        ctx.at('../vault/pin').set('by a commit');
      },
    },
    '/site/port': { delete: () => void seen.push('delete') },
    '/site/vault/tries': () => void seen.push('get'),
    '/ping': (ctx) => void ctx.at('/site/fixed').set('by an rpc'),
  };
  const { sam, stored } = await startSite(t, [permit('update', '/site:site/motd')], { bind });
  seen.length = 0;
  assert.equal((await sam('DELETE', `${SITE}/port=eth0`)).status, 403);
  assert.equal((await sam('PUT', '/site:site', { motd: 'x', tls: false })).status, 403);
  assert.equal((await sam('GET', SITE)).status, 200);
  assert.deepEqual(seen, []);
  assert.equal((await sam('PUT', '/site:site/motd', '"set"')).status, 200);
  assert.equal((await sam('POST', '/site:ping')).status, 204);
  const { banner, vault, fixed } = await stored();
  assert.deepEqual([banner, vault.pin, fixed], ['by a setter', 'by a commit', 'by an rpc']);
});

test('a rule that denies an operation of NETCONF by name holds for its counterpart in HTTP', async (t) => {
  const named = await startSite(t, [deny('exec', { 'module-name': 'ietf-netconf', 'rpc-name': 'edit-config' })], OPEN);
  assert.equal((await named.sam('DELETE', '/site:site/motd')).status, 403);
  assert.equal((await named.sam('DELETE', `${SITE}/motd`)).status, 403);
  assert.equal((await named.sam('GET', SITE)).status, 200);
  const general = await startSite(t, [deny('exec')], OPEN);
  assert.equal((await general.sam('DELETE', `${SITE}/motd`)).status, 204);
});

test('the rules cover what the server tells of itself', async (t) => {
  const { sam, as } = await startSite(t, [deny('read', { 'module-name': 'ietf-restconf-monitoring' })]);
  const state = '/restconf/data/ietf-restconf-monitoring:restconf-state';
  assert.deepEqual([(await sam('GET', state)).status, (await as('guest')('GET', state)).status], [404, 200]);
  assert.doesNotMatch((await sam('GET', '/restconf/data')).text, /restconf-state/);
});

test('a change of the rules holds at once, on every replica, and outdates entity tags', async (t) => {
  const folder = makeFolder();
  const store = path.join(folder, 'shared.db');
  const [one, other] = [await startSite(t, [], { store }), await startSite(t, [], { store })];
  t.after(() => removeFolder(folder));
  const { headers } = await other.sam('GET', `${SITE}/motd`);
  assert.match(headers.vary, /authorization/);
  const rules = { 'ietf-netconf-acm:nacm': nacmOf([deny('read', '/site:site/motd')]) };
  assert.equal((await one.sam('PUT', NACM, rules)).status, 403);
  assert.equal((await one.as('recovery')('PUT', NACM, rules)).status, 204);
  assert.equal((await other.sam('GET', `${SITE}/motd`, undefined, { 'if-none-match': headers.etag })).status, 404);
});

test('a request cannot grant itself a right', async (t) => {
  const { sam } = await startSite(t, [permit('*', '/ietf-netconf-acm:nacm')]);
  const grant = {
    operation: 'merge',
    target: '/ietf-netconf-acm:nacm/write-default',
    value: { 'write-default': 'permit' },
  };
  const removal = { operation: 'delete', target: '/site:site/motd' };
  const statuses = [];
  for (const edits of [[grant, removal], [grant], [removal]]) statuses.push((await sam(...yangPatch(...edits))).status);
  assert.deepEqual(statuses, [403, 200, 200]);
});

for (const text of ['//port', '/stie:site', '/site:site/prot', "/site:site/port[mtu='1']", '/site:site/motd[1]']) {
  test(`the path ${text} is refused in a rule, since it could never apply`, async (t) => {
    const { as } = await startSite(t);
    const { status, text: reply } = await as('recovery')('PUT', NACM, {
      'ietf-netconf-acm:nacm': nacmOf([deny('*', text)]),
    });
    assert.equal(status, 400);
    assert.match(reply, /could never apply/);
  });
}

test('a stored path that cannot be read denies all, and permits nothing', async (t) => {
  const { sam } = await startSite(t, [permit('*', '//motd'), deny('read', '//pin')]);
  assert.deepEqual([(await sam('GET', SITE)).status, (await sam('DELETE', `${SITE}/motd`)).status], [404, 403]);
});

test('denials are counted', async (t) => {
  const { sam, as } = await startSite(t);
  await sam('POST', '/site:shutdown');
  await sam('DELETE', `${SITE}/motd`);
  await sam('DELETE', '/site:site/vault/pin');
  const { json } = await as('recovery')('GET', `${NACM}?content=nonconfig`);
  assert.deepEqual(json['ietf-netconf-acm:nacm'], {
    'denied-operations': 1,
    'denied-data-writes': 2,
    'denied-notifications': 0,
  });
});

const PLAIN = { modules: { m: 'leaf a { type string; }' }, data: { 'm:a': 'x' } };

test('the server brings the module along, and a request without a user gets the defaults', async (t) => {
  const { request } = await start(t, { ...PLAIN, nacm: true });
  const statuses = [await request('GET', '/m:a'), await request('DELETE', '/m:a'), await request('GET', NACM)];
  assert.deepEqual(
    statuses.map(({ status }) => status),
    [200, 403, 404],
  );
});

test('the recovery user can have another name', async (t) => {
  const { as } = await startSite(t, [], { nacm: { recoveryUser: 'root' } });
  assert.deepEqual([(await as('recovery')('GET', NACM)).status, (await as('root')('GET', NACM)).status], [404, 200]);
});

test('without the option, rules and marks are only data', async (t) => {
  const { sam } = await startSite(t, HUSH, { nacm: false });
  assert.equal((await sam('DELETE', `${SITE}/vault/pin`)).status, 204);
});

for (const nacm of ['yes', null, { recoveryUser: '' }, { recovery: 'root' }]) {
  test(`the option nacm cannot be ${JSON.stringify(nacm)}`, (t) =>
    assert.rejects(start(t, { ...PLAIN, nacm }), { code: 'bad-option' }));
}

test('a patch may spell out what its other edits would remove anyway', async (t) => {
  const modules = { m: `leaf on { type boolean; } container c { leaf x { when "/on = 'true'"; type uint8; } }` };
  const { sam } = await startSite(t, [permit('update', '/m:on')], { modules, data: { 'm:on': true, 'm:c': { x: 1 } } });
  const removal = { operation: 'delete', target: '/m:c' };
  const turn = (on) => ({ operation: 'replace', target: '/m:on', value: { 'm:on': on } });
  assert.equal((await sam(...yangPatch(removal, turn(false), turn(true)))).status, 403);
  assert.equal((await sam(...yangPatch(removal, turn(false)))).status, 200);
});

test('a diff that is applied for a user may name hidden nodes, and is judged by its effect', async (t) => {
  const { registry, server } = await startSite(t, [...HUSH, permit('create', '/')], { nacm: false });
  const copy = registry.decode(await server.read((store) => store.encode()));
  const root = cursorOf(copy);
  const rights = new AccessControl(root.datastore, 'recovery').rightsOf({ name: 'sam', groups: ['staff'] });
  const apply = (edit) => rights.write(root, () => applyPatch(root, yangPatch(edit)[2], '', {}, true));
  const point = '/site:site/tag=hush-tag';
  await apply({ operation: 'insert', target: '/site:site/tag=x', where: 'after', point, value: { 'site:tag': ['x'] } });
  assert.match(copy.encode(), /"hush-tag",\s*"x"/);
  await assert.rejects(apply({ operation: 'delete', target: point }), { code: 'access-denied' });
});
