const assert = require('node:assert/strict');
const { spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { makeFolder, moduleText, removeFolder, requester } = require('./support');

const YANG = path.join(__dirname, '../../dist/bin/yang.js');
const FILES = {
  'm.yang': moduleText('m', 'leaf n { type uint8; } leaf up { config false; type boolean; } rpc slow;'),
  'data.yaml': 'm:n: 1',
  'state.yaml': 'm:n: 1\nm:up: true',
  'dump.XML': Buffer.from(
    `\ufeff<rpc-reply xmlns="urn:ietf:params:xml:ns:netconf:base:1.0">\r
    <data><n xmlns="urn:m">1</n><up xmlns="urn:m">true</up></data></rpc-reply>`,
    'utf16le',
  ),
  'bad.json': '{"m:n": 300}',
  'paths.cjs': `module.exports = { '/up': () => true, '/slow': () => {
    setInterval(() => {}, 1000);
    console.log('called');
    return new Promise((resolve) => setTimeout(resolve, 200));
  } };`,
  'registry.mjs': `export default (registry) => registry.import('m').bind({ '/up': () => false });
    export const authorize = ({ method }) => method === 'GET';`,
  'wrong.cjs': `module.exports = { '/down': () => true };`,
  'broken.cjs': 'null.x;',
};

function prepare(t) {
  const folder = makeFolder();
  const children = [];
  for (const [name, text] of Object.entries(FILES)) fs.writeFileSync(path.join(folder, name), text);
  t.after(async () => {
    for (const { child } of children) child.kill('SIGKILL');
    await Promise.all(children.map(({ exit }) => exit));
    removeFolder(folder);
  });
  function serve(flags, env) {
    const args = [YANG, 'serve', ...(flags.includes('--port') ? [] : ['--port', '0']), ...flags.split(' '), 'm.yang'];
    const child = spawn(process.execPath, args, { cwd: folder, env: { ...process.env, ...env } });
    let errors = '';
    child.stderr.on('data', (text) => {
      errors += text;
    });
    const exit = once(child, 'close').then(([status]) => ({ status, errors }));
    children.push({ child, exit });
    const ready = once(child.stdout, 'data').then(([line]) => ({ line: `${line}`, url: /https?:\S+/.exec(line)[0] }));
    return Promise.race([ready, exit]).then((outcome) => ({ ...outcome, child, exit }));
  }
  return { folder, serve };
}

test('serves, finishes a request on SIGTERM, and keeps its data', async (t) => {
  const { serve } = prepare(t);
  const first = await serve('--data data.yaml --bind paths.cjs --body-limit 1k');
  assert.match(first.line ?? first.errors, /^Serving m at http:\/\/127\.0\.0\.1:[1-9]\d* with the store .*yang\.db\n$/);
  const request = requester(first.url);
  assert.deepEqual((await request('GET', '/n')).json, { 'm:n': 1 });
  assert.deepEqual((await request('GET', '/up')).json, { 'm:up': true });
  assert.equal((await request('PUT', '/n', { body: '2'.padEnd(1025) })).status, 413);
  assert.equal((await request('PUT', '/n', { body: 2 })).status, 200);
  const slow = request('POST', '/slow');
  await once(first.child.stdout, 'data');
  first.child.kill('SIGTERM');
  assert.equal((await slow).status, 204);
  const { status, errors } = await first.exit;
  assert.equal(status, 0);
  assert.match(errors, /PUT \/n 200/);

  const second = await serve('--data data.yaml --bind registry.mjs');
  const again = requester(second.url);
  assert.deepEqual((await again('GET', '/n')).json, { 'm:n': 2 });
  assert.deepEqual((await again('GET', '/up')).json, { 'm:up': false });
  assert.equal((await again('DELETE', '/n')).status, 403);
  second.child.kill('SIGINT');
  assert.equal((await second.exit).status, 0);
});

test('serves TLS, with a token from the environment', async (t) => {
  const { folder, serve } = prepare(t);
  const make = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out cert.pem -days 1';
  const names = '-subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  if (spawnSync('openssl', `${make} ${names}`.split(' '), { cwd: folder }).error) return t.skip('openssl is missing');
  const { url } = await serve('--tls-cert cert.pem --tls-key key.pem', { YANG_SERVE_TOKEN: 'sesame' });
  assert.match(url, /^https:/);
  const request = requester(url, { ca: fs.readFileSync(path.join(folder, 'cert.pem')) });
  assert.equal((await request('PUT', '/n', { body: 1 })).status, 401);
  const headers = { authorization: 'Bearer sesame', connection: 'Upgrade, close', upgrade: 'h2c' };
  assert.equal((await request('PUT', '/n', { body: 1, headers })).status, 200);
});

for (const [what, stderr] of [
  ['a full disk', () => fs.openSync('/dev/full', 'w')],
  ['a closed pipe', () => 'pipe'],
]) {
  test(`goes on serving when its log is ${what}`, { skip: process.platform !== 'linux' }, async (t) => {
    const args = [YANG, 'serve', '--port', '0', '--store', ':memory:', 'm.yang'];
    const child = spawn(process.execPath, args, { cwd: prepare(t).folder, stdio: ['ignore', 'pipe', stderr()] });
    t.after(() => child.kill('SIGKILL'));
    child.stderr?.destroy();
    const request = requester(/http:\S+/.exec(await once(child.stdout, 'data'))[0]);
    for (const body of [1, 2, 3]) assert.equal((await request('PUT', '/n', { body })).status, 200);
    child.kill('SIGTERM');
    assert.deepEqual(await once(child, 'exit'), [0, null]);
  });
}

for (const [flags, status, message] of [
  ['--host 0.0.0.0', 1, /YANG_SERVE_TOKEN.*--insecure/],
  ['--port 70000', 2, /--port/],
  ['--body-limit lots', 2, /--body-limit/],
  ['--tls-cert m.yang', 2, /--tls-key/],
  ['--tls-cert m.yang --tls-key m.yang', 1, /TLS certificate/],
  ['--data bad.json', 1, /bad\.json:1:.*300/],
  ['--bind wrong.cjs', 1, /"\/down"/],
  ['--bind broken.cjs', 1, /bindings in broken\.cjs/],
]) {
  test(`does not start with ${flags}`, async (t) => {
    const { folder, serve } = prepare(t);
    const outcome = await serve(flags);
    assert.equal(outcome.status, status, outcome.errors);
    assert.match(outcome.errors, message);
    assert.doesNotMatch(outcome.errors, /^\s+at /m);
    assert.deepEqual(fs.readdirSync(folder).sort(), Object.keys(FILES).sort());
  });
}

test('a port that is taken leaves no store behind', async (t) => {
  const { folder, serve } = prepare(t);
  const { url } = await serve('--store :memory:');
  const { status, errors } = await serve(`--data data.yaml --port ${new URL(url).port}`);
  assert.equal(status, 1);
  assert.match(errors, /Cannot listen.*EADDRINUSE/);
  assert.deepEqual(fs.readdirSync(folder).sort(), Object.keys(FILES).sort());
});

for (const file of ['dump.XML', 'state.yaml']) {
  test(`--data fills the store from ${file}, state included`, async (t) => {
    const { url, errors } = await prepare(t).serve(`--data ${file}`);
    assert.ok(url, errors);
    const { json } = await requester(url)('GET', '/restconf/data?fields=m:n;m:up');
    assert.deepEqual(json, { 'ietf-restconf:data': { 'm:n': 1, 'm:up': true } });
  });
}
