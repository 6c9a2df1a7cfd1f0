const assert = require('node:assert/strict');
const { test } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { BASE, logIn, openChannel, operations, startNetconf, textsOf } = require('../../support/netconf');
const { inOffice, startOffice } = require('./office');

const modules = { m: 'leaf x { type string; } rpc slow;' };
const rpc = (id, operation) => `<rpc message-id="${id}" xmlns="${BASE}">${operation}</rpc>`;
const tagsOf = (reply) => textsOf(reply, 'error-tag').join();
const kill = (id) => `<kill-session><session-id>${id}</session-id></kill-session>`;
const STATISTICS = operations.get('<netconf-state><statistics/></netconf-state>');

test('both framings carry requests that come together, which are answered in order', async (t) => {
  const { open } = await startNetconf(t, { modules });
  for (const base of ['1.0', '1.1']) {
    const session = await open({ base });
    session.send(rpc(1, operations.edit(`<x xmlns="urn:m">é ]]&gt;]]&gt; ${base}</x>`)));
    session.send(`<?xml version="1.0"?>\n${rpc(2, operations.getConfig())}`);
    assert.match(await session.next(), /message-id="1"><ok\/>/);
    assert.deepEqual(textsOf(await session.next(), 'x'), [`é ]]&gt;]]&gt; ${base}`]);
  }
});

test('a client that has said all it will still gets its replies', async (t) => {
  const session = await (await startNetconf(t, { modules, bind: { '/slow': () => sleep(20) } })).open();
  session.send(rpc(1, '<slow xmlns="urn:m"/>'));
  session.channel.end();
  assert.match(await session.next(), /<ok\/>/);
  await session.closed;
});

test('a reply has the attributes of its request (RFC 6241 4.2)', async (t) => {
  const session = await (await startNetconf(t, { modules })).open();
  session.send(`<n:rpc xmlns:n="${BASE}" xmlns:e="urn:e" message-id="&lt;&quot;" e:who="ada"><n:get/></n:rpc>`);
  const start = `<rpc-reply xmlns="${BASE}" xmlns:n="${BASE}" xmlns:e="urn:e" message-id="&lt;&quot;" e:who="ada">`;
  assert.ok((await session.next()).includes(start));
});

test('a message that is no request gets an error, and the session goes on', async (t) => {
  const { open } = await startNetconf(t, { modules });
  const [session, old] = [await open(), await open({ base: '1.0' })];
  const cases = [
    ['<rpc', 'malformed-message'],
    ['<!DOCTYPE rpc [<!ENTITY a "b">]><rpc/>', 'malformed-message'],
    [`<hello xmlns="${BASE}"/>`, 'malformed-message'],
    [rpc(1, ''), 'malformed-message'],
    [rpc(1, '<get/><get/>'), 'malformed-message'],
    [`<rpc xmlns="${BASE}"><get/></rpc>`, 'missing-attribute'],
  ];
  for (const [text, tag] of cases) {
    session.send(text);
    assert.equal(tagsOf(await session.next()), tag, text);
  }
  old.send('<rpc');
  assert.equal(tagsOf(await old.next()), 'operation-failed');
  assert.deepEqual(textsOf(await session.data(STATISTICS), 'in-bad-rpcs'), [`${cases.length + 1}`]);
});

test('operations and parameters that do not exist are refused by name', async (t) => {
  const session = await (await startNetconf(t, { modules })).open();
  for (const [operation, tag, element] of [
    ['<reboot/>', 'operation-not-supported', 'reboot'],
    ['<constructor/>', 'operation-not-supported', 'constructor'],
    ['<x xmlns="urn:m"/>', 'operation-not-supported', 'x'],
    ['<get><depth>1</depth></get>', 'unknown-element', 'depth'],
    ['<get><filter/><filter/></get>', 'bad-element', 'filter'],
    ['<get-config/>', 'missing-element', 'source'],
    ['<get-config><source/></get-config>', 'missing-element', 'source'],
    [operations.getConfig('startup'), 'operation-not-supported', 'startup'],
    [operations.getConfig('walking'), 'unknown-element', 'walking'],
    [kill('seven'), 'invalid-value', 'session-id'],
  ]) {
    const reply = await session.rpc(operation);
    assert.deepEqual([tagsOf(reply), ...textsOf(reply, 'bad-element')], [tag, element]);
  }
});

test('a hello that starts no session ends it (RFC 6241 8.1)', async (t) => {
  const { port, open } = await startNetconf(t, { modules });
  const client = await logIn(t, port);
  const hello = (base, rest = '') =>
    `<hello xmlns="${BASE}"><capabilities><capability>urn:ietf:params:netconf:base:${base}</capability></capabilities>${rest}</hello>`;
  for (const text of [hello('2.0'), hello('1.0', '<session-id>4</session-id>'), rpc(1, '<get/>')]) {
    const session = await openChannel(client);
    session.send(text);
    await session.closed;
  }
  assert.deepEqual(textsOf(await (await open()).data(STATISTICS), 'in-bad-hellos'), ['3']);
});

test('a message that is too large, badly framed or left unfinished ends its session', async (t) => {
  const { open } = await startNetconf(t, { modules, bodyLimit: 1000, netconf: { messageTimeout: 100 } });
  const [large, garbled, unfinished, quiet] = await Promise.all([open(), open(), open(), open()]);
  assert.equal(await large.outcome(operations.edit(`<x xmlns="urn:m">${'x'.repeat(1000)}</x>`)), 'too-big');
  garbled.channel.write('\n#x\n');
  assert.equal(tagsOf(await garbled.next()), 'malformed-message');
  unfinished.channel.write('\n#100\n<rpc');
  await Promise.all([large.closed, garbled.closed, unfinished.closed]);
  assert.equal(await quiet.data(operations.getConfig()), '');
});

