const assert = require('node:assert/strict');
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const { test } = require('node:test');
const WebSocket = require('ws');
const { club } = require('./rest-model');
const { create, makeFolder, removeFolder, requester, start } = require('./support');

const PATHS = ['/member', '/restconf/data', '/restconf/streams/NETCONF/json', '/swagger.spec', '/nothing'];
const basic = (text) => `Basic ${Buffer.from(text).toString('base64')}`;

function upgradeStatus(url, headers) {
  return new Promise((resolve, reject) => {
    const socket = new WebSocket(`${url.replace('http', 'ws')}/push`, { headers }).on('error', reject);
    socket.on('open', () => socket.on('close', () => resolve(101)).close());
    socket.on('unexpected-response', (_, response) => resolve(response.resume().statusCode));
  });
}

async function assertRefused({ url, request }, headers, status) {
  for (const path of PATHS) assert.equal((await request('GET', path, { headers })).status, status, path);
  assert.equal((await request('DELETE', '/member/1', { headers })).status, status);
  assert.equal(await upgradeStatus(url, headers), status);
}

async function assertAdmitted({ url, request }, headers) {
  assert.equal((await request('GET', '/member/1', { headers })).status, 200, JSON.stringify(headers));
  assert.equal(await upgradeStatus(url, headers), 101);
}

test('checks Host and Origin on every route', async (t) => {
  const served = await start(t, { ...club, allowedHosts: ['API.example'], allowedOrigins: ['https://app.example/'] });
  for (const headers of [
    { host: 'other.example' },
    { host: 'localhost.other.example' },
    { host: '127.0.0.1.other.example' },
    { host: 'other.example', origin: 'http://other.example' },
    { origin: 'http://other.example' },
    { origin: 'http://127.0.0.1:1' },
    { origin: 'null' },
    { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'script' },
  ])
    await assertRefused(served, headers, 403);
  for (const headers of [
    { host: 'LOCALHOST:1' },
    { host: '[::1]' },
    { host: 'api.example' },
    { origin: served.url },
    { origin: 'https://app.example' },
  ])
    await assertAdmitted(served, headers);
});

test('answers the preflight of an allowed origin without credentials', async (t) => {
  const origin = 'https://app.example';
  const { request } = await start(t, { ...club, token: 'sesame', allowedOrigins: [origin] });
  const { status, headers } = await request('OPTIONS', '/member', {
    headers: { origin, 'access-control-request-method': 'PUT' },
  });
  assert.deepEqual([status, headers['access-control-allow-origin']], [204, origin]);
  assert.equal((await request('OPTIONS', '/member', { headers: { origin } })).status, 401);
});

test('asks for the token or the login, except for health', async (t) => {
  const served = await start(t, { ...club, token: 'sesame', login: { user: 'zoë', password: 'a:b' } });
  for (const authorization of ['', 'Bearer', 'Bearer sesam', 'Bearer sesame2', 'Basic sesame', basic('zoë:a')])
    await assertRefused(served, { authorization }, 401);
  for (const authorization of ['bearer sesame', basic('zoë:a:b')]) await assertAdmitted(served, { authorization });
  assert.match((await served.request('GET', '/member')).headers['www-authenticate'], /^Basic .*, Bearer /);
  assert.equal((await served.request('GET', '/health')).status, 200);
});

test('only true from authorize admits, and a hook that throws refuses', async (t) => {
  let verdict;
  const served = await start(t, { ...club, authorize: async () => verdict() });
  for (const [answer, status] of [
    [() => false, 403],
    [() => 'yes', 403],
    [() => null.x, 500],
  ]) {
    verdict = answer;
    await assertRefused(served, {}, status);
  }
  verdict = () => true;
  await assertAdmitted(served, {});
});

