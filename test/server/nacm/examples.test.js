// The situations of RFC 8341 appendix A, in a bakery. The rules are sent as XML, as an operator would send them.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { operations, startNetconf } = require('../../support/netconf');
const { authenticate, headersOf } = require('./support');

const ACM = 'urn:ietf:params:xml:ns:yang:ietf-netconf-acm';
const MONITORING = 'urn:ietf:params:xml:ns:yang:ietf-netconf-monitoring';
const modules = {
  bakery: `container shop { container hours { leaf opens { type uint8; } } leaf till { type uint32; } }
    container ovens { list oven { key id; leaf id { type string; } leaf heat { type uint16; } } }
    notification recipe-changed; notification closed;`,
};
const data = { 'bakery:ovens': { oven: ['spare', 'main'].map((id) => ({ id, heat: 20 })) } };

const elements = (name, texts) => texts.map((text) => `<${name}>${text}</${name}>`).join('');
const MEMBERS = { owners: ['olga', 'otto'], bakers: ['bea', 'bo-bo'], visitors: ['vic', 'vic@example.org'] };
const GROUPS = Object.entries(MEMBERS).map(([name, users]) => `<name>${name}</name>${elements('user-name', users)}`);

const rule = (action, rights, terms) =>
  `${terms}<access-operations>${rights}</access-operations><action>${action}</action>`;
const ofModule = (name) => `<module-name>${name}</module-name>`;
const ofRpc = (name) => `${ofModule('ietf-netconf')}<rpc-name>${name}</rpc-name>`;
const ofPath = (path) => `<path xmlns:x="urn:bakery" xmlns:y="${ACM}">\n  ${path}\n</path>`;

/** @param lists The rules, by the groups that they are for. */
async function startBakery(t, lists, settings = '') {
  const bakery = await startNetconf(t, { modules, data, nacm: true, authenticate });
  const as = (username) => bakery.open({ username, password: 'any' });
  const named = (rules) => rules.map((text, index) => `<name>${index}</name>${text}`);
  const printed = Object.entries(lists).map(
    ([groups, rules]) => elements('group', groups.split(' ')) + elements('rule', named(rules)),
  );
  const nacm = `<nacm xmlns="${ACM}">${settings}<groups>${elements('group', GROUPS)}</groups>${elements('rule-list', named(printed))}</nacm>`;
  assert.equal(await (await as('recovery')).outcome(operations.edit(nacm)), 'ok');
  const outcomes = (operation, ...users) => Promise.all(users.map(async (user) => (await as(user)).outcome(operation)));
  return { ...bakery, as, outcomes };
}

const editOven = (id, attribute = '') =>
  operations.edit(`<ovens xmlns="urn:bakery"><oven ${attribute}><id>${id}</id><heat>220</heat></oven></ovens>`);
const DENIED = 'access-denied';

test('A.1: each member of a group has its rules, and groups alone give no right', async (t) => {
  const { outcomes } = await startBakery(t, { bakers: [rule('permit', '*', '')] });
  assert.deepEqual(await outcomes(editOven('main'), 'olga', 'vic@example.org', 'stranger'), [DENIED, DENIED, DENIED]);
  assert.deepEqual(await outcomes(editOven('new'), 'bo-bo'), ['ok']);
  assert.deepEqual(await outcomes(editOven('newer'), 'bea'), ['ok']);
});

test('A.2: rules for modules', async (t) => {
  const { as, outcomes } = await startBakery(t, {
    visitors: [rule('deny', '*', ofModule('ietf-netconf-monitoring'))],
    bakers: [rule('permit', 'read', ofModule('ietf-netconf-monitoring')), rule('permit', 'exec', ofModule('*'))],
    owners: [rule('permit', '*', ofModule('*'))],
  });
  const sessions = operations.get(`<netconf-state xmlns="${MONITORING}"><sessions/></netconf-state>`);
  const victim = await as('vic');
  assert.equal(await victim.data(sessions), '');
  assert.match(await (await as('bea')).data(sessions), /<username>vic</);
  const getSchema = `<get-schema xmlns="${MONITORING}"><identifier>bakery</identifier></get-schema>`;
  assert.deepEqual(await outcomes(getSchema, 'vic', 'bea'), [DENIED, 'ok']);
  assert.deepEqual(await outcomes(`<kill-session><session-id>${victim.id}</session-id></kill-session>`, 'bea'), ['ok']);
  assert.deepEqual(await outcomes(editOven('main'), 'bea'), [DENIED]);
  assert.deepEqual(await outcomes(editOven('main'), 'otto'), ['ok']);
  assert.match(await (await as('olga')).data(operations.getConfig()), /<rule-list>/);
});

