const assert = require('node:assert/strict');
const { test } = require('node:test');
const { YangError } = require('yang-ts');
const { PushError } = require('yang-ts/client');
const { FULL, mockDevice, refusal } = require('./mock-device');
const { CONFIG, ETH0 } = require('./plant');

const BEGIN = ['lock running', 'get-config running', 'get-config candidate', 'lock candidate'];
const UNLOCK = ['unlock candidate', 'unlock running'];
const dataOf = (store) => JSON.parse(store.encode());
const targetsOf = ({ changes }) => changes.map(({ operation, target }) => `${operation} ${target}`);

/** A device whose configuration has been read, and given a description. */
async function edited(t, options, connectOptions) {
  const mock = await mockDevice(t, options);
  mock.garble = options?.garble;
  const device = await mock.connect(connectOptions);
  const config = await device.read();
  config.get(ETH0).description = 'uplink';
  mock.log.length = mock.requests.length = 0;
  return { mock, device, config, isMade: () => mock.running.get(`${ETH0}/description`) === 'uplink' };
}

for (const [what, can, steps] of [
  [
    'a candidate',
    FULL,
    [...BEGIN, 'edit-config candidate', 'validate candidate', 'commit', 'get-config running', ...UNLOCK],
  ],
  ['no validate', ['candidate:1.0'], [...BEGIN, 'edit-config candidate', 'commit', 'get-config running', ...UNLOCK]],
  [
    'no candidate',
    ['writable-running:1.0'],
    ['lock running', 'get-config running', 'edit-config running', 'get-config running', 'unlock running'],
  ],
]) {
  test(`a push to a device with ${what} sends only what changed`, async (t) => {
    const { mock, device, config, isMade } = await edited(t, { can });
    assert.equal((await device.push(config)).sent, true);
    assert.deepEqual(mock.log, steps);
    assert.doesNotMatch(mock.requests.join(), /mtu|eth1|hostname/);
    assert.ok(isMade());
    assert.equal((await device.push(config)).sent, false);
    config.get(ETH0).description = 'again';
    config.in("/interfaces/interface[name='eth1']").delete();
    const changes = ['delete /plant:interfaces/interface=eth1', 'replace /plant:interfaces/interface=eth0/description'];
    assert.deepEqual(targetsOf(await device.push(config)), changes);
  });
}

test('other data is merged unless told to replace, and a dry run or a no sends nothing', async (t) => {
  const { mock, device } = await edited(t, { can: [...FULL, 'startup:1.0'] });
  const data = { 'plant:interfaces': { interface: [{ name: 'eth0' }] }, 'plant:system': { location: 'lab' } };
  assert.deepEqual(targetsOf(await device.push(data, { dryRun: true })), ['create /plant:system/location']);
  assert.equal((await device.push(data, { approve: () => false })).sent, false);
  assert.deepEqual(mock.log, ['get-config running', 'get-config running']);
  await device.push(data, { replace: true, save: true });
  assert.deepEqual(dataOf(mock.running), data);
  assert.deepEqual(mock.log.slice(-4), ['get-config running', 'copy-config startup', ...UNLOCK]);
});

test('what cannot be done is refused before anything is sent', async (t) => {
  const { mock, device, config } = await edited(t, { can: ['candidate:1.0'] });
  await assert.rejects(device.push(config, { confirmWithin: 5 }), {
    code: 'missing-capability',
    deviceState: 'unchanged',
  });
  await assert.rejects(device.push(config, { dryrun: true }), /Did you mean "dryRun"/);
  await assert.rejects(device.push({ 'plant:system': { hostnam: 'a' } }), { code: 'unknown-member' });
  assert.deepEqual(mock.log, []);
});

test('a constraint counts only if the push breaks it', async (t) => {
  const { mock, device, config } = await edited(t);
  config.get(ETH0).mtu = 666;
  await assert.rejects(device.push(config), { code: 'must', path: "/plant:interfaces/interface[name='eth0']/mtu" });
  await device.push(config, { check: false });
  await device.push({ 'plant:system': { location: 'lab' } });
  assert.equal(mock.running.get('/system/location'), 'lab');
});

const eth = (entry) => ({ 'plant:interfaces': { interface: [entry] } });
const system = (leaves) => ({ 'plant:system': leaves });
const rules = (...names) => ({ 'plant:filter': { rule: names.map((name) => ({ name })) } });
const deleteEth1 = (store) => store.in("/interfaces/interface[name='eth1']").delete();
const merging = (data) => (store) => store.edit(data);

