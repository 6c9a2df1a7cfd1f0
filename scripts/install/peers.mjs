// Each use of an optional peer must first fail with an install command, and must work once that command has run.
// The exception is the SQLite driver, which may need a compiler. So the server runs on PostgreSQL.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import net from 'node:net';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { startPostgres } from '../../test/support/postgres.js';
import { binIn, install, root, runWith } from './run.mjs';

export const COMMANDS_WITH_PEERS = ['serve', 'store', 'pull', 'push', 'lsp'];

const PASSWORD = 'open sesame';
const SQLITE = `better-sqlite3@${process.version.startsWith('v20.') ? 12 : 13}`;
const MODULE = 'samples/router.yang';
const LOGIN = `Basic ${btoa(`admin:${PASSWORD}`)}`;
const TIMEOUT = 120_000;

/** A folder where the package is installed. It is its own home, so that nobody's keys or known hosts are read. */
class Project {
  /** By peer, the arguments of the install command that was printed. */
  hints = new Map();

  constructor(folder) {
    this.folder = folder;
    const env = { PATH: process.env.PATH, HOME: folder, YANG_PASSWORD: PASSWORD };
    this.options = { cwd: folder, env, timeout: TIMEOUT };
  }

  yang = (line, options) => runWith({ ...this.options, ...options }, binIn(this.folder, 'yang'), ...line.split(' '));
  node = (script, options) => runWith({ ...this.options, ...options }, process.execPath, '-e', script);
  start = (line) => spawn(binIn(this.folder, 'yang'), line.split(' '), this.options);

  /** All the uses of one peer must give the same command. */
  expectHint(peer, output) {
    const [, hint] = new RegExp(`Run: npm install ((?:--[\\w-]+ )*${peer}@\\d+)`).exec(output) ?? [];
    assert.ok(hint, `Expected the command that installs ${peer}, in:\n${output}`);
    assert.equal(hint, this.hints.get(peer) ?? hint);
    this.hints.set(peer, hint);
  }

  follow = (peer) => install(this.folder, ...this.hints.get(peer).split(' '));

  /** Calls `use` with the addresses of a running `yang serve`. */
  async serving(flags, use) {
    const child = this.start(`serve --json --port 0 ${flags} ${MODULE}`);
    const [closed, log] = [once(child, 'close'), text(child.stderr)];
    try {
      const [line] = await Promise.race([once(child.stdout, 'data'), closed]);
      if (!Buffer.isBuffer(line)) assert.fail(`The server did not start: ${await log}`);
      await use(JSON.parse(line));
    } finally {
      child.kill();
      await closed;
    }
  }
}

const FAILS = { status: 1 };
const connecting = (url) => `require('yang-ts/client').connect('${url}', { password: '${PASSWORD}', acceptNew: true })`;
const PLUGIN = "console.log(require('yang-ts/plugin').rollup().name)";

/** Gives the status and the body of the answer to a websocket's handshake. */
async function openWebsocket(url) {
  const headers = {
    authorization: LOGIN,
    connection: 'upgrade',
    upgrade: 'websocket',
    'sec-websocket-version': 13,
    'sec-websocket-key': btoa('sixteen letters.'),
  };
  const request = http.get(new URL('/push', url), { headers, signal: AbortSignal.timeout(TIMEOUT) });
  const [response, socket] = await Promise.race([once(request, 'upgrade'), once(request, 'response')]);
  socket?.destroy();
  return { status: response.statusCode, body: socket ? '' : await text(response) };
}

function checkMissingSqlite(project) {
  for (const line of [`serve --port 0 ${MODULE}`, `store import --store site.db ${MODULE} samples/site.json`])
    project.expectHint('better-sqlite3', project.yang(line, FAILS));
  assert.equal(project.hints.get('better-sqlite3'), SQLITE);
}

