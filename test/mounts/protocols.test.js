const assert = require('node:assert/strict');
const { test } = require('node:test');
const { connect, listen, terms } = require('../server/live-support');
const { LOGIN, operations, textsOf } = require('../support/netconf');
const { deviceAt, rackData, startRack } = require('./served');

const [ONE, TWO] = [1, 2].map((id) => `/rack:device=${id}/root`);
const RED = '/rack:vrf=red/root';
const AUTH = { authorization: `Basic ${btoa(`${LOGIN.username}:${LOGIN.password}`)}` };
const XML = { accept: 'application/yang-data+xml' };
const errorOf = ({ json }) => json['ietf-restconf:errors'].error[0];
const systemsIn = (data) => data['rack:device'].map(({ root }) => root?.['os:sys']);
const inDevice = (id, xml) => `<device xmlns="urn:rack"><id>${id}</id><root>${xml}</root></device>`;
const inRed = (xml) => `<vrf xmlns="urn:rack"><name>red</name><root>${xml}</root></vrf>`;

test('RESTCONF reads each instance by its schema, with fields and depth', async (t) => {
  const { send } = await startRack(t);
  const get = async (target) => (await send('GET', target)).json;
  assert.deepEqual(await get(`${ONE}/os:sys/user=ann/uid`), { 'os:uid': 1 });
  assert.deepEqual(await get(`${TWO}/os:sys/user=2/name`), { 'os:name': 'bob' });
  assert.deepEqual(await get(`${TWO}/os:guest=g/app:app/level`), { 'app:level': 1 });
  assert.deepEqual(await get(`${TWO}?depth=2`), { 'rack:root': { 'os:sys': {}, 'os:guest': [{ name: 'g' }] } });
  const dns = [{ dns: 'one' }, { dns: [8] }];
  assert.deepEqual(systemsIn(await get('/rack:device?fields=root/os:sys(dns;big)')), dns);
  assert.deepEqual(
    systemsIn(await get('/rack:device?with-defaults=report-all')).map(({ mtu }) => mtu),
    [1500, 9000],
  );
  for (const target of [`${ONE}/os:guest`, `${ONE}/os:sys/big`, '/rack:device=3/root/os:sys'])
    assert.equal((await send('GET', target)).status, 404, target);
});

test('RESTCONF writes with every method, in both encodings', async (t) => {
  const { send, stored } = await startRack(t);
  for (const [status, ...request] of [
    [204, 'PUT', `${TWO}/os:sys`, '<sys xmlns="urn:os"><dns>1</dns><dns>2</dns></sys>'],
    [204, 'PATCH', TWO, '<root xmlns="urn:rack"><sys xmlns="urn:os"><dns>3</dns></sys></root>'],
    [204, 'DELETE', `${TWO}/os:sys/dns=1`],
    [201, 'POST', `${TWO}/os:sys`, { 'os:user': [{ uid: 7 }] }],
    [409, 'POST', TWO, '<sys xmlns="urn:os"><dns>3</dns></sys>'],
    [204, 'DELETE', `${ONE}/os:sys`],
    [201, 'POST', ONE, { 'os:sys': { dns: 'x' } }],
    [400, 'POST', ONE, { 'os:guest': [{ name: 'h' }] }],
    [201, 'POST', `${RED}?insert=first`, { 'routes:route': [{ to: 'z', via: 'eth0' }] }],
  ]) {
    const reply = await send(...request);
    assert.equal(reply.status, status, `${request.slice(0, 2)}: ${reply.text}`);
  }
  const data = await stored();
  assert.deepEqual(systemsIn(data), [{ dns: 'x' }, { dns: [2, 3], user: [{ uid: 7 }] }]);
  assert.equal(data['rack:vrf'][0].root['routes:route'][0].to, 'z');
});

test('an error of RESTCONF has the path into the mount, with its namespaces', async (t) => {
  const { send } = await startRack(t);
  const dangling = ['PUT', `${RED}/routes:route=a/via`, { 'routes:via': 'eth1' }];
  assert.equal(errorOf(await send(...dangling))['error-path'], "/rack:vrf[name='red']/root/routes:route[to='a']/via");
  assert.match((await send(...dangling, XML)).text, /<error-path[^>]* xmlns:routes="urn:routes"/);
});

