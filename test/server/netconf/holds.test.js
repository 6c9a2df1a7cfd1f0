// What holds across servers, and what the candidate does when running changes beside it.
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const Sqlite = require('better-sqlite3');
const { exportStore, importStore } = require('yang-ts/server');
const { operations, startNetconf, textsOf } = require('../../support/netconf');
const { makeFolder, removeFolder } = require('../support');
const { inOffice, inStaff, startOffice } = require('./office');

const { edit, getConfig, lock, unlock } = operations;
const motto = (text, target) => edit(inOffice(`<motto>${text}</motto>`), target);
const textIn = async (session, name, source) => textsOf(await session.data(getConfig(source)), name).join();
const CONFIRMED = '<commit><confirmed/></commit>';

async function startReplicas(t) {
  const folder = makeFolder();
  const store = path.join(folder, 'shared.db');
  const replicas = [await startOffice(t, { store }), await startOffice(t, { store })];
  t.after(() => removeFolder(folder));
  return { store, a: replicas[0], b: replicas[1] };
}

/** Changes the stored holds behind the servers' backs. */
function rewriteHolds(store, change) {
  const database = new Sqlite(store);
  const record = JSON.parse(database.prepare('SELECT holds FROM yang_store').get().holds);
  change(record);
  database.prepare('UPDATE yang_store SET holds = ?').run(JSON.stringify(record));
  database.close();
}

test('a lock holds against every writer of another replica, and against an import', async (t) => {
  const { store, a, b } = await startReplicas(t);
  assert.equal(await a.session.outcome(lock()), 'ok');
  assert.deepEqual(textsOf(await b.session.rpc(lock()), 'session-id'), ['0']);
  assert.equal(await b.session.outcome(motto('B')), 'in-use');
  const headers = { 'content-type': 'application/yang-data+json' };
  const reply = await b.request('PUT', '/restconf/data/office:office/motto', {
    headers,
    body: { 'office:motto': 'B' },
  });
  assert.deepEqual([reply.status, reply.json['ietf-restconf:errors'].error[0]['error-tag']], [409, 'in-use']);
  await assert.rejects(
    b.server.write((data) => data.in('/office:office').merge({ motto: 'B' })),
    { code: 'locked' },
  );
  await assert.rejects(importStore({ store, registry: b.registry, data: {} }), { code: 'locked' });
  assert.equal(await a.session.outcome('<close-session/>'), 'ok');
  assert.equal(await b.session.outcome(motto('B')), 'ok');
});

test('state may be written while the configuration is locked, and outlasts the undoing of a commit', async (t) => {
  const { session, server } = await startOffice(t);
  await session.rpc(lock());
  await session.rpc(motto('Tried', 'candidate'));
  await session.rpc(CONFIRMED);
  await server.write((data) => data.in('/office:office/staff/person/ada').merge({ 'is-in': true }, { force: true }));
  assert.equal(await session.outcome('<cancel-commit/>'), 'ok');
  const all = await session.data(operations.get(inOffice('')));
  assert.deepEqual([textsOf(all, 'motto'), textsOf(all, 'is-in')], [['Onward'], ['true']]);
});

test("a lock of the candidate keeps another replica's sessions from editing and committing theirs", async (t) => {
  const { a, b } = await startReplicas(t);
  await b.session.rpc(motto('B', 'candidate'));
  assert.equal(await a.session.outcome(lock('candidate')), 'ok');
  for (const operation of [motto('C', 'candidate'), '<commit/>', '<discard-changes/>'])
    assert.equal(await b.session.outcome(operation), 'in-use');
  await a.session.rpc(motto('A', 'candidate'));
  assert.equal(await a.session.outcome(unlock('candidate')), 'ok');
  assert.equal(await textIn(a.session, 'motto', 'candidate'), 'Onward');
});

test('a session whose lock has lapsed and was passed is ended, and writes nothing', async (t) => {
  const { store, a, b } = await startReplicas(t);
  await a.session.rpc(lock());
  rewriteHolds(store, ({ running }) => Object.assign(running, { until: 0, isDoubted: true }));
  assert.equal(await b.session.outcome(motto('B')), 'ok');
  await assert.rejects(a.session.rpc(motto('A')), /closed/);
  assert.equal(await textIn(b.session, 'motto'), 'B');
});

test('while a commit waits to be confirmed, only its session writes, and all of that is undone', async (t) => {
  const { a, b } = await startReplicas(t);
  await a.session.rpc(motto('Tried', 'candidate'));
  await a.session.rpc(CONFIRMED);
  const outcomes = [motto('B'), lock(), '<commit/>', '<cancel-commit/>'].map((each) => () => b.session.outcome(each));
  for (const [index, tag] of ['in-use', 'lock-denied', 'in-use', 'in-use'].entries())
    assert.equal(await outcomes[index](), tag);
  assert.equal(await a.session.outcome(edit(inStaff('<person nc:operation="delete"><name>bob</name></person>'))), 'ok');
  await a.server.close();
  assert.deepEqual(
    [await textIn(b.session, 'motto'), await textIn(b.session, 'title')].map((text) => text.split(',').sort()),
    [['Onward'], ['Chief', 'Clerk', 'Porter']],
  );
});

