const assert = require('node:assert/strict');
const { once } = require('node:events');
const { test } = require('node:test');
const WebSocket = require('ws');
const { Registry } = require('yang-ts');
const { createServer } = require('yang-ts/server');

async function start(t, options, bindings = {}) {
  const registry = new Registry({ strict: true });
  registry.parse('module m { namespace "urn:m"; prefix m; leaf metrics { type uint8; } rpc hold; }').bind(bindings);
  const server = await createServer({ registry, store: ':memory:', data: { 'm:metrics': 1 }, ...options });
  t.after(() => server.close());
  const { url } = await server.listen({ port: 0 });
  const put = (value) =>
    fetch(`${url}/m:metrics`, {
      method: 'PUT',
      headers: { 'content-type': 'application/json' },
      body: `{"metrics":${value}}`,
    });
  async function scrape() {
    const lines = (await (await fetch(`${url}/metrics`)).text()).split('\n').filter((line) => /^\w/.test(line));
    return Object.fromEntries(lines.map((line) => [line.split(' ')[0], Number(line.split(' ')[1])]));
  }
  return { url, put, scrape };
}

test('metrics hide no top node unless they are asked for at its path', async (t) => {
  for (const metrics of [undefined, '/-/metrics']) {
    const { url } = await start(t, { metrics });
    assert.deepEqual(await (await fetch(`${url}/metrics`)).json(), { 'm:metrics': 1 });
    assert.equal((await fetch(`${url}/-/metrics`)).status, metrics ? 200 : 404);
  }
  for (const metrics of ['/health', '/restconf/data', 'metrics', 1])
    await assert.rejects(start(t, { metrics }), { code: 'bad-option' });
});

test('metrics need the credentials, and the leave of the authorize hook', async (t) => {
  const authorize = ({ request }) => request.headers['x-role'] === 'monitor';
  const { url } = await start(t, { metrics: true, token: 'secret', authorize });
  const statusWith = async (headers) => (await fetch(`${url}/metrics`, { headers })).status;
  assert.equal(await statusWith({ 'x-role': 'monitor' }), 401);
  assert.equal(await statusWith({ authorization: 'Bearer secret' }), 403);
  assert.equal(await statusWith({ authorization: 'Bearer secret', 'x-role': 'monitor' }), 200);
});

test('the authorize hook does not take the metrics for a top node of that name', async (t) => {
  const { url } = await start(t, { metrics: true, authorize: ({ resource }) => resource === '/m:metrics' });
  assert.equal((await fetch(`${url}/m:metrics`)).status, 200);
  assert.equal((await fetch(`${url}/metrics`)).status, 403);
});

test('metrics count requests, commits and subscribers', async (t) => {
  const { url, put, scrape } = await start(t, { metrics: true });
  for (const value of [2, 3, 999]) await put(value);
  await fetch(`${url}/m:metrics`, { method: 'PURGE' });
  const stream = await fetch(`${url}/restconf/streams/NETCONF/json`);
  await once(new WebSocket(`${url.replace('http', 'ws')}/push`), 'open');
  const found = await scrape();
  await stream.body.cancel();
  for (const [name, value] of Object.entries({
    'yang_requests_total{method="PUT",status="200"}': 2,
    'yang_requests_total{method="PUT",status="400"}': 1,
    'yang_requests_total{method="other",status="405"}': 1,
    'yang_request_duration_seconds_bucket{method="PUT",le="+Inf"}': 3,
    'yang_request_duration_seconds_count{method="GET"}': 1,
    'yang_subscribers{transport="event-stream"}': 1,
    'yang_subscribers{transport="websocket"}': 1,
    yang_commits_total: 2,
    yang_store_version: 3,
    yang_store_healthy: 1,
  }))
    assert.equal(found[name], value, name);
});

test('metrics show the writes that wait behind a binding', async (t) => {
  let started;
  const held = new Promise((resolve) => (started = resolve));
  const { url, put, scrape } = await start(t, { metrics: true }, { '/hold': () => new Promise(started) });
  const call = fetch(`${url}/hold`, { method: 'POST' });
  const release = await held;
  const write = put(2);
  let found;
  for (let tries = 0; tries < 200 && !found?.yang_write_queue_length; tries++) found = await scrape();
  release();
  assert.deepEqual(
    [found.yang_write_queue_length, found.yang_write_queue_bytes, found.yang_requests_in_flight],
    [1, 13, 3],
  );
  await Promise.all([call, write]);
  assert.equal((await scrape()).yang_write_queue_length, 0);
});