for (const [what, ours, theirs, conflicts] of [
  [
    'another leaf of the entry',
    merging(eth({ name: 'eth0', mtu: 100 })),
    merging(eth({ name: 'eth0', description: 'x' })),
    false,
  ],
  ['another entry of a list that was empty', merging(rules('a')), merging(rules('b')), false],
  ['the leaf in the same way', merging(system({ hostname: 'a' })), merging(system({ hostname: 'a' })), false],
  ['the leaf', merging(system({ hostname: 'a' })), merging(system({ hostname: 'b' })), true],
  ['an entry that we delete', deleteEth1, merging(eth({ name: 'eth1', mtu: 100 })), true],
  ['the entry by deleting it', merging(eth({ name: 'eth1', mtu: 100 })), deleteEth1, true],
  ['another case of the choice', merging(system({ ntp: 'a' })), merging(system({ manual: 'b' })), true],
]) {
  test(`a push is ${conflicts ? 'refused' : 'made'} if others have changed ${what}`, async (t) => {
    const mock = await mockDevice(t);
    const device = await mock.connect();
    const config = await device.read();
    await ours(config);
    await theirs(mock.running);
    const expected = device.registry.decode(mock.running.encode(), { partial: true });
    if (conflicts) await assert.rejects(device.push(config), { code: 'conflict', deviceState: 'unchanged' });
    else await Promise.all([device.push(config), ours(expected)]);
    const namesSorted = (store) => store.encode().replace(/"name":"[ab]"/g, '"name":"?"');
    assert.equal(namesSorted(mock.running), namesSorted(expected));
    assert.deepEqual(mock.log.slice(-2), UNLOCK);
  });
}

test('what changes while the question is open is a conflict too, or is left alone', async (t) => {
  const { mock, device } = await edited(t);
  const meanwhile = (leaves) => ({ approve: () => mock.running.edit(system(leaves)).then(Boolean), replace: true });
  const data = { ...CONFIG, ...system({ hostname: 'ours' }) };
  await assert.rejects(device.push(data, meanwhile({ hostname: 'theirs' })), /\/plant:system\/hostname/);
  await device.push(data, meanwhile({ location: 'theirs' }));
  assert.deepEqual(dataOf(mock.running)['plant:system'], { hostname: 'ours', location: 'theirs' });
});

test('a replace keeps what could not be read, or refuses to delete it', async (t) => {
  const garble = (xml) =>
    `${xml.replace(/<name>eth(1|29)<\/name>/g, '$&<turbo/>').replace(/<name>x\d+<\/name>/g, '$&<turbo/>')}<box xmlns="urn:vendor"/>`;
  const { mock, device, config } = await edited(t, { garble });
  await device.push(config, { replace: true });
  assert.doesNotMatch(mock.requests.join(), /delete|replace|box|turbo/);
  deleteEth1(config);
  await assert.rejects(device.push(config), { code: 'unread-data', deviceState: 'unchanged' });
  await device.push(config, { deleteUnread: true });
  // Only the first ten of these are named in warnings.
  for (let index = 0; index < 15; index++) await mock.running.edit(eth({ name: `x${index}` }));
  const many = await device.read();
  many.in("/interfaces/interface[name='x14']").delete();
  await assert.rejects(device.push(many), { code: 'unread-data' });
});

test('the work of others in the candidate is neither committed nor discarded', async (t) => {
  const { mock, device, config, isMade } = await edited(t);
  await (await mock.connect()).editConfig(system({ location: 'draft' }));
  await assert.rejects(device.push(config), { code: 'dirty-candidate', deviceState: 'unchanged' });
  assert.equal(mock.candidate.get('/system/location'), 'draft');
  assert.equal(mock.log.includes('lock candidate'), false);
  await device.push(config, { discardCandidate: true });
  assert.deepEqual([isMade(), mock.running.get('/system/location')], [true, undefined]);
});

for (const [step, after] of [
  ['edit-config', ['discard-changes', ...UNLOCK]],
  ['validate', ['discard-changes', ...UNLOCK]],
  ['commit', ['get-config running', 'discard-changes', ...UNLOCK]],
]) {
  test(`after a refused ${step}, a push discards and unlocks`, async (t) => {
    const { mock, device, config } = await edited(t, { on: { [step]: () => refusal('operation-failed') } });
    const error = await device.push(config).catch((thrown) => thrown);
    assert.ok(error instanceof PushError && error instanceof YangError);
    assert.deepEqual([error.code, error.tag, error.deviceState], ['rpc-error', 'operation-failed', 'unchanged']);
    assert.match(error.message, /as it was before the push. The candidate was discarded. The locks were released.$/);
    assert.deepEqual(mock.log.slice(-after.length), after);
  });
}

