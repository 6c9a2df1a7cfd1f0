const assert = require('node:assert/strict');
const { execFile, execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { promisify } = require('node:util');
const { processes } = require('../support/serve');

const MODULE = `
  container box {
    leaf name { type string; }
    leaf uptime { config false; type uint32; }
    list port {
      key id;
      leaf id { type uint8; }
      leaf speed { type uint16; must ". <= 100" { error-message "Too fast."; } }
      leaf mtu { type uint16; default 1500; }
      action blink { output { leaf lit { type uint8; } } }
    }
  }
  rpc ring { input { leaf times { type uint8; } } }
  notification rang { leaf times { type uint8; } }`;

const BINDINGS = `module.exports = {
  '/box/uptime': { get: async () => 7 },
  '/box/port/blink': (context) => ({ lit: context.get('id') }),
  '/ring': async (context, { times }) => void (await context.in('/m:rang').send({ times })),
};`;

Object.assign(process.env, { YANG_SERVE_USER: 'admin', YANG_SERVE_PASSWORD: 'open sesame' });

async function startServer(t) {
  const { folder, serve } = processes(t, MODULE);
  const at = (name) => path.join(folder, name);
  const makeKey = (name, kind = name) => {
    execFileSync('ssh-keygen', ['-q', '-t', kind, '-N', '', '-f', at(name)]);
    return fs.readFileSync(at(`${name}.pub`), 'utf8');
  };
  makeKey('stranger', 'ed25519');
  fs.writeFileSync(at('keys'), ['ed25519', 'rsa', 'ecdsa'].map((kind) => makeKey(kind)).join(''));
  fs.writeFileSync(at('bindings.cjs'), BINDINGS);
  const server = await serve('data.db', '--netconf-port', '0', '--authorized-keys', 'keys', '--bind', 'bindings.cjs');
  return { ...server.facts, port: new URL(server.facts.netconf).port, folder };
}

test('ncclient drives each operation and capability, with two sessions', async (t) => {
  const { folder, port, url, hostKey } = await startServer(t);
  const args = [path.join(__dirname, 'ncclient-checks.py'), folder, port, url, hostKey.split(' ')[1]];
  const { stderr } = await promisify(execFile)('/usr/bin/python3', args, { timeout: 240_000 });
  assert.match(stderr, /^Ran [1-9]\d* tests.*\n\nOK$/m);
});

test('OpenSSH knows the host key, logs in with each kind of key, and gets the replies to a file of requests', async (t) => {
  const { folder, port, hostKey } = await startServer(t);
  fs.writeFileSync(path.join(folder, 'known'), `[127.0.0.1]:${port} ${hostKey}\n`);
  const base = 'xmlns="urn:ietf:params:xml:ns:netconf:base:1.0"';
  const input = `<hello ${base}><capabilities><capability>urn:ietf:params:netconf:base:1.0</capability></capabilities></hello>]]>]]>
    <rpc message-id="1" ${base}><get><filter><box xmlns="urn:m"/></filter></get></rpc>]]>]]>\n`;
  const options = ['UserKnownHostsFile=known', 'StrictHostKeyChecking=yes', 'BatchMode=yes', 'IdentityAgent=none'];
  for (const key of ['ed25519', 'rsa', 'ecdsa']) {
    const args = [
      '-F',
      'none',
      ...options.map((one) => `-o${one}`),
      '-i',
      key,
      '-p',
      port,
      '-s',
      'ada@127.0.0.1',
      'netconf',
    ];
    assert.match(execFileSync('ssh', args, { cwd: folder, input, encoding: 'utf8', timeout: 20_000 }), /<uptime>7</);
  }
});
