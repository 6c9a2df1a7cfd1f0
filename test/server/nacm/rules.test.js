// Each kind of rule, over each protocol that can meet it.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { PROTOCOLS } = require('./protocols');
const { deny, HUSH, permit, startSite } = require('./support');

const DENIED = 'access-denied';
const ETH0 = "/site:site/port[name='eth0']";
const OPEN = { 'write-default': 'permit' };

/** Runs `check` with a client of each protocol that has `ability`, all on one server, whose data is put back between. */
function overAll(title, ability, { rules, settings, user = 'sam' }, check) {
  test(title, async (t) => {
    const site = await startSite(t, rules, { settings, store: ':memory:', netconf: {} });
    const before = await site.stored();
    for (const [name, open] of Object.entries(PROTOCOLS)) {
      const client = open(t, site, user);
      if (!client[ability]) continue;
      await t.test(`over ${name}`, () => check(client, site, before));
      await site.server.write((store) => store.in('/site:site').set(before));
    }
  });
}

const pathsIn = (data, above = '') =>
  Object.entries(data).flatMap(([name, held]) =>
    [held].flat().flatMap((item) => {
      const path = above + name + (Array.isArray(held) ? `=${item.name ?? item}` : '');
      return typeof item === 'object' ? [path, ...pathsIn(item, `${path}/`)] : path;
    }),
  );

const NO_READING = { 'read-default': 'deny' };
for (const [behaviour, terms, shown, hidden] of [
  ['shows all but what is marked', {}, ['motd', 'banner', 'port=eth0/secret'], ['vault', 'mixed/closed']],
  [
    'shows what is marked if a rule permits it',
    { rules: [permit('read', '/site:site/vault')] },
    ['vault/pin'],
    ['mixed/closed'],
  ],
  ['hides all by read-default', { settings: NO_READING }, [], ['motd', 'port=eth0']],
  ['hides the nodes of a module', { rules: [deny('read', { 'module-name': 'extra' })] }, ['motd'], ['extra:color']],
  [
    'shows the nodes of a module',
    { rules: [permit('read', { 'module-name': 'site' })], settings: NO_READING },
    ['motd'],
    ['extra:color'],
  ],
  [
    'hides an entry, a leaf of all entries and a value',
    { rules: HUSH },
    ['port=eth0/mtu', 'tag=b'],
    ['port=hush-port', 'port=eth0/secret', 'tag=hush-tag'],
  ],
  [
    'goes by the first rule that matches',
    { rules: [permit('read', ETH0), deny('read', '/site:site/port')] },
    ['port=eth0/mtu'],
    ['port=eth1'],
  ],
  ['hides what lies below a hidden node', { rules: [permit('read', ETH0)], settings: NO_READING }, [], ['port=eth0']],
  [
    'hides an entry whose key is hidden',
    { rules: [deny('read', `${ETH0}/name`)] },
    ['port=eth1'],
    ['port=eth0', 'port=eth0/mtu'],
  ],
  ['takes a slash for all data', { rules: [deny('read', '/')] }, [], ['motd']],
  [
    'passes over rules for other operations and kinds',
    { rules: [deny('update exec', '/'), deny('*', { 'rpc-name': 'motd' }), deny('*', { 'notification-name': '*' })] },
    ['motd'],
    [],
  ],
  ['applies no rule to a user without a group', { rules: [deny('*', '/')], user: 'guest' }, ['motd'], ['vault']],
  [
    'finds groups in the configuration',
    { rules: HUSH, user: 'ann', settings: { groups: { group: [{ name: 'staff', 'user-name': ['ann'] }] } } },
    ['motd'],
    ['port=hush-port'],
  ],
  [
    'can ignore the groups of a login',
    { rules: HUSH, settings: { 'enable-external-groups': false } },
    ['port=hush-port'],
    [],
  ],
  [
    'puts the user for $USER',
    {
      rules: [permit('read', '/site:site/port[name=$USER]'), deny('read', '/site:site/port')],
      user: 'eth1',
      settings: { groups: { group: [{ name: 'staff', 'user-name': ['eth1'] }] } },
    },
    ['port=eth1'],
    ['port=eth0'],
  ],
  ['shows all to the recovery user', { settings: NO_READING, user: 'recovery' }, ['vault/pin'], []],
  [
    'shows all while it is turned off',
    { rules: HUSH, settings: { 'enable-nacm': false } },
    ['vault/pin', 'port=hush-port'],
    [],
  ],
]) {
  overAll(`reading ${behaviour}`, 'read', terms, async (client) => {
    const paths = pathsIn(await client.read());
    assert.deepEqual(
      [...shown, ...hidden].filter((path) => paths.includes(path)),
      shown,
    );
  });
}

