const assert = require('node:assert/strict');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const path = require('node:path');
const { test } = require('node:test');
const { utils } = require('ssh2');
const { LOGIN, logIn, openChannel, openSession, operations, startNetconf } = require('../../support/netconf');
const { create, makeFolder, removeFolder } = require('../support');

const modules = { m: 'leaf x { type string; }' };
const login = { user: LOGIN.username, password: LOGIN.password };
const REFUSED = /All configured authentication methods failed/;
const newKey = () => utils.generateKeyPairSync('ecdsa', { bits: 256 });

function folderFor(t) {
  const folder = makeFolder();
  t.after(() => removeFolder(folder));
  return folder;
}

test('the host key is made beside the store, for its owner alone, and is kept', async (t) => {
  const store = path.join(folderFor(t), 'site.db');
  const first = (await create(t, { modules, login, store })).server;
  const { publicKey, fingerprint } = await first.listenNetconf({ port: 0 });
  await first.close();
  assert.equal(fs.statSync(`${store}.host-key`).mode & 0o777, 0o600);
  const { server } = await create(t, { modules, login, store });
  const again = await server.listenNetconf({ port: 0 });
  assert.equal(again.fingerprint, fingerprint);
  await logIn(t, again.port, {
    ...LOGIN,
    hostVerifier: (key) => `ssh-ed25519 ${key.toString('base64')}` === publicKey,
  });
});

test('a host key that is unusable is refused and left alone, and one that others can read is warned of', async (t) => {
  const hostKey = path.join(folderFor(t), 'key');
  const lines = [];
  const { server } = await create(t, { modules, login, log: (line) => lines.push(line) });
  for (const text of ['', 'junk', newKey().public]) {
    fs.writeFileSync(hostKey, text);
    await assert.rejects(server.listenNetconf({ port: 0, hostKey }), { code: 'cannot-listen', message: /private/ });
    assert.equal(fs.readFileSync(hostKey, 'utf8'), text);
  }
  await assert.rejects(server.listenNetconf({ port: 0, hostKey: `${hostKey}-folder/key` }), { code: 'cannot-listen' });
  fs.writeFileSync(hostKey, newKey().private);
  fs.chmodSync(hostKey, 0o644);
  await server.listenNetconf({ port: 0, hostKey });
  assert.match(lines.join(), /other users may read/);
});

test('there is no listening without a way to log in, on loopback or with "insecure"', async (t) => {
  const { server } = await create(t, { modules, insecure: true, token: 'only-for-http' });
  await assert.rejects(server.listenNetconf({ port: 0 }), { code: 'needs-credentials' });
});

test('options that cannot work are refused', async (t) => {
  const { server, port } = await startNetconf(t, { modules });
  for (const options of [830, { port: -1 }, { maxSessions: 0 }, { loginTimeout: '1' }, { hostKey: newKey().private }])
    await assert.rejects(server.listenNetconf(options), { code: 'bad-option' });
  await assert.rejects(server.listenNetconf({ port }), { code: 'cannot-listen', message: /EADDRINUSE/ });
  await server.close();
  await assert.rejects(server.listenNetconf({ port: 0 }), { message: 'The server is closed.' });
});

test('a password must be right, and never reaches the log', async (t) => {
  const lines = [];
  const { port } = await startNetconf(t, { modules, log: (line) => lines.push(line) });
  for (const wrong of [{ username: 'admin' }, { ...LOGIN, password: 'guess' }, { ...LOGIN, username: 'root' }])
    await assert.rejects(logIn(t, port, wrong), REFUSED);
  await logIn(t, port);
  assert.match(lines.join(), /refused the password of "root"/);
  assert.doesNotMatch(lines.join(), /guess|sesame/);
});

test('a key must be authorized, and its owner must sign', async (t) => {
  const [known, other] = [newKey(), newKey()];
  const { port } = await startNetconf(t, { modules, authorizedKeys: known.public });
  const session = await openSession(t, port, { username: 'ada', privateKey: known.private });
  assert.equal(await session.outcome(operations.get()), 'ok');
  await assert.rejects(logIn(t, port, { username: 'ada', privateKey: other.private }), REFUSED);
  const mismatched = utils.parseKey(other.private);
  mismatched.getPublicSSH = () => utils.parseKey(known.public).getPublicSSH();
  const authHandler = [{ type: 'publickey', username: 'ada', key: mismatched }];
  await assert.rejects(logIn(t, port, { username: 'ada', authHandler }), REFUSED);
});

test('a connection has three tries at the password', async (t) => {
  const { port } = await startNetconf(t, { modules });
  const attempts = (wrong) =>
    [...Array(wrong).fill('guess'), LOGIN.password].map((password) => ({ type: 'password', ...LOGIN, password }));
  await logIn(t, port, { ...LOGIN, authHandler: attempts(2) });
  await assert.rejects(logIn(t, port, { ...LOGIN, authHandler: attempts(3) }), /closed/);
});

test('there is no shell, command or other subsystem', async (t) => {
  const client = await logIn(t, (await startNetconf(t, { modules })).port);
  for (const ask of [(done) => client.shell(done), (done) => client.exec('true', done), (done) => client.sftp(done)])
    assert.ok((await new Promise(ask)) instanceof Error);
});

test('a client that stops short of a session is dropped in time, and a session may be silent', async (t) => {
  const { port, open } = await startNetconf(t, { modules, netconf: { loginTimeout: 400 } });
  const session = await open();
  await Promise.all([
    once(net.connect(port, '127.0.0.1').resume(), 'close'),
    logIn(t, port).then((client) => new Promise((resolve) => client.once('close', resolve))),
    logIn(t, port).then(async (client) => (await openChannel(client)).closed),
  ]);
  assert.equal(await session.outcome(operations.getConfig()), 'ok');
});

test('the sessions are limited, and one that ends makes room', async (t) => {
  const { open } = await startNetconf(t, { modules, netconf: { maxSessions: 1 } });
  const first = await open();
  await assert.rejects(open(), /Unable to start subsystem/);
  await first.rpc('<close-session/>');
  assert.equal((await open()).id, first.id + 1);
});