/** The clients are given a port that this check holds, and that no device answers on. */
async function checkMissingSsh(project) {
  const held = net.createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
  await once(held, 'listening');
  const url = `netconf://admin@127.0.0.1:${held.address().port}`;
  try {
    project.expectHint('ssh2', project.yang(`pull ${url} device`, FAILS));
    project.expectHint('ssh2', project.yang(`push --yes ${url} samples/site.json`, FAILS));
    project.expectHint('ssh2', project.node(connecting(url), FAILS));
  } finally {
    held.close();
  }
}

async function checkServer(project, store) {
  const hash = project.yang('hash-password', { input: PASSWORD }).trim();
  const users = { version: 1, users: { admin: { password: hash } } };
  fs.writeFileSync(path.join(project.folder, 'users.json'), JSON.stringify(users), { mode: 0o600 });
  const web = `--store ${store} --users users.json`;
  const netconf = `${web} --netconf-port 0 --host-key host.key`;

  project.expectHint('pg', project.yang(`serve --port 0 ${web} ${MODULE}`, FAILS));
  project.expectHint('pg', project.yang(`store export --store ${store}`, FAILS));
  project.follow('pg');
  project.yang(`store import --store ${store} ${MODULE} samples/site.json`);

  project.expectHint('ssh2', project.yang(`serve --port 0 ${netconf} ${MODULE}`, FAILS));
  await project.serving(web, async ({ url }) => {
    project.expectHint('ws', (await openWebsocket(url)).body);
    const response = await fetch(new URL('/restconf/data/router:router', url), { headers: { authorization: LOGIN } });
    assert.match(await response.text(), /Zürich/);
  });
  project.follow('ws');
  project.follow('ssh2');

  await project.serving(netconf, async (addresses) => {
    assert.equal((await openWebsocket(addresses.url)).status, 101);
    const url = `netconf://admin@127.0.0.1:${new URL(addresses.netconf).port}`;
    project.yang(`pull --accept-new ${url} device`);
    const config = path.join(project.folder, 'device/config.json');
    fs.writeFileSync(config, fs.readFileSync(config, 'utf8').replace('"no"', '"sweden"'));
    project.yang(`push --yes ${url} device/config.json`);
    const read = "async (device) => { console.log((await device.read()).get('/router/country')); device.close(); }";
    assert.equal(project.node(`${connecting(url)}.then(${read})`), 'sweden\n');
  });
  assert.match(project.yang(`store export --store ${store}`), /"country": ?"sweden"/);
}

async function checkLanguageServer(project) {
  project.expectHint('vscode-languageserver', project.yang('lsp', FAILS));
  project.follow('vscode-languageserver');
  const params = { processId: null, rootUri: null, capabilities: {} };
  const request = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'initialize', params });
  const child = project.start('lsp');
  child.stdin.write(`Content-Length: ${request.length}\r\n\r\n${request}`);
  let answer = '';
  for await (const chunk of child.stdout) {
    answer += chunk;
    if (answer.includes('hoverProvider')) break;
  }
  child.kill();
  assert.match(answer, /"hoverProvider":true/);
}

function checkPlugin(project) {
  project.expectHint('unplugin', project.node(PLUGIN, FAILS));
  project.follow('unplugin');
  assert.match(project.node(PLUGIN), /^yang/);
}

/** For a folder that has the samples and no peer. It installs nothing. */
export const checkMissingDriver = (folder) => checkMissingSqlite(new Project(folder));

/** For a folder that has the samples and no peer. It leaves the peers installed. */
export async function checkPeers(folder) {
  const project = new Project(folder);
  checkMissingSqlite(project);
  await checkMissingSsh(project);
  const postgres = await startPostgres();
  try {
    await checkServer(project, await postgres.database());
  } finally {
    await postgres.remove();
  }
  await checkLanguageServer(project);
  checkPlugin(project);
  const { peerDependencies } = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
  assert.deepEqual([...project.hints.keys()].sort(), Object.keys(peerDependencies).sort());
}
