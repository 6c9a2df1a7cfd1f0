const assert = require('node:assert/strict');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const path = require('node:path');
const { test } = require('node:test');
const { connect } = require('yang-ts/client');
const { folderWith } = require('../support/files');
const { FULL, mockDevice, refusal } = require('./mock-device');
const { CONFIG, ETH0, MODULES } = require('./plant');

const LIBRARY = 'urn:ietf:params:xml:ns:yang:ietf-yang-library';
const PLANT = '<name>plant</name><revision>2025-01-01</revision><namespace>urn:plant</namespace>';
const event = (content) =>
  `<notification xmlns="urn:ietf:params:xml:ns:netconf:notification:1.0"><eventTime>2025-02-03T04:05:06Z</eventTime>${content}</notification>`;

for (const base11 of [true, false]) {
  test(`with base ${base11 ? '1.1' : '1.0'}, it fetches what the hello omits, and reads`, async (t) => {
    const mock = await mockDevice(t, { base11 });
    const device = await mock.connect();
    assert.deepEqual(mock.fetched, ['plant', 'plant-types', 'plant-rules']);
    assert.deepEqual(JSON.parse((await device.read()).encode()), CONFIG);
    await device.close();
    await assert.rejects(device.read(), { code: 'connection-lost' });
  });
}

test('modules are kept in the folder, and one with a revision is fetched once', async (t) => {
  const mock = await mockDevice(t);
  const folder = path.join(folderWith(t, {}), 'new');
  const progress = [];
  await mock.connect({ folder, onProgress: (...step) => progress.push(step.join()) });
  assert.deepEqual(progress, ['0,1,plant', '1,3,plant-types', '2,3,plant-rules']);
  const files = ['plant-rules@2024-06-01.yang', 'plant-types@2024-01-01.yang', 'plant@2025-01-01.yang'];
  assert.deepEqual(fs.readdirSync(folder).sort(), files);
  await mock.connect({ folder });
  assert.equal(mock.fetched.includes('plant'), false);
});

for (const [capability, top, content] of [
  [
    '1.0?revision=2016-06-21',
    'modules-state',
    `<module>${PLANT}<conformance-type>implement</conformance-type></module>`,
  ],
  ['1.1?revision=2019-01-04', 'yang-library', `<module-set><name>all</name><module>${PLANT}</module></module-set>`],
]) {
  test(`the modules come from ${top} and from the hello together`, async (t) => {
    const get = (xml) =>
      xml.includes(`<${top} `) ? `<data><${top} xmlns="${LIBRARY}">${content}</${top}></data>` : '<data/>';
    const modules = {
      ...MODULES,
      old: 'module old { namespace "urn:old"; prefix o; feature f; leaf a { if-feature f; type int8; } }',
    };
    const announced = ['urn:old?module=old&features=f'];
    const mock = await mockDevice(t, { can: [`yang-library:${capability}`], announced, modules, on: { get } });
    const { registry } = await mock.connect();
    assert.deepEqual(registry.check({ ...CONFIG, 'old:a': 1 }), []);
  });
}

test('a module that the device withholds costs only itself, and can be supplied', async (t) => {
  const announced = ['urn:plant?module=plant', 'urn:secret?module=secret&revision=2020-01-01'];
  const mock = await mockDevice(t, { announced });
  const warnings = [];
  const device = await mock.connect({ onWarning: (warning) => warnings.push(warning.message) });
  assert.match(warnings.join(), /did not give out "secret"/);
  assert.equal((await device.read()).get('/system/hostname'), 'r1');
  const search = folderWith(t, {
    'a/secret.yang': 'module secret { namespace "urn:secret"; prefix s; revision 2020-01-01; leaf a { type int8; } }',
  });
  assert.deepEqual((await mock.connect({ search })).registry.check({ 'secret:a': 1 }), []);
  assert.equal(mock.fetched.includes('secret'), false);
});

test('no name or revision from a device leads out of the folder', async (t) => {
  const root = folderWith(t, {});
  const text = (name) => `module ${name} { namespace "urn:${name}"; prefix e; revision "/../../up";
    import "../../import" { prefix i; } import x { prefix x; revision-date "/../../date"; } include "${root}/include"; }`;
  const announced = [
    'urn:a?module=../a',
    'urn:b?module=b&revision=/../../b',
    'urn:evil?module=evil',
    `urn:l?module=${'l'.repeat(300)}`,
  ];
  const mock = await mockDevice(t, { announced, modules: new Proxy({}, { get: (_, name) => text(name) }) });
  await mock.connect({ folder: path.join(root, 'a/b') });
  assert.deepEqual(mock.fetched, ['evil']);
  assert.deepEqual(fs.readdirSync(root, { recursive: true }).sort(), ['a', 'a/b', 'a/b/evil.yang']);
});

