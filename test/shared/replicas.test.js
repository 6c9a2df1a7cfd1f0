const assert = require('node:assert/strict');
const fs = require('node:fs');
const net = require('node:net');
const path = require('node:path');
const { after, before, test } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { connect, listen, startNet, terms } = require('../server/live-support');
const { BODY, contents, merge, scratch } = require('../server/storage-support');
const { PASSWORD, startPostgres } = require('../support/postgres');
const { processes } = require('../support/serve');

let postgres;
before(async () => {
  postgres = await startPostgres();
});
after(() => postgres.remove());

async function until(holds) {
  for (const deadline = Date.now() + 15_000; !(await holds()); await sleep(20))
    assert.ok(Date.now() < deadline, `It never came true: ${holds}`);
}

/** Stands between a server and the database. `fault(text)` may answer `'cut'` or `'hang'` to what the server sends. */
async function faultyLink(t, url) {
  const sockets = new Set();
  const link = { fault: () => undefined };
  const proxy = net.createServer((near) => {
    const far = net.connect(postgres.port, '127.0.0.1');
    for (const socket of [near, far]) sockets.add(socket.on('error', () => {}));
    far.pipe(near);
    near.on('close', () => far.end());
    near.on('data', (bytes) => {
      const fault = link.fault(bytes.toString('latin1'));
      if (fault !== 'hang' && fault !== 'cut before') far.write(bytes);
      if (fault?.startsWith('cut')) near.destroy();
    });
  });
  await new Promise((resolve) => proxy.listen(0, '127.0.0.1', resolve));
  t.after(() => {
    proxy.close();
    for (const socket of sockets) socket.destroy();
  });
  return Object.assign(link, scratch(t, url.replace(`:${postgres.port}/`, `:${proxy.address().port}/`)));
}

test('of two writes that are invalid together one wins, and replicas converge, also across a restart', async (t) => {
  const { folder, serve } = processes(
    t,
    `container c {
      leaf seed { type string; }
      list seat { key name; unique number; leaf name { type string; } leaf number { type uint8; } }
    }`,
  );
  const [url, target] = [await postgres.database(), '/restconf/data/m:c'];
  const replicas = await Promise.all(
    ['a', 'b'].map((seed) => {
      fs.writeFileSync(path.join(folder, `${seed}.json`), JSON.stringify({ 'm:c': { seed } }));
      return serve(url, '--data', `${seed}.json`);
    }),
  );
  const all = (method, to, dataFor) =>
    Promise.all(replicas.map((each, index) => each.request(method, to, dataFor?.(index))));
  const statuses = (replies) => replies.map(({ status }) => status);
  const claim = (number) => all('POST', target, (index) => ({ 'm:seat': [{ name: `${number}-${index}`, number }] }));
  const winners = [];
  async function race(number) {
    const replies = await claim(number);
    const winner = statuses(replies).indexOf(201);
    assert.match(replies[1 - winner]?.text ?? '', /data-not-unique/);
    winners.push({ name: `${number}-${winner}`, number });
    const [a, b] = await all('GET', target);
    assert.deepEqual([a.json['m:c'].seat, a.json], [winners, b.json]);
  }

  for (let number = 0; number < 15; number++) await race(number);
  for (const [index, mode] of ['fast', 'immediate'].entries()) {
    await postgres.stop(mode);
    try {
      const start = Date.now();
      const refusals = await claim(99);
      assert.deepEqual(statuses([...refusals, ...(await all('GET', '/health'))]), [503, 503, 503, 503]);
      assert.ok(Date.now() - start < 5000);
      for (const { text } of refusals) assert.doesNotMatch(text, /ECONN|\bat .*\.js/);
    } finally {
      await postgres.start();
    }
    await until(async () => statuses(await all('GET', '/health')).every((status) => status === 200));
    for (let number = 0; number < 15; number++) await race(15 * (index + 1) + number);
  }
  for (const { output } of replicas) assert.ok(!output.includes(PASSWORD));
});

test('commits and notifications reach the listeners of every replica, and bindings run on one', async (t) => {
  const { open, lines } = scratch(t, await postgres.database());
  let calls = 0;
  const body = BODY.replace('leaf size', 'notification worn { leaf why { type string; } } leaf size');
  const options = { body, bind: { '/rang': () => void calls++ } };
  const replicas = await Promise.all([open(options), open(options)]);
  const heard = replicas.map((replica) => {
    const events = [];
    replica.onCommit(({ version }) => events.push(version));
    replica.onNotification((data, { identifier }) => events.push([identifier, { ...data }]));
    return events;
  });
  const wear = (why) => replicas[0].write((store) => store.in('/c/item/a/worn').send({ why }));
  await replicas[0].write(async (store) => {
    store.merge({ 'm:c': { item: [{ name: 'a' }] } });
    await store.in('/rang').send({ times: '18446744073709551615' });
  });
  await wear('age');
  await until(() => heard[1].length === 3);
  const expected = [1, ['/m:rang', { times: '18446744073709551615' }], ["/m:c/item[name='a']/worn", { why: 'age' }]];
  assert.deepEqual([heard, calls, lines], [[expected, expected], 1, []]);
  await wear('x'.repeat(8000));
  await until(() => /reached no other replica/.test(lines[0]));
});

