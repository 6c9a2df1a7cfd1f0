const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const COMMAND = path.join(__dirname, '../../dist/bin/yang.js');
const HEADERS = { 'content-type': 'application/yang-data+json', accept: 'application/yang-data+json' };

/** Runs `yang serve` processes for the module `m` with this body. All end with the test. */
function processes(t, body) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'yang-serve-'));
  fs.writeFileSync(path.join(folder, 'm.yang'), `module m { yang-version 1.1; namespace "urn:m"; prefix m; ${body} }`);
  const kills = [];
  t.after(async () => {
    await Promise.all(kills.map((kill) => kill()));
    fs.rmSync(folder, { recursive: true });
  });

  async function serve(store, ...flags) {
    const args = [COMMAND, 'serve', '--json', '--port', '0', '--store', store, ...flags, 'm.yang'];
    const child = spawn(process.execPath, args, { cwd: folder, stdio: ['ignore', 'pipe', 'pipe'] });
    const closed = once(child, 'close');
    const server = { output: '', kill: () => (child.kill('SIGKILL') ? closed : undefined) };
    kills.push(server.kill);
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (server.output += text));
    const [line] = await Promise.race([once(child.stdout, 'data'), closed]);
    if (!Buffer.isBuffer(line)) throw new Error(`The server did not start: ${server.output}`);
    server.facts = JSON.parse(line);
    const { url } = server.facts;
    server.request = async (method, target, data) => {
      const init = { method, headers: HEADERS, body: JSON.stringify(data), signal: AbortSignal.timeout(20_000) };
      const response = await fetch(new URL(target, url), init);
      const text = await response.text();
      return { status: response.status, text, json: text ? JSON.parse(text) : undefined };
    };
    return server;
  }
  return { folder, serve };
}

module.exports = { processes };
