const assert = require('node:assert/strict');
const { test } = require('node:test');
const { listen, startNet } = require('./live-support');

const fail = (net, host, why) => net.request('POST', `/net:host/${host}/fail`, { body: { why } });

async function nextJson(stream) {
  const { eventTime, ...rest } = JSON.parse((await stream.next()).replace(/^data: /, ''))['ietf-restconf:notification'];
  assert.ok(Math.abs(Date.parse(eventTime) - Date.now()) < 60_000);
  return rest;
}

test('a JSON stream has top notifications, and nested ones under their ancestors', async (t) => {
  const net = await startNet(t);
  const stream = await listen(t, net, 'json');
  assert.equal(stream.response.headers['content-type'], 'text/event-stream');
  await net.request('POST', '/net:reboot');
  await fail(net, 'b', 'x\n\ndata: y');
  assert.deepEqual(await nextJson(stream), { 'net:rebooted': {} });
  assert.deepEqual(await nextJson(stream), { 'net:host': [{ name: 'b', down: { why: 'x\n\ndata: y', lost: '3' } }] });
});

test('line breaks in XML stay inside their event', async (t) => {
  const net = await startNet(t);
  const stream = await listen(t, net, 'xml');
  await fail(net, 'a', 'x\n\nevent: y\r<');
  const lines = (await stream.next()).split(/\r|\n/);
  assert.ok(lines.every((line) => line.startsWith('data: ')));
  assert.match(
    lines.map((line) => line.slice(6)).join('\n'),
    /^<notification xmlns="urn:ietf:params:xml:ns:netconf:notification:1.0"><eventTime>[^<]+<\/eventTime><host xmlns="[^"]+"><name>a<\/name><down><why>x\n\nevent: y&#\w+;&lt;<\/why><lost>3<\/lost><\/down><\/host><\/notification>$/,
  );
});

test('a filter chooses among the notifications', async (t) => {
  const net = await startNet(t);
  const stream = await listen(t, net, `json?filter=${encodeURIComponent("/net:host[name='b']/down/why != 'test'")}`);
  await net.request('POST', '/net:reboot');
  for (const [host, why] of [
    ['a', 'fire'],
    ['b', 'test'],
    ['b', 'flood'],
  ])
    await fail(net, host, why);
  assert.equal((await nextJson(stream))['net:host'][0].down.why, 'flood');
});

test('a bad request for a stream is refused', async (t) => {
  const net = await startNet(t);
  for (const [path, status] of [
    ['NETCONF/json?filter=a[', 400],
    ['NETCONF/json?filter=/nowhere:a', 400],
    ['NETCONF/json?filter=a&filter=b', 400],
    ['NETCONF/json?start-time=2020-01-01T00:00:00Z', 400],
    ['other/json', 404],
  ]) {
    assert.equal((await net.request('GET', `/restconf/streams/${path}`)).status, status, path);
  }
});

test('a quiet stream gets keep-alives', async (t) => {
  const stream = await listen(t, await startNet(t, { keepAlive: 20 }), 'json');
  assert.equal(await stream.next(), ':');
});

test('a stream whose client does not read is dropped', async (t) => {
  const lines = [];
  const net = await startNet(t, { maxBacklog: 1000, log: (line) => lines.push(line) });
  const stream = await listen(t, net, 'json');
  const isDropped = () => lines.some((line) => line.includes('does not keep up'));
  for (let count = 0; count < 100 && !isDropped(); count++) await fail(net, 'a', 'x'.repeat(500_000));
  assert.ok(isDropped());
  await assert.rejects(async () => {
    for (;;) await stream.next();
  });
});

test('an entry that is deleted after it notifies is still named, whatever the model demands', async (t) => {
  const modules = {
    net: `leaf site { type string; mandatory true; }
      container all { list host { key name; leaf name { type string; } notification down; } }`,
  };
  const data = { 'net:site': 's', 'net:all': { host: [{ name: 'a' }] } };
  const net = await startNet(t, { modules, data, bind: undefined });
  const stream = await listen(t, net, 'json?filter=//down');
  await net.server.write(async (store) => {
    await store.in('/all/host/a/down').send();
    store.in('/all/host/a').delete();
  });
  assert.deepEqual(await nextJson(stream), { 'net:all': { host: [{ name: 'a', down: {} }] } });
});
