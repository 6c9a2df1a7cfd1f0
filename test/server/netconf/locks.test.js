const assert = require('node:assert/strict');
const { test } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { operations, textsOf } = require('../../support/netconf');
const { inOffice, startOffice } = require('./office');

const { edit, getConfig, lock, unlock } = operations;
const motto = (text, target) => edit(inOffice(`<motto>${text}</motto>`), target);
const mottoIn = async (session, source) => textsOf(await session.data(getConfig(source)), 'motto').join();
const commit = (parameters = '') => `<commit>${parameters}</commit>`;
const CONFIRMED = '<confirmed/>';
const EVENTS = '<filter><netconf-confirmed-commit/></filter>';

async function startTwo(t) {
  const started = await startOffice(t);
  return { ...started, one: started.session, two: await started.open() };
}

async function eventually(check) {
  for (const deadline = Date.now() + 5000; !(await check()); await sleep(10)) assert.ok(Date.now() < deadline);
}

test('a lock keeps out other sessions, their rpcs and HTTP, and is listed (RFC 6241 7.5)', async (t) => {
  const { one, two, request } = await startTwo(t);
  const put = async () => (await request('PUT', '/office:office/motto', { body: { motto: 'Web' } })).status;
  assert.equal(await one.outcome(lock()), 'ok');
  const denial = await two.rpc(lock());
  const facts = ['error-type', 'error-tag', 'session-id'].flatMap((name) => textsOf(denial, name));
  assert.deepEqual(facts, ['protocol', 'lock-denied', `${one.id}`]);
  assert.equal(await one.outcome(lock()), 'lock-denied');
  assert.equal(await two.outcome(motto('Two')), 'in-use');
  assert.equal(await two.outcome('<rename xmlns="urn:office"><motto>Two</motto></rename>'), 'in-use');
  assert.notEqual(await two.outcome(unlock()), 'ok');
  assert.equal(await put(), 409);
  assert.equal(await one.outcome(motto('One')), 'ok');
  const state = await two.data(operations.get('<netconf-state><datastores/></netconf-state>'));
  assert.deepEqual(textsOf(state, 'locked-by-session'), [`${one.id}`]);
  assert.equal(await one.outcome(unlock()), 'ok');
  assert.notEqual(await one.outcome(unlock()), 'ok');
  assert.equal(await put(), 200);
});

test('a lock ends with its session, however that ends', async (t) => {
  const { one, open } = await startTwo(t);
  const endings = [
    (holder) => holder.rpc('<close-session/>'),
    (holder) => one.rpc(`<kill-session><session-id>${holder.id}</session-id></kill-session>`),
  ];
  for (const end of endings) {
    const holder = await open();
    assert.equal(await holder.outcome(lock()), 'ok');
    await end(holder);
    assert.equal(await one.outcome(motto('Free')), 'ok');
  }
  const holder = await open();
  assert.equal(await holder.outcome(lock()), 'ok');
  holder.client.destroy();
  await eventually(async () => (await one.outcome(lock())) === 'ok');
});

test('the candidate is shared, may be invalid for a time, and reaches running by a commit (RFC 6241 8.3)', async (t) => {
  const { one, two } = await startTwo(t);
  assert.equal(await one.outcome(motto('Next', 'candidate')), 'ok');
  assert.deepEqual([await mottoIn(two, 'candidate'), await mottoIn(two)], ['Next', 'Onward']);
  assert.notEqual(await two.outcome(lock('candidate')), 'ok');
  assert.equal(await one.outcome(edit(inOffice('<floors>many</floors>'), 'candidate')), 'invalid-value');
  assert.equal(await one.outcome(edit(inOffice('<lift><rope/></lift>'), 'candidate')), 'ok');
  assert.equal(await one.outcome('<validate><source><candidate/></source></validate>'), 'missing-element');
  assert.equal(await one.outcome(commit()), 'missing-element');
  assert.equal(await one.outcome(edit(inOffice('<lift><maker>Up</maker></lift>'), 'candidate')), 'ok');
  assert.equal(await two.outcome(commit()), 'ok');
  assert.equal(await mottoIn(one), 'Next');
  await one.rpc(motto('Never', 'candidate'));
  assert.equal(await one.outcome('<discard-changes/>'), 'ok');
  assert.equal(await mottoIn(one, 'candidate'), 'Next');
});

test('a confirmed commit is kept once confirmed, and else undone, and each step is announced (RFC 6241 8.4)', async (t) => {
  const { one, two } = await startTwo(t);
  await two.rpc(operations.subscribe(EVENTS));
  const nextEvent = async () => textsOf(await two.notification(), 'confirm-event').join();
  for (const [operation, event, expected] of [
    [commit(CONFIRMED), 'start', 'Kept'],
    [commit(`${CONFIRMED}<confirm-timeout>30</confirm-timeout>`), 'extend', 'Kept'],
    [commit(), 'complete', 'Kept'],
    [commit(CONFIRMED), 'start', 'Tried'],
    ['<cancel-commit/>', 'cancel', 'Kept'],
    [commit(CONFIRMED), 'start', 'Tried'],
    ['<close-session/>', 'cancel', 'Kept'],
  ]) {
    if (event === 'start') await one.rpc(motto(expected, 'candidate'));
    assert.equal(await one.outcome(operation), 'ok');
    assert.deepEqual([await nextEvent(), await mottoIn(two)], [event, expected]);
  }
  assert.notEqual(await two.outcome('<cancel-commit/>'), 'ok');
  assert.equal(await two.outcome(commit(`${CONFIRMED}<confirm-timeout>0</confirm-timeout>`)), 'invalid-value');
});

test('a commit with "persist" outlives its session, and needs its token', async (t) => {
  const { one, two } = await startTwo(t);
  await one.rpc(motto('Lasting', 'candidate'));
  await one.rpc(commit(`${CONFIRMED}<persist>token</persist>`));
  await one.rpc('<close-session/>');
  assert.equal(await two.outcome(commit('<persist-id>other</persist-id>')), 'invalid-value');
  assert.equal(await mottoIn(two), 'Lasting');
  assert.equal(await two.outcome('<cancel-commit><persist-id>token</persist-id></cancel-commit>'), 'ok');
  assert.equal(await mottoIn(two), 'Onward');
});
