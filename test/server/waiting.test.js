const assert = require('node:assert/strict');
const net = require('node:net');
const { test } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { start } = require('./support');

const modules = {
  m: `leaf a { type uint8; } leaf b { type uint8; } leaf text { type string; }
    leaf mirror { config false; type uint8; }
    rpc work { output { leaf seen { type uint8; } } }
    notification done;`,
};

/** A binding that waits until it is let go. */
function gate() {
  const [entered, opened] = [{}, {}];
  for (const one of [entered, opened]) one.promise = new Promise((resolve) => (one.resolve = resolve));
  const hold = (ctx) => {
    entered.resolve(ctx);
    return opened.promise;
  };
  return { hold, entered: entered.promise, open: opened.resolve };
}

async function held(t, options = {}, bind = {}) {
  const { hold, entered, open } = gate();
  t.after(() => open());
  const commit = (ctx) => ctx.data === 9 && hold(ctx);
  const served = await start(t, { modules, data: { 'm:a': 1 }, bind: { '/a': { commit }, ...bind }, ...options });
  const put = (name, value) => served.request('PUT', `/${name}`, { body: { [name]: value } });
  const get = async (name) => Object.values((await served.request('GET', `/restconf/data/m:${name}`)).json)[0];
  const first = put('a', 9);
  return { ...served, put, get, first, ctx: await entered, open };
}

test('reads, getters and programs see the durable data while a transaction is open', async (t) => {
  const { get, server, first, open } = await held(t, {}, { '/mirror': (ctx) => ctx.get('/a') });
  assert.deepEqual([await get('a'), await get('mirror'), await server.read((store) => store.get('/a'))], [1, 1, 1]);
  open();
  assert.equal((await first).status, 200);
  assert.deepEqual([await get('a'), await get('mirror')], [9, 9]);
});

test('what a getter writes while a transaction is open is stored after it', async (t) => {
  const mirror = (ctx) => ctx.at('/b').set(7) && 0;
  const { get, request, server, first, open } = await held(t, {}, { '/mirror': mirror });
  await get('mirror');
  assert.equal((await request('GET', '/restconf/data/m:b')).status, 404);
  open();
  await first;
  assert.equal(await server.write((store) => store.get('/b')), 7);
});

test('a write that waits too long for its turn gets 503, and is never made', async (t) => {
  const { put, server, first, open } = await held(t, { queueTimeout: 50 });
  const { status, headers } = await put('b', 2);
  assert.deepEqual([status, headers['retry-after']], [503, '1']);
  open();
  await first;
  assert.equal(await server.write((store) => store.get('/b')), undefined);
});

for (const limit of [{ maxQueue: 1 }, { maxQueueBytes: 150 }]) {
  test(`a write past ${Object.keys(limit)} is refused at once`, async (t) => {
    const { put, open } = await held(t, limit);
    const writes = ['x', 'y'].map((letter) => put('text', letter.repeat(100)));
    assert.equal((await Promise.race(writes)).status, 503);
    open();
    assert.deepEqual((await Promise.all(writes)).map(({ status }) => status).sort(), [200, 503]);
  });
}

test('a write whose client has gone leaves the queue', async (t) => {
  const { url, put, get, server, open } = await held(t, { maxQueue: 1 });
  const socket = net.connect(new URL(url).port, '127.0.0.1');
  socket.write(
    'PUT /b HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: 7\r\n\r\n{"b":2}',
  );
  await get('a');
  await get('a');
  socket.destroy();
  await get('a');
  const next = put('text', 'x');
  await get('a');
  open();
  assert.equal((await next).status, 200);
  assert.equal(await server.write((store) => store.get('/b')), undefined);
});

test('a commit binding past its deadline is signalled and undone, and its late writes are refused', async (t) => {
  const late = [];
  const { hold, open } = gate();
  const attempt = async (action) =>
    late.push(
      await (async () => action())().then(
        () => 'made',
        ({ code }) => code,
      ),
    );
  const commit = async (ctx) => {
    if (ctx.data !== 9) return;
    await hold(ctx);
    late.push(ctx.signal.reason.code);
    await attempt(() => ctx.at('/b').set(1));
    await attempt(() => ctx.at('/b').push(2));
    await attempt(() => ctx.at('/done').push({}));
    await attempt(() => (ctx.root.data.b = 3));
  };
  const { request, server } = await start(t, {
    modules,
    data: { 'm:a': 1 },
    bind: { '/a': { commit } },
    bindingTimeout: 50,
  });
  assert.equal((await request('PUT', '/a', { body: { a: 9 } })).status, 504);
  assert.equal((await request('PUT', '/text', { body: { text: 'x' } })).status, 200);
  open();
  while (late.length < 5) await sleep(1);
  assert.deepEqual(late, Array(5).fill('binding-timeout'));
  assert.deepEqual(await server.write((store) => store.toJSON()), { 'm:a': 1, 'm:text': 'x' });
});

for (const [what, method, path, bindingOf] of [
  ['an rpc', 'POST', '/restconf/operations/m:work', (hang) => ({ '/work': (ctx) => ctx.at('/b').set(1) && hang(ctx) })],
  [
    'a transaction inside an rpc',
    'POST',
    '/work',
    (hang) => ({ '/work': (ctx) => ctx.transaction((_, inner) => hang(inner)).catch(() => {}) }),
  ],
  ['an rpc that holds no lock', 'POST', '/work', (hang) => ({ '/work': { handler: hang, transaction: false } })],
  ['a getter', 'GET', '/mirror', (hang) => ({ '/mirror': hang })],
]) {
  test(`${what} that never ends is answered with 504, and changes nothing`, async (t) => {
    let signal;
    const hang = (ctx) => new Promise(() => ({ signal } = ctx));
    const { request, server } = await start(t, { modules, bind: bindingOf(hang), bindingTimeout: 50 });
    assert.equal((await request(method, path)).status, 504);
    assert.equal(signal.aborted, true);
    assert.equal(await server.write((store) => store.get('/b')), undefined);
  });
}

test('an rpc that holds no lock lets others write, sees their commits, and commits by itself', async (t) => {
  const { hold, entered, open } = gate();
  const handler = async (ctx) => {
    await ctx.at('/text').push('begun');
    await hold(ctx);
    await ctx.at('/done').push({});
    ctx.at('/b').set(2);
    return { seen: ctx.get('/a') };
  };
  const { request, server } = await start(t, { modules, bind: { '/work': { handler, transaction: false } } });
  const heard = [];
  await server.write((store) => store.on('done', () => heard.push('done')));
  const reply = request('POST', '/restconf/operations/m:work');
  await entered;
  assert.equal((await request('PUT', '/a', { body: { a: 4 } })).status, 200);
  assert.deepEqual((await request('GET', '/restconf/data/m:text')).json, { 'm:text': 'begun' });
  open();
  assert.deepEqual((await reply).json, { 'm:output': { seen: 4 } });
  assert.deepEqual([await server.write((store) => store.get('/b')), heard], [2, ['done']]);
});
