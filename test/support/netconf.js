// A raw NETCONF client for tests. It shares no code with the product, and gives each message as text.
const path = require('node:path');
const { Client } = require('ssh2');
const { create, makeFolder, removeFolder, requester } = require('../server/support');

const BASE = 'urn:ietf:params:xml:ns:netconf:base:1.0';
const NOTIFICATION = 'urn:ietf:params:xml:ns:netconf:notification:1.0';
const LOGIN = { username: 'admin', password: 'open sesame' };
const PATIENCE = 5000;

/** Logs in, and gives the client of ssh2. It is ended with the test. */
async function logIn(t, port, login = LOGIN) {
  const client = new Client();
  t.after(() => client.destroy());
  client.connect({ host: '127.0.0.1', port, readyTimeout: PATIENCE, ...login }).setNoDelay(true);
  await new Promise((resolve, reject) => {
    client.on('ready', resolve).on('error', reject);
    client.on('close', () => reject(new Error('The connection was closed.')));
  });
  return client;
}

/** The first whole message in `bytes`, and what follows it. */
function cut(bytes, isChunked) {
  if (!isChunked) {
    const end = bytes.indexOf(']]>]]>');
    return end < 0 ? undefined : [bytes.toString('utf8', 0, end), bytes.subarray(end + 6)];
  }
  const chunks = [];
  for (let at = 0; ; ) {
    const [header, size] = /^\n#(#|\d+)\n/.exec(bytes.toString('latin1', at, at + 14)) ?? [];
    if (!header) return undefined;
    at += header.length;
    if (size === '#') return [Buffer.concat(chunks).toString(), bytes.subarray(at)];
    chunks.push(bytes.subarray(at, (at += Number(size))));
  }
}

/** The texts of the elements with this name. */
const textsOf = (xml, name) =>
  [...xml.matchAll(new RegExp(`<${name}(?: [^>]*)?>(.*?)</${name}>`, 'gs'))].map(([, text]) => text);

class RawSession {
  isChunked = false;
  #unread = Buffer.alloc(0);
  #queues = { reply: [], notification: [] };
  #waiting = new Set();
  #isClosed = false;
  #count = 0;

  constructor(client, channel) {
    Object.assign(this, { client, channel });
    const wake = () => this.#waiting.forEach((resolve) => void resolve());
    channel.on('data', (bytes) => {
      this.#unread = Buffer.concat([this.#unread, bytes]);
      wake();
    });
    /** Resolves when the channel has been closed. */
    this.closed = new Promise((resolve) => channel.once('close', resolve)).then(() => {
      this.#isClosed = true;
      wake();
    });
  }

  /** The next message that is no notification, or with `'notification'` the next that is one. */
  async next(kind = 'reply') {
    const deadline = Date.now() + PATIENCE;
    while (this.#queues[kind].length === 0) {
      const [text, rest] = cut(this.#unread, this.isChunked) ?? [];
      if (rest) {
        this.#unread = rest;
        this.#queues[text.startsWith('<notification') ? 'notification' : 'reply'].push(text);
        continue;
      }
      if (this.#isClosed) throw new Error('The session is closed.');
      if (Date.now() >= deadline) throw new Error(`No ${kind} came.`);
      const wake = await new Promise((resolve) => {
        const timer = setTimeout(() => done(), deadline - Date.now());
        const done = () => resolve(done, clearTimeout(timer));
        this.#waiting.add(done);
      });
      this.#waiting.delete(wake);
    }
    return this.#queues[kind].shift();
  }

  /** Sends any text as one message. */
  send(text) {
    this.channel.write(this.isChunked ? `\n#${Buffer.byteLength(text)}\n${text}\n##\n` : `${text}]]>]]>`);
  }

  /** Sends an operation, and gives what is inside its `<rpc-reply>`. */
  async rpc(operation) {
    this.send(`<rpc message-id="${++this.#count}" xmlns="${BASE}">${operation}</rpc>`);
    return textsOf(await this.next(), 'rpc-reply')[0];
  }

  /** Gives `ok` for a reply without errors, and else their tags, joined by commas. */
  async outcome(operation) {
    return textsOf(await this.rpc(operation), 'error-tag').join() || 'ok';
  }

  /** Gives what is inside the `<data>` of the reply, or throws. */
  async data(operation) {
    const reply = await this.rpc(operation);
    const [, data] = /^<data[^>]*>(.*)<\/data>$/s.exec(reply) ?? [];
    if (data === undefined) throw new Error(reply);
    return data;
  }

  /** The content of the next notification, without its time. */
  async notification() {
    return /<\/eventTime>(.*)<\/notification>$/s.exec(await this.next('notification'))[1];
  }
}

/** Opens the subsystem, and sends nothing. */
function openChannel(client) {
  return new Promise((resolve, reject) =>
    client.subsys('netconf', (error, channel) => (error ? reject(error) : resolve(new RawSession(client, channel)))),
  );
}

/** Opens a session, which has the server's `hello`, `capabilities` and `id`. The rest of the options log in. */
async function openSession(t, port, { base = '1.1', ...login } = {}) {
  const session = await openChannel(await logIn(t, port, login.username ? login : LOGIN));
  const capability = `<capability>urn:ietf:params:netconf:base:${base}</capability>`;
  session.send(`<hello xmlns="${BASE}"><capabilities>${capability}</capabilities></hello>`);
  const hello = await session.next();
  const capabilities = textsOf(hello, 'capability').map((uri) => uri.replaceAll('&amp;', '&'));
  const id = Number(textsOf(hello, 'session-id')[0]);
  return Object.assign(session, { hello, capabilities, id, isChunked: base === '1.1' });
}

/**
 * A server that listens for HTTP and NETCONF, with the options of `create`, and those of `listenNetconf` as `netconf`.
 * Unless it is given another way to log in, it takes `LOGIN`, which `open` and `request` use.
 */
async function startNetconf(t, { netconf, ...options }) {
  const { username: user, password } = LOGIN;
  const hasOwnLogins = options.users || options.authorizedKeys || options.authenticate;
  const { server, registry } = await create(t, hasOwnLogins ? options : { login: { user, password }, ...options });
  const folder = makeFolder();
  t.after(() => removeFolder(folder));
  const { url } = await server.listen({ port: 0 });
  const address = await server.listenNetconf({ port: 0, hostKey: path.join(folder, 'host-key'), ...netconf });
  const request = requester(url, hasOwnLogins ? {} : { auth: `${user}:${password}` });
  const open = (login) => openSession(t, address.port, login);
  return { server, registry, url, request, address, port: address.port, open };
}

/** The text of common operations. */
const operations = {
  get: (filter) => `<get>${filter === undefined ? '' : `<filter>${filter}</filter>`}</get>`,
  getConfig: (source = 'running', rest = '') => `<get-config><source><${source}/></source>${rest}</get-config>`,
  edit: (config, target = 'running', options = '') =>
    `<edit-config xmlns:nc="${BASE}"><target><${target}/></target>${options}<config>${config}</config></edit-config>`,
  lock: (target = 'running') => `<lock><target><${target}/></target></lock>`,
  unlock: (target = 'running') => `<unlock><target><${target}/></target></unlock>`,
  subscribe: (rest = '') => `<create-subscription xmlns="${NOTIFICATION}">${rest}</create-subscription>`,
};

module.exports = { BASE, LOGIN, logIn, openChannel, openSession, operations, startNetconf, textsOf };