test('authorize sees one spelling of a node', async (t) => {
  let seen;
  const authorize = ({ method, path, resource }) => {
    seen = [method, path, resource];
    return false;
  };
  const { request } = await start(t, { ...club, authorize });
  const fee = '/club-core:member=7/fee';
  for (const [spellings, path, resource] of [
    [['/member/7/fee', '/club%3Amember/07/club:fee/', '/%6Dember/+7/club-core:fee?x'], '/club-core:member/7/fee', fee],
    [[`/restconf/data${fee}`, '/restconf/data/club-core%3amember=%307/club-core:fee/'], `/restconf/data${fee}`, fee],
    [['/court/%c3%ab%2f,%2c%2541'], '/club-core:court/ë%2F,%2C%2541', '/club-core:court=ë%2F,%2C%2541'],
    [['/restconf/data', '/restconf/data/'], '/restconf/data', '/'],
    [['/restconf/operations/club-core:%61dd'], '/restconf/operations/club-core:add', '/club-core:add'],
    [['/restconf/streams/%4EETCONF/json/'], '/restconf/streams/NETCONF/json', undefined],
  ]) {
    for (const spelling of spellings) {
      await request('HEAD', spelling);
      assert.deepEqual(seen, ['GET', path, resource], spelling);
    }
  }
});

test('listens beyond loopback only with credentials', async (t) => {
  const open = await create(t, club);
  await assert.rejects(open.server.listen({ port: 0, host: '0.0.0.0' }), { code: 'needs-credentials' });
  const { server } = await create(t, { ...club, token: 'sesame' });
  const { port } = await server.listen({ port: 0, host: '0.0.0.0' });
  const request = requester(`http://127.0.0.1:${port}`);
  const statusFor = async (host) =>
    (await request('GET', '/member', { headers: { host, authorization: 'Bearer sesame' } })).status;
  assert.equal((await request('GET', '/member')).status, 401);
  assert.deepEqual([await statusFor('192.0.2.1'), await statusFor('other.example')], [200, 403]);
});

test('a mounted handler without credentials refuses what arrives on another address', async (t) => {
  const { server } = await create(t, club);
  const listener = http.createServer(server).listen(0, '127.0.0.1');
  listener.on('connection', (socket) => Object.defineProperty(socket, 'localAddress', { value: '192.0.2.1' }));
  server.attach(listener, '/api');
  t.after(() => listener.close());
  await once(listener, 'listening');
  const url = `http://127.0.0.1:${listener.address().port}`;
  assert.equal((await requester(url)('GET', '/member')).status, 403);
  assert.equal(await upgradeStatus(`${url}/api`), 403);
});

test('refuses options that would weaken a guard', async (t) => {
  for (const options of [
    { token: '' },
    { login: { user: 'a' } },
    { authorize: true },
    { bodyLimit: '1k' },
    { allowedOrigins: ['*'] },
  ])
    await assert.rejects(create(t, { ...club, ...options }), { code: 'bad-option' });
});

test('refuses limits of live updates that are no usable number, and creates no store', async (t) => {
  const folder = makeFolder();
  t.after(() => removeFolder(folder));
  for (const options of [{ maxBacklog: '4m' }, { maxMessage: 0 }, { minPeriod: 0 }, { keepAlive: 2 ** 31 }]) {
    const refusal = { code: 'bad-option', message: new RegExp(Object.keys(options)[0]) };
    await assert.rejects(create(t, { ...club, ...options, store: `${folder}/a.db` }), refusal);
  }
  assert.deepEqual(fs.readdirSync(folder), []);
});

test('serves a request that offers an upgrade to something else', async (t) => {
  const { request } = await start(t, club);
  const headers = { connection: 'Upgrade, close', upgrade: 'h2c' };
  assert.deepEqual((await request('PUT', '/member/1/fee', { body: 12, headers })).json, { 'club-core:fee': 12 });
});

test('the log has no secrets and no control characters', async (t) => {
  const lines = [];
  const bind = { '/tidy': () => Promise.reject(new Error('a\u001b[2J\r\nb')) };
  const { request, server } = await start(t, { ...club, bind, token: 'sesame', log: (line) => lines.push(line) });
  await request('POST', '/tidy?token=sesame', { headers: { authorization: 'Bearer sesame' } });
  await server.close();
  assert.match(lines.at(-1), /^127\.0\.0\.1 POST \/tidy 500 [\d.]+ms$/);
  assert.doesNotMatch(lines.join(), /sesame|\p{Cc}/u);
});