const allow = (operations, path) => ({ rules: [permit(operations, path)] });
const mtu = (name, value) => ({ port: [{ name, mtu: value }] });

/** A change is content to merge, or a path to delete. */
for (const [behaviour, terms, change, outcome] of [
  ['is denied by default', {}, { motd: 'hi' }, DENIED],
  ['is permitted by write-default', { settings: OPEN }, { motd: 'hi' }, 'ok'],
  ['is denied by default-deny-write', { settings: OPEN }, { banner: 'hi' }, DENIED],
  ['is denied below default-deny-all', { settings: OPEN }, { vault: { pin: '1' } }, DENIED],
  ['of what is marked is permitted by a rule', allow('update', '/site:site/banner'), { banner: 'hi' }, 'ok'],
  [
    'of what cannot be read is permitted by a rule',
    allow('update', '/site:site/vault/pin'),
    { vault: { pin: '1' } },
    'ok',
  ],
  ['is permitted for a module', allow('*', { 'module-name': 'extra' }), { 'extra:color': 'blue' }, 'ok'],
  ['is denied beside that module', allow('*', { 'module-name': 'extra' }), { motd: 'hi' }, DENIED],
  ['of a leaf needs update', allow('update', ETH0), mtu('eth0', 1400), 'ok'],
  ['of a leaf is not permitted by create and delete', allow('create delete', ETH0), mtu('eth0', 1400), DENIED],
  ['of another entry is denied', allow('*', ETH0), mtu('eth1', 1400), DENIED],
  ['that adds a leaf is not permitted by update', allow('update', '/'), { port: [{ name: 'eth1', vlan: 2 }] }, DENIED],
  ['that adds an entry needs create', allow('create', '/site:site/port'), mtu('eth2', 1400), 'ok'],
  [
    'that adds an entry needs create for all in it',
    { rules: [deny('create', '/site:site/port/mtu')], settings: OPEN },
    mtu('eth2', 1400),
    DENIED,
  ],
  [
    'that adds a presence container needs create for it',
    allow('create', '/site:site/debug/level'),
    { debug: { level: 1 } },
    DENIED,
  ],
  [
    'needs no right to a non-presence container',
    allow('create', '/site:site/mixed/open'),
    { mixed: { open: 'x' } },
    'ok',
  ],
  ['that deletes needs delete', allow('delete', '/site:site/port'), 'port=eth0', 'ok'],
  ['that deletes is not permitted by update', allow('create update', '/'), 'motd', DENIED],
  [
    'that deletes needs delete for all below',
    { rules: [deny('delete', '/site:site/port/secret')], settings: OPEN },
    'port=eth0',
    DENIED,
  ],
  [
    'needs no right to what it leaves as it is',
    allow('update', '/site:site/motd'),
    { motd: 'hi', banner: 'keep out' },
    'ok',
  ],
  [
    'is refused whole if a part is denied',
    allow('update', '/site:site/motd'),
    { motd: 'hi', banner: 'come in' },
    DENIED,
  ],
  ['needs no right to the case that it displaces', allow('create', '/site:site/dhcp'), { dhcp: true }, 'ok'],
  ['needs the right to delete a case by itself', allow('*', '/site:site/dhcp'), 'fixed', DENIED],
  ['needs no right to what its when removes', allow('update', '/site:site/tls'), { tls: false }, 'ok'],
  ['needs the right to delete a node whose when holds', allow('*', '/site:site/tls'), 'cipher', DENIED],
  ['cannot confirm a guess at a hidden value', { settings: OPEN }, { mixed: { closed: 'hush-closed' } }, DENIED],
  [
    'cannot confirm that a hidden entry exists',
    { rules: HUSH, settings: OPEN },
    { port: [{ name: 'hush-port' }] },
    DENIED,
  ],
  [
    'cannot confirm a guess with the rights to create and delete',
    allow('create delete', '/'),
    { vault: { pin: 'hush-pin' } },
    DENIED,
  ],
  ['is permitted to the recovery user', { user: 'recovery' }, { vault: { pin: '1' } }, 'ok'],
]) {
  overAll(`a write ${behaviour}`, 'merge', terms, async (client, site, before) => {
    assert.equal(await (typeof change === 'string' ? client.remove(change) : client.merge(change)), outcome);
    assert[outcome === 'ok' ? 'notDeepEqual' : 'deepEqual'](await site.stored(), before);
  });
}