test('no more requests are begun for a client that does not read', async (t) => {
  let calls = 0;
  const bind = { '/big': { get: () => `${++calls}`.padEnd(2 ** 20, '.') } };
  const started = await startNetconf(t, {
    modules: { m: 'leaf big { config false; type string; }' },
    bind,
    maxBacklog: 1,
  });
  const session = await started.open();
  session.channel.pause();
  for (let id = 0; id < 12; id++) session.send(rpc(id, operations.get('<big/>')));
  for (let seen = -1; seen !== calls || calls === 0; await sleep(100)) seen = calls;
  assert.ok(calls < 8, `${calls} requests were answered`);
  session.channel.resume();
  for (let id = 0; id < 12; id++) assert.match(await session.next(), new RegExp(`^.{0,200}message-id="${id}"`));
});

test('close-session ends the session, and what was sent after it is not done (RFC 6241 7.8)', async (t) => {
  const { session, open } = await startOffice(t);
  session.send(rpc(1, '<close-session/>'));
  session.send(rpc(2, operations.edit(inOffice('<motto>Too late</motto>'))));
  assert.match(await session.next(), /<ok\/>/);
  await session.closed;
  assert.match(await (await open()).data(operations.getConfig()), /Onward/);
});

test('kill-session ends another session, but not its own (RFC 6241 7.9)', async (t) => {
  const { session, open } = await startOffice(t);
  const victim = await open();
  assert.equal(await session.outcome(kill(session.id)), 'invalid-value');
  assert.equal(await session.outcome(kill(victim.id)), 'ok');
  await victim.closed;
  assert.equal(await session.outcome(kill(victim.id)), 'invalid-value');
});

test('a write waits in the queue of HTTP, within its time, and not beyond its session', async (t) => {
  let finish;
  const bind = { '/slow': () => new Promise((resolve) => (finish = resolve)) };
  const { open, request } = await startNetconf(t, { modules, bind, queueTimeout: 150 });
  const [session, victim] = [await open(), await open()];
  const slow = request('POST', '/restconf/operations/m:slow');
  while (!finish) await sleep(5);
  assert.match(await session.rpc(operations.edit('<x xmlns="urn:m">late</x>')), /busy with other writes/);
  victim.send(rpc(1, operations.edit('<x xmlns="urn:m">killed</x>')));
  assert.equal(await session.data(operations.getConfig()), '');
  await session.rpc(kill(victim.id));
  finish();
  await slow;
  assert.equal(await session.outcome(operations.edit('')), 'ok');
  assert.equal(await session.data(operations.getConfig()), '');
});

test('a binding that never ends is given up', async (t) => {
  const bind = { '/slow': () => new Promise(() => {}) };
  const session = await (await startNetconf(t, { modules, bind, bindingTimeout: 50 })).open();
  assert.match(await session.rpc('<slow xmlns="urn:m"/>'), /operation-failed.*took too long/);
  assert.equal(await session.outcome(operations.edit('<x xmlns="urn:m">1</x>')), 'ok');
});

test('closing the server answers the request under way, and then ends the sessions', async (t) => {
  let closing;
  const bind = { '/slow': () => sleep(30, undefined, void (closing = sleep(1).then(() => server.close()))) };
  const { open, server } = await startNetconf(t, { modules, bind });
  const session = await open();
  assert.equal(await session.outcome('<slow xmlns="urn:m"/>'), 'ok');
  await Promise.all([session.closed, closing]);
});

test('an authorize hook for HTTP is not bypassed: NETCONF must be given its own', async (t) => {
  await assert.rejects(startNetconf(t, { modules, authorize: () => true }), { code: 'bad-option' });
  const asked = [];
  const authorize = ({ user, sessionId, operation }) => {
    asked.push(`${user.name} ${sessionId} ${operation}`);
    if (operation === 'get') throw new Error('a secret');
    return operation === 'get-config' || 'yes';
  };
  const session = await (await startNetconf(t, { modules, authorize: () => true, netconf: { authorize } })).open();
  assert.equal(await session.outcome(operations.edit('<x xmlns="urn:m">1</x>')), 'access-denied');
  assert.equal(await session.outcome('<slow xmlns="urn:m"/>'), 'access-denied');
  assert.doesNotMatch(await session.rpc(operations.get()), /secret|<data/);
  assert.equal(await session.data(operations.getConfig()), '');
  assert.equal(await session.outcome('<close-session/>'), 'ok');
  assert.deepEqual(asked, ['admin 1 edit-config', 'admin 1 /m:slow', 'admin 1 get', 'admin 1 get-config']);
});

test('requests are logged and counted', async (t) => {
  const lines = [];
  const { session, request } = await startOffice(t, { metrics: true, log: (line) => lines.push(line) });
  for (const operation of [operations.get(), '<unbound xmlns="urn:office"/>', '<whatever/>'])
    await session.rpc(operation);
  const { text } = await request('GET', '/metrics');
  assert.deepEqual(text.match(/^yang_netconf_(rpcs_total|sessions).*/gm), [
    'yang_netconf_rpcs_total{operation="get",outcome="ok"} 1',
    'yang_netconf_rpcs_total{operation="rpc",outcome="operation-not-supported"} 1',
    'yang_netconf_rpcs_total{operation="other",outcome="operation-not-supported"} 1',
    'yang_netconf_sessions 1',
  ]);
  assert.match(
    lines.join('\n'),
    /^NETCONF session 1 began for "admin" at 127.0.0.1\nNETCONF session 1 get ok [\d.]+ms$/m,
  );
});
