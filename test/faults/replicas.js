// The server processes, each of which is killed and started again many times.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const http = require('node:http');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');

const COMMAND = path.join(__dirname, '../../dist/bin/yang.js');
const HEADERS = { 'content-type': 'application/yang-data+json', accept: 'application/yang-data+json' };
/** More than the waits for a turn, the lock and a commit can add up to. */
const ANSWER_MS = 45_000;
const START_MS = 60_000;

/** One process, from its start to its death. */
class Server {
  isKilled = false;
  output = '';

  constructor(store, history) {
    const flags = ['--port', '0', '--store', store, '--bind', 'bindings.js', '--binding-timeout', '1'];
    // Node would parse these certificates at each start.
    const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
    this.history = history;
    this.child = spawn(process.execPath, [COMMAND, 'serve', ...flags, 'm.yang'], { cwd: __dirname, env });
    this.closed = once(this.child, 'close').then(() => {
      if (this.url && !this.isKilled) history.violation(`A server ended by itself: ${this.output}`);
    });
    this.child.stderr.on('data', (text) => {
      this.output = (this.output + text).slice(-2000);
      history.count('reloads after a lost history', `${text}`.split('has changed').length - 1);
    });
  }

  /** Whether it came to serve. */
  async started() {
    const [line] = (await Promise.race([once(this.child.stdout, 'data'), this.closed])) ?? [];
    this.url = /http:\S+/.exec(line)?.[0];
    return this.url !== undefined;
  }

  kill() {
    this.isKilled = true;
    this.child.kill('SIGKILL');
    return this.closed;
  }

  /** The reply, with the times at which the request began and ended. It has no status if the server was killed. */
  async request(method, target, data, headers) {
    const start = Date.now();
    const options = { method, headers: { ...HEADERS, ...headers }, agent: false };
    this.history.count('requests');
    try {
      const response = await new Promise((resolve, reject) => {
        const request = http.request(this.url + target, { ...options, signal: AbortSignal.timeout(ANSWER_MS) });
        request.on('response', resolve).on('error', reject).end(JSON.stringify(data));
      });
      const text = Buffer.concat(await response.toArray()).toString();
      this.history.most('longest answer in ms', Date.now() - start);
      return { status: response.statusCode, tag: response.headers.etag, text, start, end: Date.now() };
    } catch (error) {
      if (this.isKilled && error.name !== 'AbortError') this.history.count('requests cut off by a kill');
      else this.history.violation(`${method} ${target} was not answered: ${error.message}`);
      return { start, end: Date.now() };
    }
  }
}

/** A place that one server after another fills. */
class Replica {
  constructor(store, history) {
    this.store = store;
    this.history = history;
  }

  /** The server that is up, if there is one. */
  get server() {
    return this.latest?.url && !this.latest.isKilled ? this.latest : undefined;
  }

  /** A server does not start while the database is down, so it is tried again, as a supervisor would. */
  async start() {
    for (const deadline = Date.now() + START_MS; Date.now() < deadline; await sleep(100)) {
      this.latest = new Server(this.store, this.history);
      if (await this.latest.started()) return;
      if (!/Cannot open the store/.test(this.latest.output)) break;
    }
    throw new Error(`A server did not start: ${this.latest.output}`);
  }

  kill() {
    return this.latest?.kill();
  }
}

module.exports = { Replica };