const NO_CALLS = { 'exec-default': 'deny' };
/** A call is the name of an rpc, or a port and the name of its action. */
for (const [behaviour, terms, call, outcome] of [
  ['is permitted by default', {}, ['ping'], 'ok'],
  ['is denied by exec-default', { settings: NO_CALLS }, ['ping'], DENIED],
  ['is denied by name', { rules: [deny('exec', { 'rpc-name': 'ping' })] }, ['ping'], DENIED],
  ['is denied by module', { rules: [deny('exec', { 'module-name': 'site' })] }, ['ping'], DENIED],
  ['is not covered by a path', { rules: [deny('*', '/')] }, ['ping'], 'ok'],
  ['is denied by default-deny-all', {}, ['shutdown'], DENIED],
  ['that is marked is permitted by a rule', allow('exec', { 'rpc-name': '*' }), ['shutdown'], 'ok'],
  ['of an action is permitted by default', {}, ['eth0', 'reset'], 'ok'],
  ['of an action is denied by its path', { rules: [deny('exec', `${ETH0}/reset`)] }, ['eth0', 'reset'], DENIED],
  ['of an action is permitted on another entry', { rules: [deny('exec', ETH0)] }, ['eth1', 'reset'], 'ok'],
  ['of an action needs its entry to be readable', { rules: [deny('read', ETH0)] }, ['eth0', 'reset'], DENIED],
  [
    'of an action is denied whether or not its entry exists',
    { rules: [deny('read', '/site:site/port')] },
    ['none', 'reset'],
    DENIED,
  ],
  ['of an action is denied by default-deny-all', {}, ['eth0', 'wipe'], DENIED],
]) {
  overAll(`a call ${behaviour}`, 'rpc', terms, async (client, site) => {
    assert.equal(await (call.length === 1 ? client.rpc(...call) : client.action(...call)), outcome);
    assert.deepEqual(site.calls.splice(0), outcome === 'ok' ? [call.at(-1)] : []);
  });
}

const MARKER = permit('read', { 'notification-name': 'marker' });
for (const [behaviour, rules, settings, path, isSent] of [
  ['is sent by default', [], {}, '/changed', true],
  ['is dropped by read-default', [], NO_READING, '/changed', false],
  [
    'is dropped by name',
    [deny('read', { 'module-name': 'site', 'notification-name': 'changed' })],
    {},
    '/changed',
    false,
  ],
  ['is dropped by default-deny-all', [], {}, '/audited', false],
  ['that is marked is sent by a rule', [permit('read', { 'module-name': 'site' })], {}, '/audited', true],
  ['inside data is sent by default', HUSH, {}, `${ETH0}/flapped`, true],
  ['inside data is dropped by its path', [deny('read', '/site:site/port/flapped')], {}, `${ETH0}/flapped`, false],
  [
    'inside a hidden entry is dropped',
    [permit('read', '/site:site/port/flapped'), ...HUSH],
    {},
    "/site:site/port[name='hush-port']/flapped",
    false,
  ],
]) {
  overAll(`a notification ${behaviour}`, 'listen', { rules: [MARKER, ...rules], settings }, async (client, site) => {
    const next = await client.listen();
    await site.notify(path);
    await site.notify('/marker');
    assert.match(await next(), new RegExp(isSent ? path.split('/').at(-1) : 'marker'));
  });
}