test('subscribers of one replica follow the writes and notifications of another, also across a restart', async (t) => {
  const store = await postgres.database();
  const [writer, reader] = [await startNet(t, { store }), await startNet(t, { store })];
  const setLoad = async (host, load) =>
    assert.equal((await writer.request('PUT', `/host/${host}/load`, { body: load })).status, 200);
  async function subscribe(xpath) {
    const client = await connect(t, reader);
    await client.call('establish-subscription', terms({ 'datastore-xpath-filter': xpath, 'on-change': {} }));
    return [client, (await client.update())['ietf-yang-push:push-update']['datastore-contents']];
  }
  async function edits(client) {
    const { edit } = (await client.update())['ietf-yang-push:push-change-update']['datastore-changes']['yang-patch'];
    return edit.map(({ operation, target, value }) => [operation, target, value]);
  }

  await setLoad('a', 2);
  const [[byPath, first], [byValue]] = [
    await subscribe("/net:host[name='a']"),
    await subscribe('/net:host[load > 90]'),
  ];
  assert.deepEqual(first, { 'net:host': [{ name: 'a', load: 2 }] });
  const stream = await listen(t, reader, 'json');

  assert.equal((await writer.request('PUT', '/host/a/load', { body: 999 })).status, 400);
  for (const load of [3, 99]) await setLoad('a', load);
  for (const load of [3, 99])
    assert.deepEqual(await edits(byPath), [['replace', '/net:host=a/load', { 'net:load': load }]]);
  assert.deepEqual(await edits(byValue), [['create', '/net:host=a', { 'net:host': [{ name: 'a', load: 99 }] }]]);
  await writer.request('POST', '/host/b/fail', { body: { why: 'heat' } });
  assert.match(await stream.next(), /"net:host":\[\{"name":"b","down":\{"why":"heat"/);

  await postgres.stop('fast');
  await postgres.start();
  await until(async () => (await writer.request('GET', '/health')).status === 200);
  await setLoad('a', 4);
  assert.deepEqual(await edits(byPath), [['replace', '/net:host=a/load', { 'net:load': 4 }]]);
  assert.deepEqual(await edits(byValue), [['delete', '/net:host=a', undefined]]);
});

for (const [fault, version] of [
  ['cut after', 1],
  ['cut before', 0],
]) {
  test(`a connection that is ${fault} COMMIT gives the true outcome`, async (t) => {
    const link = await faultyLink(t, await postgres.database());
    const datastore = await link.open();
    link.fault = (text) => (text.includes('; COMMIT') ? fault : undefined);
    const status = await merge(datastore, { note: 'n' }).then(
      () => 204,
      (error) => error.status,
    );
    assert.deepEqual([status, datastore.version], [version ? 204 : 503, version]);
    assert.deepEqual(await contents(datastore), await contents(await link.open()));
  });
}

test('a commit whose outcome cannot be learnt is taken from the log later', async (t) => {
  const link = await faultyLink(t, await postgres.database());
  const datastore = await link.open();
  link.fault = (text) => {
    if (!text.includes('; COMMIT')) return undefined;
    link.fault = () => 'cut before';
    return 'cut after';
  };
  await assert.rejects(merge(datastore, { note: 'n' }), { status: 503, message: /may or may not/ });
  assert.deepEqual([await datastore.isHealthy(), await contents(datastore)], [false, {}]);
  link.fault = () => undefined;
  await until(() => datastore.version === 1);
  assert.deepEqual(await contents(datastore), { 'm:c': { note: 'n' } });
});

test('a database that hangs costs queued writes one timeout between them', async (t) => {
  const link = await faultyLink(t, await postgres.database());
  const datastore = await link.open();
  link.fault = () => 'hang';
  const start = Date.now();
  await Promise.all(['a', 'b', 'c', 'd'].map((note) => assert.rejects(merge(datastore, { note }), { status: 503 })));
  assert.deepEqual([await datastore.isHealthy(), await contents(datastore)], [false, {}]);
  assert.ok(Date.now() - start < 6000);
  link.fault = () => undefined;
  await until(() => datastore.isHealthy());
  await merge(datastore, { note: 'e' });
  assert.equal(datastore.version, 1);
});

test('a store of format version 1 opens, and a later one or a wrong password is refused', async (t) => {
  const url = await postgres.database();
  const { open } = scratch(t, url);
  await postgres.query(url, fs.readFileSync(path.join(__dirname, '../server/storage-v1.sql'), 'utf8'));
  await assert.rejects(open({ body: BODY.replace('leaf size', 'leaf width') }), /does not fit/);
  assert.deepEqual((await contents(await open()))['m:c'].step, ['y', 'z', 'x']);
  await postgres.query(url, 'UPDATE yang_store SET format_version = 2');
  await assert.rejects(open(), /format version 2/);
  const refusal = await open({ store: url.replace(PASSWORD, 'mistaken') }).catch((error) => error);
  assert.match(refusal.message, /authentication failed/);
  assert.doesNotMatch(refusal.stack, /mistaken/);
});