test('a mounted rpc is an action in RESTCONF and in REST', async (t) => {
  const { send, request } = await startRack(t);
  const reboot = (at, delay) => send('POST', `${at}/os:reboot`, { 'os:input': { delay } });
  assert.deepEqual((await reboot(ONE, 'soon')).json, { 'os:output': { said: 'string' } });
  assert.deepEqual((await reboot(TWO, 5)).json, { 'os:output': { said: 'number' } });
  assert.equal(errorOf(await reboot(TWO, 'soon'))['error-path'], '/os:input/delay');
  assert.match((await send('POST', `${RED}/routes:trace`)).json['routes:output'].from, /name='red'/);
  assert.equal((await send('POST', '/rack:vrf=none/root/routes:trace')).status, 404);
  for (const target of ['/routes:trace', `${RED}/routes:trace`])
    assert.equal((await request('POST', `/restconf/operations${target}`)).status, 404);
  assert.deepEqual((await request('POST', '/device/2/root/reboot', { body: { delay: 1 } })).json, { said: 'number' });
});

test('REST reads, writes and describes mounted nodes', async (t) => {
  const { request, stored } = await startRack(t);
  assert.deepEqual((await request('GET', '/device/2/root/sys/user/2/name')).json, { 'os:name': 'bob' });
  assert.deepEqual((await request('GET', '/device/2/root/guest/g/app/level')).json, { 'app:level': 1 });
  for (const [target, body] of [
    ['/device/2', { root: { sys: { big: 5 } } }],
    ['/device/1/root', { sys: { dns: 'x' } }],
    ['/vrf/red/root/route/a', { tag: 9 }],
  ])
    assert.equal((await request('PUT', target, { body })).status, 200, target);
  assert.equal((await request('DELETE', '/device/2')).status, 204);
  assert.equal((await request('POST', '/device', { body: { root: { sys: { big: 6 } }, id: 2 } })).status, 201);
  assert.deepEqual(systemsIn(await stored())[1], { big: '6' });
  const members = async (id) => Object.keys((await request('OPTIONS', `/device/${id}/root`)).json.data);
  assert.deepEqual(await members(1), ['os:sys', 'os:reboot']);
  assert.deepEqual(await members(2), ['os:sys', 'os:guest', 'os:reboot']);
});

test('the filters of NETCONF select in every schema', async (t) => {
  const session = await (await startRack(t)).open();
  const subtree = (xml) => session.data(operations.get(`<device xmlns="urn:rack"><root>${xml}</root></device>`));
  const xpath = (select) => session.data(`<get><filter type="xpath" xmlns:o="urn:os" select="${select}"/></get>`);
  assert.deepEqual(textsOf(await subtree('<sys xmlns="urn:os"><dns/></sys>'), 'dns'), ['one', '8']);
  assert.deepEqual(textsOf(await subtree('<sys xmlns="urn:os"><user><uid>2</uid></user></sys>'), 'name'), ['bob']);
  assert.deepEqual(textsOf(await subtree('<guest xmlns="urn:os"><app xmlns="urn:app"/></guest>'), 'level'), ['1']);
  assert.deepEqual(textsOf(await xpath('/rack:device/rack:root/o:sys/o:dns'), 'dns'), ['one', '8']);
  assert.deepEqual(textsOf(await xpath('//app:level'), 'level'), ['1']);
  assert.deepEqual(textsOf(await xpath("/rack:vrf/rack:root/routes:route[routes:via='eth1']"), 'to'), ['b']);
});

test('NETCONF edits the candidate, and places its errors', async (t) => {
  const { open, stored } = await startRack(t);
  const session = await open();
  const edit = inDevice(2, '<sys xmlns="urn:os"><dns>9</dns><dns nc:operation="delete">8</dns></sys>');
  assert.equal(await session.outcome(operations.edit(edit, 'candidate')), 'ok');
  assert.deepEqual(await stored(), rackData());
  assert.equal(await session.outcome('<commit/>'), 'ok');
  assert.deepEqual(systemsIn(await stored())[1].dns, [9]);
  const reply = await session.rpc(operations.edit(inRed('<route xmlns="urn:routes"><to>n</to><tag>1</tag></route>')));
  assert.match(reply, /<error-path[^>]* xmlns:routes="urn:routes"[^>]*>\/rack:vrf.*\/rack:root\/routes:route/);
  assert.match(textsOf(reply, 'non-unique')[0], /routes:route\[.*\]\/routes:tag$/);
});