test('another replica can confirm a commit with its token', async (t) => {
  const { store, a, b } = await startReplicas(t);
  await a.session.rpc(motto('Kept', 'candidate'));
  await a.session.rpc('<commit><confirmed/><persist>t</persist></commit>');
  assert.equal(await b.session.outcome('<commit><persist-id>t</persist-id></commit>'), 'ok');
  assert.equal(await a.session.outcome(lock()), 'ok');
  await a.server.close();
  assert.match(await exportStore({ store }), /Kept/);
});

test('a commit is undone even if a binding objects to that', async (t) => {
  const lines = [];
  const commit = (context) => {
    if (context.get('motto') === 'Onward' && context.changed) throw context.error('Never again.');
  };
  const { session, open } = await startOffice(t, { bind: { '/office': { commit } }, log: (line) => lines.push(line) });
  await session.rpc(motto('Tried', 'candidate'));
  assert.equal(await session.outcome(CONFIRMED), 'ok');
  await session.rpc('<close-session/>');
  assert.equal(await textIn(await open(), 'motto'), 'Onward');
  assert.match(lines.join('\n'), /undone without bindings.*Never again/);
});

test('a commit keeps what others changed in running meanwhile, and is refused where both changed one node', async (t) => {
  const { session } = await startOffice(t);
  await session.rpc(motto('Next', 'candidate'));
  await session.rpc(edit(inOffice('<floors>7</floors>')));
  assert.equal(await session.outcome('<commit/>'), 'ok');
  assert.deepEqual([await textIn(session, 'motto'), await textIn(session, 'floors')], ['Next', '7']);

  await session.rpc(edit(inStaff('<person nc:operation="delete"><name>bob</name></person>'), 'candidate'));
  await session.rpc(edit(inStaff('<person><name>bob</name><title>Boss</title></person>')));
  assert.match(await session.rpc('<commit/>'), /office:person\[office:name='bob'\].*Somebody else has changed/);
  const copy = '<copy-config><target><running/></target><source><candidate/></source></copy-config>';
  assert.equal(await session.outcome(copy), 'ok');
  assert.equal(await textIn(session, 'name'), 'ada,cy');
});

test('bindings run when the candidate is committed, and a condition that turns false removes its node there', async (t) => {
  const seen = [];
  const { open } = await startNetconf(t, {
    modules: {
      m: `leaf mode { type string; } leaf mtu { when "../mode = 'a'"; type uint16; }
        leaf-list step { type string; ordered-by user; }`,
    },
    data: { 'm:step': ['x', 'y'] },
    bind: { '/mode': { set: (_, value) => value && seen[seen.push(value) - 1] } },
  });
  const session = await open();
  const first = '<step xmlns="urn:m" xmlns:y="urn:ietf:params:xml:ns:yang:1" y:insert="first">y</step>';
  for (const config of [
    '<mode xmlns="urn:m">a</mode><mtu xmlns="urn:m">9</mtu>',
    '<mode xmlns="urn:m">b</mode>',
    first,
  ])
    assert.equal(await session.outcome(edit(config, 'candidate')), 'ok');
  assert.deepEqual([seen, await textIn(session, 'mtu', 'candidate')], [[], '']);
  assert.equal(await session.outcome('<commit/>'), 'ok');
  assert.deepEqual([seen, await textIn(session, 'step')], [['b'], 'y,x']);
});

test('a lock that could not be renewed in time gets a last chance', async (t) => {
  const { store, a, b } = await startReplicas(t);
  await a.session.rpc(lock());
  rewriteHolds(store, ({ running }) => Object.assign(running, { until: 0 }));
  assert.equal(await b.session.outcome(motto('B')), 'in-use');
  assert.equal(await a.session.outcome(motto('A')), 'ok');
});

test('a backup leaves out a commit that is not confirmed', async (t) => {
  const { store, a } = await startReplicas(t);
  await a.session.rpc(motto('Tried', 'candidate'));
  await a.session.rpc(CONFIRMED);
  assert.match(await exportStore({ store }), /Onward/);
});

test('under a lock, a refused write runs no commit binding, and state may fill an empty container', async (t) => {
  let commits = 0;
  const { open, server } = await startNetconf(t, {
    modules: { m: 'container c { leaf a { type int8; } leaf count { config false; type int8; } }' },
    bind: { '/c/a': { commit: () => void commits++ } },
  });
  await (await open()).rpc(lock());
  await assert.rejects(
    server.write((data) => data.merge({ 'm:c': { a: 1 } })),
    { code: 'locked' },
  );
  await server.write((data) => data.merge({ 'm:c': { count: 1 } }, { force: true }));
  assert.deepEqual([commits, await server.read((data) => data.get('/c/count'))], [0, 1]);
});

for (const [how, theirs] of [
  ['another case', '<y xmlns="urn:m">1</y>'],
  ['a condition that turns false', '<z xmlns="urn:m">1</z>'],
]) {
  test(`a commit is refused if it would remove the change of another by ${how}`, async (t) => {
    const m = 'choice c { leaf x { type int8; } leaf y { type int8; } } leaf z { when "not(../x)"; type int8; }';
    const session = await (await startNetconf(t, { modules: { m } })).open();
    assert.equal(await session.outcome(edit('<x xmlns="urn:m">1</x>', 'candidate')), 'ok');
    assert.equal(await session.outcome(edit('<z xmlns="urn:m">2</z>', 'candidate')), 'unknown-element');
    assert.equal(await session.outcome(edit(theirs)), 'ok');
    assert.match(await session.rpc('<commit/>'), /Somebody else has changed/);
    assert.equal(await session.data(getConfig()), theirs);
  });
}
