const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { utils } = require('ssh2');
const { openSession, operations } = require('./netconf');
const { processes } = require('./serve');

const { edit, lock } = operations;

/** Kills servers that hold a store, and sees that the next start, or another replica, frees it. */
async function holdsOutliveNoServer(t, store) {
  const { folder, serve } = processes(t, 'leaf motto { type string; }');
  const key = utils.generateKeyPairSync('ecdsa', { bits: 256 });
  fs.writeFileSync(path.join(folder, 'keys'), key.public);
  async function start() {
    const server = await serve(store, '--netconf-port', '0', '--authorized-keys', 'keys');
    const { port } = new URL(JSON.parse(/^\{.*/m.exec(server.output)[0]).netconf);
    const session = await openSession(t, port, { username: 'me', privateKey: key.private });
    const motto = async () => (await server.request('GET', '/motto')).json['m:motto'];
    const put = async (text) => (await server.request('PUT', '/restconf/data/m:motto', { 'm:motto': text })).status;
    return { ...server, session, motto, put };
  }
  async function tryOut({ session }, parameters) {
    for (const operation of [lock(), edit('<motto xmlns="urn:m">Tried</motto>', 'candidate')])
      assert.equal(await session.outcome(operation), 'ok');
    assert.equal(await session.outcome(`<commit><confirmed/>${parameters}</commit>`), 'ok');
  }
  async function untilUndone(server) {
    for (const deadline = Date.now() + 10_000; (await server.motto()) !== 'Kept'; await sleep(50))
      assert.ok(Date.now() < deadline, 'The commit was not undone.');
  }

  const first = await start();
  await first.put('Kept');
  await tryOut(first, '<persist>token</persist>');
  await first.kill();
  const [second, third] = [await start(), await start()];
  assert.equal(await second.motto(), 'Kept');

  await tryOut(second, '<confirm-timeout>1</confirm-timeout>');
  assert.deepEqual([await third.motto(), await third.put('Other')], ['Tried', 409]);
  await untilUndone(third);
  assert.equal(await third.put('Other'), 409);
  await second.session.rpc(operations.unlock());

  await tryOut(second, '');
  await second.kill();
  await untilUndone(third);
  assert.equal(await third.put('Other'), 204);
}

module.exports = { holdsOutliveNoServer };