test('NETCONF calls mounted rpcs as actions, and sends mounted notifications below their mount point', async (t) => {
  const { open, server } = await startRack(t);
  const session = await open();
  const reboot = '<reboot xmlns="urn:os"><delay>5</delay></reboot>';
  const call = (id) => session.rpc(`<action xmlns="urn:ietf:params:xml:ns:yang:1">${inDevice(id, reboot)}</action>`);
  assert.deepEqual(textsOf((await call(1)) + (await call(2)), 'said'), ['string', 'number']);
  assert.equal(await session.outcome(reboot), 'operation-not-supported');
  await session.rpc(
    operations.subscribe('<filter><device xmlns="urn:rack"><root><up xmlns="urn:os"/></root></device></filter>'),
  );
  await server.write((store) => store.in("/rack:vrf[name='red']/root/routes:lost").send({ to: 'a' }));
  await server.write((store) => store.in(`${deviceAt(2)}/os:up`).send({ after: 3 }));
  assert.equal(await session.notification(), inDevice(2, '<up xmlns="urn:os"><after>3</after></up>'));
});

test('the texts of mounted modules are given out', async (t) => {
  const { open, request } = await startRack(t);
  const session = await open();
  const getSchema = (parameters) =>
    session.rpc(`<get-schema xmlns="urn:ietf:params:xml:ns:yang:ietf-netconf-monitoring">${parameters}</get-schema>`);
  assert.match(await getSchema('<identifier>app</identifier>'), /module app/);
  assert.match(await getSchema('<identifier>os</identifier><version>2024-01-01</version>'), /list guest/);
  assert.match(await getSchema('<identifier>os</identifier>'), /data-not-unique/);
  assert.match((await request('GET', '/restconf/modules/os@2020-01-01.yang')).text, /module os/);
  assert.ok(!session.capabilities.some((uri) => uri.startsWith('urn:os')));
});

test('a stream carries mounted notifications, and filters them', async (t) => {
  const rack = await startRack(t);
  const stream = await listen(t, rack, `json?filter=${encodeURIComponent('/rack:device/root/os:up[after > 1]')}`, AUTH);
  for (const after of [1, 2]) await rack.server.write((store) => store.in(`${deviceAt(2)}/os:up`).send({ after }));
  let event = await stream.next();
  while (!event.includes('data:')) event = await stream.next();
  assert.match(event, /"rack:device":\[\{"id":2,"root":\{"os:up":\{"after":2\}\}\}\]/);
});

for (const [filter, targets] of [
  ['/rack:device/root/os:sys/dns', [`${ONE}/os:sys/dns`, `${TWO}/os:sys/dns=9`]],
  ['/rack:device/root/os:guest/app:app', [`${TWO}/os:guest=g/app:app/level`]],
  ["/rack:device[id='2']", [`${TWO}/os:sys/dns=9`, `${TWO}/os:guest=g/app:app/level`]],
]) {
  test(`a websocket follows the changes to ${filter}`, async (t) => {
    const rack = await startRack(t);
    const client = await connect(t, rack, { headers: AUTH });
    const input = terms({ 'datastore-xpath-filter': filter, 'on-change': { 'sync-on-start': false } });
    await client.call('ietf-subscribed-notifications:establish-subscription', input);
    await rack.server.write((store) => {
      store.get(`${deviceAt(1)}/os:sys`).dns = 'uno';
      store.get(`${deviceAt(2)}/os:sys`).dns.push(9);
      store.in(`${deviceAt(2)}/os:guest[name='g']/app:app/level`).set(3);
    });
    const { edit } = (await client.update())['ietf-yang-push:push-change-update']['datastore-changes']['yang-patch'];
    assert.deepEqual(
      edit.map(({ target }) => target),
      targets,
    );
  });
}