test('a device that is silent, at any stage, meets the time limit', async (t) => {
  const mute = net.createServer((socket) => socket.resume());
  await once(mute.listen(0, '127.0.0.1'), 'listening');
  t.after(() => mute.close());
  const url = `netconf://a@127.0.0.1:${mute.address().port}`;
  await assert.rejects(
    connect(url, { timeout: 0.05, knownHosts: [], agent: false, privateKey: '' }),
    /did not finish the login/,
  );
  const noHello = await mockDevice(t, { hello: '<hello' });
  await assert.rejects(noHello.connect({ timeout: 0.3 }), { code: 'device-timeout' });
  const mock = await mockDevice(t);
  const device = await mock.connect();
  t.mock.timers.enable({ apis: ['setTimeout'] });
  mock.on['get-config'] = () => t.mock.timers.tick(60_000) ?? null;
  await assert.rejects(device.read(), /did not finish its reply to <get-config> within 60 s/);
});

for (const [what, answer, code] of [
  ['is cut', (_, { cut }) => cut(), 'connection-lost'],
  ['is too large', () => `<data>${' '.repeat(20_000)}</data>`, 'too-big'],
  ['is not XML', () => '<data>', 'malformed-xml'],
  [
    'answers another request',
    (_, { send }) => send('<rpc-reply message-id="x"><ok/></rpc-reply>') && null,
    'bad-reply',
  ],
  ['has no data', () => '<ok/>', 'bad-reply'],
]) {
  test(`a reply that ${what} is refused`, async (t) => {
    const mock = await mockDevice(t, { on: { 'get-config': answer } });
    await assert.rejects((await mock.connect({ limits: { inputSize: 10_000 } })).read(), { name: 'YangError', code });
  });
}

test('an rpc-error has its tags and its path, and the session goes on', async (t) => {
  const where = '<error-path xmlns:x="urn:plant">/x:system/x:hostname</error-path>';
  const lock = () =>
    refusal('in-use', `<error-app-tag>busy</error-app-tag>${where}<error-message>Later.</error-message>`) +
    refusal('too-big');
  const device = await (await mockDevice(t, { on: { lock } })).connect();
  const { code, tag, appTag, path: at, errorMessage, errors } = await device.lock().catch((error) => error);
  assert.deepEqual(
    [code, tag, appTag, at, errorMessage, errors.length],
    ['rpc-error', 'in-use', 'busy', '/plant:system/hostname', 'Later.', 2],
  );
  await device.unlock();
});

test('what does not fit the modules is left out of a reading, with a warning', async (t) => {
  const mock = await mockDevice(t);
  mock.garble = (xml) =>
    `${xml.replace('1500', 'auto').replace('<name>eth1</name>', '$&<up>true</up>')}<box xmlns="urn:vendor"/>`;
  const config = await (await mock.connect()).read();
  assert.deepEqual(JSON.parse(config.encode())['plant:interfaces'], {
    interface: [{ name: 'eth0' }, { name: 'eth1' }],
  });
  assert.deepEqual(config.warnings.map(({ code }) => code).slice(0, 2), ['invalid-value', 'read-only']);
  assert.equal(config.warnings.length, 3);
});

