const assert = require('node:assert/strict');
const { test } = require('node:test');
const { operations } = require('../../support/netconf');
const { inSite } = require('./protocols');
const { deny, HUSH, permit, startSite } = require('./support');

const DENIED = 'access-denied';
const OPEN = { 'write-default': 'permit' };

async function startSession(t, rules, settings) {
  const site = await startSite(t, rules, { settings, netconf: {} });
  const open = (username) => site.open({ username, password: 'any' });
  return { ...site, open, session: await open('sam') };
}

const edit = (xml, ...rest) => operations.edit(inSite(xml), ...rest);

test('a filter meets only what may be read', async (t) => {
  const { session, open } = await startSession(t, HUSH);
  const recovery = await open('recovery');
  const xpath = (test) => `<get><filter type="xpath" xmlns:s="urn:site" select="/s:site[${test}]/s:motd"/></get>`;
  for (const request of [
    operations.get(inSite('<port><secret>hush-eth0</secret><mtu/></port>')),
    operations.get(inSite('<port><name>hush-port</name></port>')),
    operations.get(inSite('<tag>hush-tag</tag><motd/>')),
    operations.get(inSite('<mixed/>')),
    operations.getConfig('running', `<filter>${inSite('<vault/>')}</filter><with-defaults>report-all</with-defaults>`),
    xpath('count(s:port) = 3'),
    xpath("starts-with(s:vault/s:pin, 'h')"),
  ]) {
    assert.equal(await session.data(request), '', request);
    assert.notEqual(await recovery.data(request), '', request);
  }
});

test('an edit of a hidden node is denied alike, whether or not that exists', async (t) => {
  const { session } = await startSession(t, [deny('*', '/site:site/port')], OPEN);
  const NONE = '<default-operation>none</default-operation>';
  for (const operation of ['create', 'merge', 'replace', 'delete', 'remove', undefined]) {
    const entry = (name) => `<port ${operation ? `nc:operation="${operation}"` : ''}><name>${name}</name></port>`;
    const [present, absent] = [
      await session.rpc(edit(entry('eth1'), 'running', NONE)),
      await session.rpc(edit(entry('eth7'), 'running', NONE)),
    ];
    assert.match(present, /access-denied/, operation);
    assert.equal(...[present, absent].map((reply) => reply.replace(/column \d+/, '')), operation);
  }
});

test('a replacement that keeps the order of a list needs no right to move', async (t) => {
  const modules = {
    m: 'container c { leaf a { type uint8; } list e { key k; ordered-by user; leaf k { type string; } } leaf-list v { type uint8; ordered-by user; } }',
  };
  const data = { 'm:c': { a: 1, e: [{ k: 'x' }, { k: 'y' }], v: [1, 2] } };
  const site = await startSite(t, [permit('update', '/m:c/a')], { modules, data, netconf: {} });
  const session = await site.open({ username: 'sam', password: 'any' });
  const replace = ([first, second], values) =>
    session.outcome(
      operations.edit(
        `<c xmlns="urn:m" nc:operation="replace"><a nc:operation="merge">2</a><e><k>${first}</k></e><e><k>${second}</k></e><v>${values[0]}</v><v>${values[1]}</v></c>`,
      ),
    );
  assert.deepEqual(
    [await replace('yx', '12'), await replace('xy', '21'), await replace('xy', '12')],
    [DENIED, DENIED, 'ok'],
  );
});

test('an error names no hidden data', async (t) => {
  const { session } = await startSession(t, HUSH, OPEN);
  for (const xml of [
    '<port><name>eth1</name><vlan>77</vlan></port>',
    '<ceiling>2000</ceiling>',
    '<uplink>eth7</uplink>',
  ]) {
    const reply = await session.rpc(edit(xml));
    assert.match(reply, /operation-failed|data-missing/);
    assert.doesNotMatch(reply, /hush/);
  }
});

test('kill-session is denied unless a rule permits it', async (t) => {
  const { session, open } = await startSession(t, [permit('exec', { 'rpc-name': 'kill-session' })]);
  const kill = `<kill-session><session-id>${(await open('victim')).id}</session-id></kill-session>`;
  assert.deepEqual([await (await open('guest')).outcome(kill), await session.outcome(kill)], [DENIED, 'ok']);
});

test('a notification of a change names only what may be read', async (t) => {
  const { session, server } = await startSession(t, HUSH);
  await session.rpc(operations.subscribe());
  const change = (action) => server.write((store) => action(store.get('/site:site')));
  await change((data) => delete data.mixed);
  await change((data) => {
    data.port[1].mtu = 1;
    data.motd = 'new';
  });
  const notification = await session.notification();
  assert.deepEqual(
    [...notification.matchAll(/<target[^>]*>(.*?)</g)].map(([, path]) => path),
    ['/site:site/site:motd'],
  );
});

test('the notifications of the protocol go by the rules too', async (t) => {
  const { session, open, notify } = await startSession(t, [
    deny('read', { 'module-name': 'ietf-netconf-notifications' }),
  ]);
  await session.rpc(operations.subscribe());
  await (await open('guest')).rpc(operations.get(''));
  await notify('/marker');
  assert.match(await session.notification(), /^<marker/);
});

test('an edit that is only tested is judged like a real one', async (t) => {
  const { session, stored } = await startSession(t, [permit('update', '/site:site/tls')]);
  const before = await stored();
  const tested = (xml) => session.outcome(edit(xml, 'running', '<test-option>test-only</test-option>'));
  assert.equal(await tested('<cipher nc:operation="delete"/><tls>false</tls>'), 'ok');
  assert.equal(await tested('<motd>new</motd>'), DENIED);
  assert.equal(await tested('<tag xmlns:y="urn:ietf:params:xml:ns:yang:1" y:insert="first">b</tag>'), DENIED);
  assert.deepEqual(await stored(), before);
});

test('copy-config needs the rights to what it changes, and delete-config a rule', async (t) => {
  const { session, stored } = await startSession(t, [permit('read'), permit('update', { 'module-name': 'site' })]);
  const config = await session.data(operations.getConfig());
  const copy = (xml) =>
    session.outcome(`<copy-config><target><running/></target><source><config>${xml}</config></source></copy-config>`);
  assert.equal(await copy(config.replace('hello', 'copied')), 'ok');
  assert.equal(await copy(config.replace(/<nacm .*<\/nacm>/, '')), DENIED);
  assert.equal((await stored()).motd, 'copied');
  assert.equal(await session.outcome('<delete-config><target><running/></target></delete-config>'), DENIED);
});