test('a lock that is denied frees the other, and discards nothing', async (t) => {
  const lock = (xml) =>
    xml.includes('candidate')
      ? refusal('lock-denied', '<error-info><session-id>7</session-id></error-info>')
      : undefined;
  const { mock, device, config } = await edited(t, { on: { lock } });
  await assert.rejects(device.push(config), /lock-denied.*session-id "7"/);
  assert.deepEqual(mock.log, [...BEGIN, 'unlock running']);
});

test('an edit of running that stops half way is taken back, or is reported', async (t) => {
  const { mock, device, config, isMade } = await edited(t, { can: ['writable-running:1.0'] });
  const halfWay = async () =>
    (await mock.running.edit(eth({ name: 'eth0', description: 'uplink' }))) && refusal('resource-denied');
  mock.on['edit-config'] = (xml) => (xml.includes('delete') ? undefined : halfWay());
  await assert.rejects(device.push(config), { tag: 'resource-denied', deviceState: 'unchanged' });
  assert.equal(isMade(), false);
  config.get(ETH0).mtu = 100;
  mock.on['edit-config'] = halfWay;
  await assert.rejects(device.push(config), { deviceState: 'partly-changed' });
});

for (const [step, options, deviceState] of [
  ['edit-config', {}, 'unchanged'],
  ['commit', {}, 'unknown'],
  ['commit', { confirmWithin: 60 }, 'reverting'],
  ['copy-config', { save: true }, 'changed'],
]) {
  test(`a connection that is cut at ${step} leaves the state ${deviceState}`, async (t) => {
    const { device, config } = await edited(t, {
      can: [...FULL, 'startup:1.0'],
      on: { [step]: (_, { cut }) => cut() },
    });
    await assert.rejects(device.push(config, options), { code: 'connection-lost', deviceState });
  });
}

test('a connection that is cut after the commit does not fail the push', async (t) => {
  const warnings = [];
  const { device, config } = await edited(
    t,
    { on: { unlock: (_, { cut }) => cut() } },
    { onWarning: (each) => warnings.push(each) },
  );
  assert.equal((await device.push(config)).sent, true);
  assert.match(warnings.join(), /The change was made/);
});

test('a commit is confirmed once a new login works, and cancelled if none does', async (t) => {
  const { mock, device, config, isMade } = await edited(t);
  await device.push(config, { confirmWithin: 60 });
  assert.deepEqual(mock.log.slice(-6), [
    'commit confirmed',
    'close-session',
    'commit',
    'get-config running',
    ...UNLOCK,
  ]);
  mock.authenticate = (context) => context.reject();
  config.get(ETH0).description = 'locked out';
  await assert.rejects(device.push(config, { confirmWithin: 60 }), { code: 'not-confirmed', deviceState: 'unchanged' });
  assert.ok(isMade());
});

test('a confirmation is never sent late', async (t) => {
  const { mock, device, config, isMade } = await edited(t);
  t.mock.timers.enable({ apis: ['setTimeout'] });
  const confirm = () => t.mock.timers.tick(59_000) ?? true;
  await assert.rejects(device.push(config, { confirmWithin: 60, confirm }), /not confirmed within 60 s/);
  assert.deepEqual([mock.log.includes('commit'), isMade()], [false, false]);
});

test('the older confirmed commit is undone by ending the session', async (t) => {
  const { mock, device, config } = await edited(t, { can: ['candidate:1.0', 'confirmed-commit:1.0'] });
  await assert.rejects(device.push(config, { confirmWithin: 60, confirm: () => false }), { deviceState: 'reverting' });
  assert.deepEqual([mock.log.includes('cancel-commit'), mock.log.at(-1)], [false, 'close-session']);
});

test('a signal stops a push before its commit', async (t) => {
  const controller = new AbortController();
  const { mock, device, config } = await edited(t, { on: { validate: () => controller.abort() } });
  await assert.rejects(device.push(config, { signal: controller.signal }), {
    code: 'interrupted',
    deviceState: 'unchanged',
  });
  assert.deepEqual(mock.log.slice(-4), ['validate candidate', 'discard-changes', ...UNLOCK]);
});

test('a device that says ok and does not show the change draws a warning', async (t) => {
  const warnings = [];
  const { device, config } = await edited(
    t,
    { on: { commit: () => '<ok/>' } },
    { onWarning: (each) => warnings.push(each) },
  );
  await device.push(config);
  assert.match(warnings.join(), /now shows something else at "\/plant:interfaces\/interface=eth0\/description"/);
});

test('a cancelled commit that the device keeps is reported as kept', async (t) => {
  const { device, config } = await edited(t, { on: { 'cancel-commit': () => '<ok/>' } });
  await assert.rejects(device.push(config, { confirmWithin: 60, confirm: () => false }), { deviceState: 'changed' });
});
