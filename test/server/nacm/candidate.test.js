const assert = require('node:assert/strict');
const { test } = require('node:test');
const { operations } = require('../../support/netconf');
const { inSite } = require('./protocols');
const { deny, HUSH, permit, startSite } = require('./support');

const DENIED = 'access-denied';
const edit = (xml) => operations.edit(inSite(xml), 'candidate');

async function startSessions(t, rules) {
  const site = await startSite(t, rules, { netconf: {} });
  const [sam, recovery] = await Promise.all(
    ['sam', 'recovery'].map((username) => site.open({ username, password: 'any' })),
  );
  return { ...site, sam, recovery };
}

test('the candidate is read and edited by the same rules as running', async (t) => {
  const { sam, stored } = await startSessions(t, [...HUSH, permit('update', '/site:site/motd')]);
  assert.equal(await sam.outcome(edit('<banner>new</banner>')), DENIED);
  assert.equal(await sam.outcome(edit('<motd>new</motd>')), 'ok');
  assert.doesNotMatch(await sam.data(operations.getConfig('candidate')), /hush/);
  assert.equal(await sam.outcome('<commit/>'), 'ok');
  assert.equal((await stored()).motd, 'new');
});

test('a commit needs the rights to all that differs, whoever edited it (RFC 8341 3.2.8)', async (t) => {
  const { sam, recovery, stored } = await startSessions(t, [...HUSH, permit('update', '/site:site/motd')]);
  await recovery.rpc(edit('<vault><pin>hush-new</pin></vault>'));
  const copy = '<copy-config><target><running/></target><source><candidate/></source></copy-config>';
  for (const request of ['<commit/>', copy]) {
    const reply = await sam.rpc(request);
    assert.match(reply, /access-denied/);
    assert.doesNotMatch(reply, /hush|vault/);
  }
  assert.equal((await stored()).vault.pin, 'hush-pin');
  assert.equal(await sam.outcome('<discard-changes/>'), 'ok');
});

test('a commit needs no right to what a choice or a when removes', async (t) => {
  const hidden = ['fixed', 'cipher'].map((name) => deny('*', `/site:site/${name}`));
  const { sam, stored } = await startSessions(t, [...hidden, permit('create update', '/')]);
  assert.equal(await sam.outcome(edit('<dhcp>true</dhcp><tls>false</tls>')), 'ok');
  assert.equal(await sam.outcome('<commit/>'), 'ok');
  const { fixed, cipher } = await stored();
  assert.deepEqual([fixed, cipher], [undefined, undefined]);
});

test('a denied confirmed commit leaves nothing to confirm, and locks are operations like others', async (t) => {
  const { sam, recovery } = await startSessions(t, [deny('exec', { 'rpc-name': 'lock' })]);
  assert.equal(await sam.outcome(operations.lock()), DENIED);
  await recovery.rpc(edit('<motd>new</motd>'));
  assert.equal(await sam.outcome('<commit><confirmed/></commit>'), DENIED);
  assert.equal(await recovery.outcome(operations.lock()), 'ok');
});
