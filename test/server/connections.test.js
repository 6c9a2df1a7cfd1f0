const assert = require('node:assert/strict');
const { once } = require('node:events');
const http = require('node:http');
const net = require('node:net');
const { test } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const express = require('express');
const WebSocket = require('ws');
const { create, requester, start } = require('./support');

const modules = { m: 'leaf text { type string; } leaf big { config false; type string; }' };
const get = (path) => `GET ${path} HTTP/1.1\r\nHost: localhost\r\n\r\n`;

async function host(t, handler) {
  const listener = http.createServer(handler).listen(0, '127.0.0.1');
  t.after(() => listener.close().closeAllConnections());
  await once(listener, 'listening');
  return { listener, url: `http://127.0.0.1:${listener.address().port}` };
}

function connect(t, url) {
  const socket = net.connect(new URL(url).port, '127.0.0.1').on('error', () => {});
  t.after(() => socket.destroy());
  return socket;
}

/** Waits until `count` has begun to rise, and has stopped. */
async function settled(count) {
  for (let last = -1; count() === 0 || count() !== last; await sleep(100)) last = count();
  return count();
}

for (const [where, serve] of [
  ['on its own port', (_, server) => server.listen({ port: 0 })],
  ['in Express', (t, server) => host(t, express().use(server))],
]) {
  test(`replies that are not read are not made, ${where}`, async (t) => {
    let made = 0;
    const { server } = await create(t, { modules, bind: { '/big': () => `${made++}`.padEnd(1e6) } });
    const { url } = await serve(t, server);
    const socket = connect(t, url).pause();
    socket.write(get('/big').repeat(200));
    assert.ok((await settled(() => made)) < 40, `${made} replies were made`);
    assert.equal((await requester(url)('PUT', '/text', { body: '"a"' })).status, 200);
    socket.destroy();
  });
}

test('requests behind a reply that never ends are not read without end', async (t) => {
  const { server } = await create(t, { modules });
  const { listener, url } = await host(t, server);
  let seen = 0;
  listener.on('request', () => seen++);
  const socket = connect(t, url);
  socket.write(get('/restconf/streams/NETCONF/json') + get('/text').repeat(50_000));
  assert.ok((await settled(() => seen)) < 5000, `${seen} requests are held`);
  assert.ok(!socket.destroyed);
});

test('pipelined requests are all answered, and each sees the writes before it', async (t) => {
  const { url } = await start(t, { modules, store: ':memory:' });
  const values = Array.from({ length: 100 }, (_, index) => `"${index}${' '.repeat(2000)}"`);
  const put = (body) =>
    `PUT /text HTTP/1.1\r\nHost: localhost\r\nPrefer: return=minimal\r\nContent-Type: application/json\r\nContent-Length: ${body.length}\r\n\r\n${body}`;
  const socket = connect(t, url).setEncoding('utf8');
  socket.write(values.map((value) => put(value) + get('/text')).join(''));
  socket.write('GET /health HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n');
  const replies = (await socket.toArray()).join('');
  assert.deepEqual(replies.match(/(?<="m:text":)"[^"]*"/g), values);
});

test('two servers share a host, and an offer of HTTP/2 does not lose a body', async (t) => {
  const [{ server: one }, { server: two }] = [await create(t, { modules }), await create(t, { modules })];
  const { listener, url } = await host(t, express().use('/one', one).use('/two', two));
  one.attach(listener, '/one');
  two.attach(listener, '/two');
  const offer = { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': '' };
  for (const base of ['/one', '/two']) {
    for (const headers of [offer, { ...offer, 'transfer-encoding': 'chunked' }]) {
      const text = base.padEnd(200_000);
      const { json } = await requester(url)('PUT', `${base}/text`, { body: { text }, headers });
      assert.deepEqual(json, { 'm:text': text });
    }
    const socket = new WebSocket(`${url.replace('http', 'ws')}${base}/push`);
    await once(socket, 'open');
    socket.terminate();
  }
});

test('a connection that offers HTTP/2 with every request gathers no listeners', async (t) => {
  const counts = [];
  const authorize = ({ request }) => counts.push(request.socket.listenerCount('close')) > 0;
  const { url } = await start(t, { modules, authorize });
  const request = requester(url, { agent: new http.Agent({ keepAlive: true, maxSockets: 1 }) });
  const headers = { connection: 'Upgrade', upgrade: 'h2c' };
  for (let count = 0; count < 5; count++) await request('PUT', '/text', { body: '"a"', headers });
  assert.deepEqual(counts, Array(5).fill(counts[0]));
});

test("the host's own upgrades still reach it", async (t) => {
  const { server } = await create(t, { modules });
  const { listener, url } = await host(t, server);
  server.attach(listener);
  listener.on('upgrade', (_, socket) => socket.end('HTTP/1.1 418 Mine\r\nContent-Length: 0\r\n\r\n'));
  const headers = { connection: 'Upgrade', upgrade: 'chat' };
  assert.equal((await requester(url)('GET', '/chat', { headers })).status, 418);
});

for (const [kind, log] of [
  ['throws', () => assert.fail('The disk is full.')],
  ['rejects', async () => assert.fail('The disk is full.')],
]) {
  test(`a log hook that ${kind} ends nothing`, async (t) => {
    const { request } = await start(t, { modules, log });
    for (const body of ['"a"', '"b"']) assert.equal((await request('PUT', '/text', { body })).status, 200);
  });
}
