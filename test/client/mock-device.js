// A small NETCONF device over SSH, which a test can make misbehave. It has its own framing, so that a fault in ours shows.
const { spawn } = require('node:child_process');
const crypto = require('node:crypto');
const { once } = require('node:events');
const net = require('node:net');
const { Server, utils } = require('ssh2');
const { Registry } = require('yang-ts');
const { connect } = require('yang-ts/client');
const { command } = require('../cli/run');
const { CONFIG, MODULES } = require('./plant');

const BASE = 'urn:ietf:params:xml:ns:netconf:base:1.0';
const FULL = ['candidate:1.0', 'validate:1.1', 'confirmed-commit:1.1', 'notification:1.0'];

/** An RSA key is slow to make, and ssh2 cannot read one in 256 of the Ed25519 keys that it makes. */
const newKey = (options) => utils.generateKeyPairSync('ecdsa', { bits: 256, ...options });
const HOST_KEY = newKey();
const USER_KEY = newKey();

const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
const refusal = (tag, more = '') =>
  `<rpc-error><error-type>application</error-type><error-tag>${tag}</error-tag><error-severity>error</error-severity>${more}</rpc-error>`;
const fingerprintOf = (key) =>
  `SHA256:${crypto.createHash('sha256').update(utils.parseKey(key).getPublicSSH()).digest('base64').replace(/=+$/, '')}`;

const takesUserKey = (context) =>
  context.method === 'publickey' && context.key.data.equals(utils.parseKey(USER_KEY.public).getPublicSSH())
    ? context.accept()
    : context.reject(['publickey']);

/**
 * `device.on[name]` takes the place of an operation. It gets the request and the session, and gives the content of the
 * reply, `null` for no reply, or `undefined` for the usual one.
 */
async function mockDevice(t, options = {}) {
  const {
    can = FULL,
    base11 = true,
    modules = MODULES,
    announced = ['urn:plant?module=plant&revision=2025-01-01'],
  } = options;
  const registry = new Registry({ sources: MODULES, strict: true });
  registry.import('plant');
  const copy = (store) => registry.decode(store.encode(), { partial: true });
  const device = {
    running: registry.eval(CONFIG, { partial: true }),
    log: [],
    requests: [],
    on: { ...options.on },
    logins: 0,
  };
  const storeIn = (xml) => (xml.includes('<candidate/>') ? (device.candidate ?? device.running) : device.running);
  const undo = () => {
    device.running = device.undone ?? device.running;
    device.undone = undefined;
  };
  const usual = {
    'get-schema': (xml) => {
      const text = modules[/<identifier>(.*?)</.exec(xml)[1]];
      return text
        ? `<data xmlns="urn:ietf:params:xml:ns:yang:ietf-netconf-monitoring">${escaped(text)}</data>`
        : refusal('invalid-value');
    },
    'get-config': (xml) => `<data>${(device.garble ?? String)(storeIn(xml).encode({ format: 'xml' }))}</data>`,
    'edit-config': async (xml) => {
      if (xml.includes('<candidate/>')) device.candidate ??= copy(device.running);
      await storeIn(xml).edit(/<config>(.*)<\/config>/s.exec(xml)[1]);
    },
    commit: (xml) => {
      device.undone = xml.includes('<confirmed/>') ? device.running : undefined;
      [device.running, device.candidate] = [device.candidate ?? device.running, undefined];
    },
    'cancel-commit': undo,
    'discard-changes': () => {
      device.candidate = undefined;
    },
  };

  function serve(channel, socket) {
    const uris = ['base:1.0', ...(base11 ? ['base:1.1'] : []), ...can.map((name) => `capability:${name}`)];
    const all = [...uris.map((uri) => `urn:ietf:params:netconf:${uri}`), ...announced];
    const list = all.map((uri) => `<capability>${escaped(uri)}</capability>`).join('');
    const hello = `<hello xmlns="${BASE}"><capabilities>${list}</capabilities><session-id>${++device.logins}</session-id></hello>`;
    channel.write(options.hello ?? `${hello}]]>]]>`);
    const send = (text) => channel.write(base11 ? `\n#${Buffer.byteLength(text)}\n${text}\n##\n` : `${text}]]>]]>`);
    const session = { send, channel, cut: () => socket.destroy() && null };
    let input = '';
    channel.setEncoding('utf8').on('data', async (text) => {
      input = (input + text).replace(/^.*<\/hello>]]>]]>/s, '');
      const [, id, xml, name] = /message-id="(\d+)">(<([\w-]+).*)<\/rpc>(\n##\n|]]>]]>)$/s.exec(input) ?? [];
      if (!id) return;
      input = '';
      device.log.push([name, /<(running|candidate|startup|confirmed)\/>/.exec(xml)?.[1]].filter(Boolean).join(' '));
      device.requests.push(xml);
      const special = await device.on[name]?.(xml, session);
      if (special === null) return;
      send(
        `<rpc-reply xmlns="${BASE}" message-id="${id}">${special ?? (await usual[name]?.(xml)) ?? '<ok/>'}</rpc-reply>`,
      );
    });
  }

  const sockets = new Set();
  const listener = net.createServer({ noDelay: true }, (socket) => {
    sockets.add(socket);
    const server = new Server({ hostKeys: options.hostKeys ?? [HOST_KEY.private] }, (client) => {
      client
        .on('error', () => {})
        .on('authentication', (context) => (device.authenticate ?? options.authenticate ?? takesUserKey)(context));
      client.on('session', (accept) => accept().on('subsystem', (open) => serve(open(), socket)));
    });
    server.injectSocket(socket);
  });
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  t.after(() => {
    listener.close();
    for (const socket of sockets) socket.destroy();
  });
  device.port = listener.address().port;
  device.url = `netconf://admin@127.0.0.1:${device.port}`;
  device.connect = async (more) => {
    const trust = { privateKey: USER_KEY.private, hostKey: HOST_KEY.public, knownHosts: [], agent: false };
    const client = await connect(device.url, { ...trust, ...more });
    device.fetched = device.requests.flatMap((xml) => /^<get-schema.*<identifier>(.*?)</.exec(xml)?.[1] ?? []);
    device.log.length = device.requests.length = 0;
    return client;
  };
  return device;
}

/** Runs Node in a folder that is also its home, without blocking the devices of this process. */
function runNode(cwd, args, { input = '', env, onStart } = {}) {
  const child = spawn(process.execPath, args, { cwd, env: { PATH: process.env.PATH, HOME: cwd, ...env } });
  const result = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (result[name] += text));
  child.stdin.on('error', () => {});
  if (input !== null) child.stdin.end(input);
  onStart?.(child);
  return once(child, 'close').then(([status]) => ({ ...result, status }));
}

const runYang = (cwd, args, options) => runNode(cwd, [command, ...args], options);

module.exports = { FULL, fingerprintOf, HOST_KEY, mockDevice, newKey, refusal, runNode, runYang, USER_KEY };
