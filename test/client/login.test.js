const assert = require('node:assert/strict');
const crypto = require('node:crypto');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const path = require('node:path');
const { test } = require('node:test');
const { inspect } = require('node:util');
const { AgentProtocol, utils } = require('ssh2');
const { connect } = require('yang-ts/client');
const { folderWith } = require('../support/files');
const { fingerprintOf, HOST_KEY, mockDevice, newKey, USER_KEY } = require('./mock-device');

const [KEY, OTHER] = [HOST_KEY.public, newKey().public];

function hashed(name) {
  const salt = crypto.randomBytes(20);
  return `|1|${salt.toString('base64')}|${crypto.createHmac('sha1', salt).update(name).digest('base64')}`;
}

async function withKnownHosts(t, lines, options, deviceOptions) {
  const mock = await mockDevice(t, deviceOptions);
  const knownHosts = path.join(folderWith(t, { hosts: lines(`[127.0.0.1]:${mock.port}`) }), 'hosts');
  return { mock, knownHosts, open: (more = options) => mock.connect({ hostKey: undefined, knownHosts, ...more }) };
}

for (const [what, lines, code] of [
  ['a host with its port', (host) => `# comment\n\nother,${host} ${KEY} note\r\n`],
  ['a hashed host', (host) => `${hashed(host)} ${KEY}`],
  ['wildcards', () => `[127.0.?.*]:* ${KEY}`],
  ['a host without its port', () => `127.0.0.1 ${KEY}`],
  ['one of several keys', (host) => `${host} ${OTHER}\n${host} ${KEY}`],
  ['another port', () => `[127.0.0.1]:1 ${KEY}`, 'unknown-host-key'],
  ['a negated pattern', (host) => `[127.*]:*,!${host} ${KEY}`, 'unknown-host-key'],
  ['an authority', (host) => `@cert-authority ${host} ${KEY}`, 'unknown-host-key'],
  ['a changed key', (host) => `${host} ${OTHER}\n127.0.0.1 ${KEY}`, 'wrong-host-key'],
  ['a revoked key', (host) => `${host} ${KEY}\n@revoked * ${KEY}`, 'wrong-host-key'],
]) {
  test(`known_hosts with ${what} ${code ? 'refuses' : 'admits'} the device`, async (t) => {
    let attempts = 0;
    const authenticate = (context) => context.accept(attempts++);
    const { open } = await withKnownHosts(t, lines, {}, { authenticate });
    await (code ? assert.rejects(open(), { code }) : open());
    assert.equal(attempts, code ? 0 : 1);
  });
}

test('a device with several keys is asked for the one that is known', async (t) => {
  const second = newKey({ bits: 384 });
  const hostKeys = [HOST_KEY.private, second.private];
  const { open } = await withKnownHosts(t, (host) => `${host} ${second.public}`, {}, { hostKeys });
  assert.equal((await open()).sessionId, 1);
});

test('a new key is recorded if that is asked for, and a changed one never is', async (t) => {
  const { open, knownHosts, mock } = await withKnownHosts(t, () => '# no line end');
  await assert.rejects(open({ acceptNew: () => false }), new RegExp(fingerprintOf(KEY).replaceAll('+', '\\+')));
  await open({ acceptNew: true });
  await open();
  fs.writeFileSync(knownHosts, `[127.0.0.1]:${mock.port} ${OTHER}`);
  await assert.rejects(open({ acceptNew: true }), /is not the one at .*hosts:1/);
  await open({ insecure: true });
  await open({ hostKey: fingerprintOf(KEY) });
  await assert.rejects(open({ hostKey: fingerprintOf(OTHER) }), { code: 'wrong-host-key' });
});

test('an encrypted key takes its passphrase, and a person may take longer than the time limit', async (t) => {
  const key = newKey({ passphrase: 'sesame', cipher: 'aes256-ctr', rounds: 1 });
  const mock = await mockDevice(t, {
    authenticate: (context) => (context.method === 'publickey' ? context.accept() : context.reject(['publickey'])),
  });
  await assert.rejects(mock.connect({ privateKey: key.private }), /no passphrase was given/);
  await assert.rejects(mock.connect({ privateKey: key.private, passphrase: 'barley' }), /does not fit/);
  await assert.rejects(mock.connect({ privateKey: key.public }), /cannot be read/);
  t.mock.timers.enable({ apis: ['setTimeout'] });
  await mock.connect({ privateKey: key.private, passphrase: () => t.mock.timers.tick(100_000) ?? 'sesame' });
});

test('the agent signs, and one that is not there is passed over', async (t) => {
  const key = utils.parseKey(USER_KEY.private);
  const agent = path.join(folderWith(t, {}), 'agent');
  const server = net.createServer((socket) => {
    const protocol = new AgentProtocol(false);
    protocol.on('identities', (request) => protocol.getIdentitiesReply(request, [key]));
    protocol.on('sign', (request, _key, data) => protocol.signReply(request, key.sign(data)));
    socket.pipe(protocol).pipe(socket);
  });
  await once(server.listen(agent), 'listening');
  t.after(() => server.close());
  const authenticate = (context) =>
    context.key?.data.equals(key.getPublicSSH()) && !context.signature
      ? context.accept()
      : context.signature
        ? context.accept()
        : context.reject(['publickey']);
  const mock = await mockDevice(t, { authenticate });
  await mock.connect({ privateKey: newKey().private, agent });
  await assert.rejects(mock.connect({ privateKey: newKey().private, agent: `${agent}-gone` }), {
    code: 'login-failed',
  });
});

test('a password goes by either method, once, and shows in no error', async (t) => {
  const seen = [];
  const judge = (context, password, methods) =>
    seen.push(password) && password === 'hunter2' ? context.accept() : context.reject(methods);
  const mock = await mockDevice(t);
  for (const methods of [['password'], ['keyboard-interactive'], ['password', 'keyboard-interactive']]) {
    mock.authenticate = (context) => {
      if (!methods.includes(context.method)) context.reject(methods);
      else if (context.method === 'password') judge(context, context.password, methods);
      else context.prompt([{ prompt: 'Password: ', echo: false }], ([answer]) => judge(context, answer, methods));
    };
    const device = await mock.connect({ password: () => 'hunter2' });
    const error = await mock.connect({ password: 'hunter3' }).catch((thrown) => thrown);
    assert.equal(error.code, 'login-failed');
    assert.deepEqual(seen.splice(0), ['hunter2', 'hunter3']);
    assert.doesNotMatch(inspect([error, device], { depth: 3, showHidden: true }), /hunter|PRIVATE KEY/);
  }
});

test('a bad URL or option is refused without being repeated', async () => {
  for (const url of ['netconf://admin:hunter2@127.0.0.1:1', 'ssh://admin:hunter2@127.0.0.1:1', 'hunter2']) {
    await assert.rejects(connect(url), (error) => error.code === 'bad-url' && !inspect(error).includes('hunter2'));
  }
  await assert.rejects(connect('netconf://127.0.0.1:1', { pasword: 'x' }), /Did you mean "password"/);
});