test('each operation is spelt as RFC 6241 has it', async (t) => {
  const mock = await mockDevice(t, { can: [...FULL, 'xpath:1.0'], on: { get: () => '<data/>' } });
  const device = await mock.connect();
  const system = '<system xmlns="urn:plant"><hostname>a&lt;</hostname></system>';
  const ns = 'xmlns="urn:plant"';
  for (const [send, xml] of [
    [
      () => device.get({ filter: `${ETH0}/mtu` }),
      `<get><filter type="subtree"><interfaces ${ns}><interface ${ns}><name ${ns}>eth0</name><mtu ${ns}></mtu></interface></interfaces></filter></get>`,
    ],
    [
      () => device.get({ xpath: '/plant:system[ntp="a"]' }),
      '<get><filter type="xpath" xmlns:p="urn:plant" select="/p:system[p:ntp=&quot;a&quot;]"/></get>',
    ],
    [
      () => device.read({ source: 'startup', filter: system }),
      `<get-config><source><startup/></source><filter type="subtree">${system}</filter></get-config>`,
    ],
    [
      () => device.editConfig(system, { testOption: 'set' }),
      `<edit-config><target><candidate/></target><test-option>set</test-option><config>${system}</config></edit-config>`,
    ],
    [
      () => device.copyConfig({ 'plant:system': { hostname: 'a<' } }, 'startup'),
      `<copy-config><target><startup/></target><source><config>${system}</config></source></copy-config>`,
    ],
    [() => device.deleteConfig('startup'), '<delete-config><target><startup/></target></delete-config>'],
    [() => device.validate(), '<validate><source><candidate/></source></validate>'],
    [
      () => device.commit({ confirmWithin: 5, persist: '<' }),
      '<commit><confirmed/><confirm-timeout>5</confirm-timeout><persist>&lt;</persist></commit>',
    ],
    [() => device.cancelCommit('<'), '<cancel-commit><persist-id>&lt;</persist-id></cancel-commit>'],
    [() => device.killSession(4), '<kill-session><session-id>4</session-id></kill-session>'],
  ]) {
    await send();
    assert.deepEqual(mock.requests.splice(0), [xml]);
  }
  await assert.rejects(device.rpc('</rpc><rpc>'), { code: 'malformed-xml' });
  await assert.rejects(device.lock('running/><x'), { code: 'bad-option' });
  await assert.rejects(device.editConfig('<system xmlns="urn:plant"><nope/></system>'), { tag: 'unknown-element' });
  await assert.rejects(device.get({ defaults: 'trim' }), { code: 'missing-capability' });
  assert.deepEqual(mock.requests, []);
});

test('the input and the output of rpcs and actions are checked', async (t) => {
  const on = { ping: () => '<lost xmlns="urn:plant">1</lost>', action: () => '<took xmlns="urn:plant">3</took>' };
  const mock = await mockDevice(t, { on });
  const device = await mock.connect();
  assert.deepEqual(await device.call('/ping', { count: 2 }), { lost: 1 });
  assert.deepEqual(await device.call('/plant:reboot'), {});
  assert.deepEqual(await device.call(`${ETH0}/reset`, { delay: 1 }), { took: 3 });
  await assert.rejects(device.call('/ping', {}), { code: 'mandatory' });
  assert.deepEqual(mock.requests, [
    '<ping xmlns="urn:plant"><count>2</count></ping>',
    '<reboot xmlns="urn:plant"/>',
    '<action xmlns="urn:ietf:params:xml:ns:yang:1"><interfaces xmlns="urn:plant"><interface><name>eth0</name><reset><delay>1</delay></reset></interface></interfaces></action>',
  ]);
  mock.on.ping = () => '<lost xmlns="urn:plant">all</lost>';
  await assert.rejects(device.call('/ping', { count: 2 }), { code: 'invalid-value' });
});

test('notifications come in order, a faulty one too, until the device ends them', async (t) => {
  const alarm = (level) => event(`<alarm xmlns="urn:plant"><level>${level}</level></alarm>`);
  const subscribe = (_, { send }) => {
    send(alarm(1));
    const end = event('<notificationComplete xmlns="urn:ietf:params:xml:ns:netmod:notification"/>');
    setImmediate(() => [alarm('high'), alarm(2), end].map(send));
  };
  const warnings = [];
  const mock = await mockDevice(t, { on: { 'create-subscription': subscribe } });
  const device = await mock.connect({ onWarning: ({ code }) => warnings.push(code) });
  const seen = [];
  for await (const { eventTime, data } of device.notifications()) seen.push([eventTime.getUTCFullYear(), data]);
  assert.deepEqual(seen, [
    [2025, { 'plant:alarm': { level: 1 } }],
    [2025, {}],
    [2025, { 'plant:alarm': { level: 2 } }],
  ]);
  assert.deepEqual(warnings, ['invalid-value']);
});

test('a wait for a notification ends with the device, and fails with its connection', async (t) => {
  const sessions = [];
  const mock = await mockDevice(t, { on: { 'create-subscription': (_, session) => void sessions.push(session) } });
  const device = await mock.connect();
  const cut = device.notifications();
  await cut.ready;
  sessions[0].cut();
  await assert.rejects(cut.next(), { code: 'connection-lost' });
  const closed = device.notifications();
  await closed.ready;
  assert.equal((await Promise.all([closed.next(), device.close()]))[0].done, true);
});