test('A.3: rules for operations of the protocol', async (t) => {
  const lists = {
    'bakers visitors': [rule('deny', 'exec', ofRpc('kill-session')), rule('deny', 'exec', ofRpc('delete-config'))],
    bakers: [rule('permit', 'exec', ofRpc('edit-config'))],
    '*': [rule('permit', 'exec', ofRpc('kill-session'))],
  };
  const { as, outcomes } = await startBakery(
    t,
    lists,
    '<write-default>permit</write-default><exec-default>deny</exec-default>',
  );
  const kill = `<kill-session><session-id>${(await as('vic')).id}</session-id></kill-session>`;
  assert.deepEqual(await outcomes(kill, 'bea', 'vic', 'stranger', 'olga'), [DENIED, DENIED, DENIED, 'ok']);
  assert.deepEqual(await outcomes(editOven('main'), 'bea', 'vic'), ['ok', DENIED]);
  assert.match(await (await as('bea')).rpc(operations.get()), /<error-path xmlns:nc="[^"]*base:1.0">\/nc:rpc\/nc:get</);
  assert.deepEqual(await outcomes('<close-session/>', 'stranger'), ['ok']);
});

test('A.4: rules for data nodes', async (t) => {
  const { as, outcomes, request } = await startBakery(t, {
    visitors: [rule('deny', '*', ofPath('/y:nacm'))],
    bakers: [rule('permit', '\n read create update delete\n', ofPath('/x:shop/x:hours'))],
    'visitors bakers': [rule('permit', 'read update', ofPath("/x:ovens/x:oven[x:id='spare']"))],
    owners: [rule('permit', '*', ofPath('/x:ovens/x:oven'))],
    '*': [rule('permit', 'read', '')],
  });
  assert.doesNotMatch(await (await as('vic')).data(operations.getConfig()), /nacm/);
  assert.match(await (await as('bea')).data(operations.getConfig()), /nacm/);
  const shop = (xml) => operations.edit(`<shop xmlns="urn:bakery">${xml}</shop>`);
  assert.deepEqual(await outcomes(shop('<hours><opens>6</opens></hours>'), 'bea'), ['ok']);
  assert.deepEqual(await outcomes(shop('<till>0</till>'), 'bea'), [DENIED]);
  assert.deepEqual(await outcomes(editOven('main'), 'bea', 'vic'), [DENIED, DENIED]);
  assert.deepEqual(await outcomes(editOven('spare'), 'vic'), ['ok']);
  const removal = editOven('spare', 'nc:operation="delete"');
  assert.deepEqual(await outcomes(removal, 'bea', 'vic'), [DENIED, DENIED]);
  assert.deepEqual(await outcomes(removal, 'olga'), ['ok']);
  assert.deepEqual(await outcomes(editOven('spare'), 'bea', 'vic'), [DENIED, DENIED]);
  const { status } = await request('DELETE', '/ovens/oven/main', { headers: headersOf('otto') });
  assert.equal(status, 204);
});

test('A.5: a rule for a notification', async (t) => {
  const terms = `${ofModule('bakery')}<notification-name>recipe-changed</notification-name>`;
  const { as, server } = await startBakery(t, { 'bakers visitors': [rule('deny', 'read', terms)] });
  const sessions = await Promise.all(['bea', 'vic', 'olga'].map(as));
  for (const session of sessions) await session.rpc(operations.subscribe());
  for (const name of ['/recipe-changed', '/closed']) await server.write((store) => store.in(name).send({}));
  const names = await Promise.all(sessions.map(async (session) => /<([\w-]+)/.exec(await session.notification())[1]));
  assert.deepEqual(names, ['closed', 'closed', 'recipe-changed']);
});
