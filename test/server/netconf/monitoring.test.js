const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { BASE, operations, startNetconf, textsOf } = require('../../support/netconf');
const { inOffice, inStaff, startOffice } = require('./office');

const MONITORING = 'urn:ietf:params:xml:ns:yang:ietf-netconf-monitoring';
const EVENTS = 'urn:ietf:params:xml:ns:yang:ietf-netconf-notifications';
const state = (xml) => operations.get(`<netconf-state xmlns="${MONITORING}">${xml}</netconf-state>`);
const getSchema = (name, rest = '') =>
  `<get-schema xmlns="${MONITORING}"><identifier>${name}</identifier>${rest}</get-schema>`;
const unescaped = (text) => text.replaceAll('&lt;', '<').replaceAll('&gt;', '>').replaceAll('&amp;', '&');
const raise = (server, path, data) => server.write((store) => store.in(path).send(data));

const modules = {
  m: 'include part; description "a < b & c"; revision 2026-01-02; feature f; feature g; leaf x { type string; } leaf y { type string; }',
  part: 'submodule part { yang-version 1.1; belongs-to m { prefix m; } leaf z { type string; } }',
  slim: 'import m { prefix m; } deviation /m:y { deviate not-supported; }',
};

test('the hello announces the modules, and the YANG library by its id (RFC 7950 5.6.4)', async (t) => {
  const session = await (await startNetconf(t, { modules, features: { m: ['g'] } })).open();
  assert.ok(session.capabilities.includes('urn:m?module=m&revision=2026-01-02&features=g&deviations=slim'));
  const [id] = textsOf(await session.data(operations.get('<modules-state/>')), 'module-set-id');
  const library = `urn:ietf:params:netconf:capability:yang-library:1.0?revision=2016-06-21&module-set-id=${id}`;
  assert.ok(session.capabilities.includes(library));
  assert.deepEqual(
    textsOf(await session.data(state('<capabilities/>')), 'capability').map(unescaped),
    session.capabilities,
  );
});

test('the schemas that the server lists are enough to read all that it sends', async (t) => {
  const session = await (await startNetconf(t, { modules, data: { 'm:z': 'here' } })).open();
  const names = textsOf(
    await session.data(state('<schemas><schema><format>yang</format></schema></schemas>')),
    'identifier',
  );
  const sources = {};
  for (const name of names) sources[name] = unescaped(await session.data(getSchema(name)));
  const registry = Registry.fromLibrary(session.hello, { sources, strict: true });
  assert.equal(registry.decode(await session.data(operations.get()), { content: 'all' })['m:z'], 'here');
  assert.match(sources.m, /a < b & c/);
});

test('get-schema takes a version and a format (RFC 6022 3.1)', async (t) => {
  const session = await (await startNetconf(t, { modules })).open();
  assert.match(await session.data(getSchema('m', '<version>2026-01-02</version>')), /^module m/);
  assert.match(await session.data(getSchema('m', `<format xmlns:n="${MONITORING}">n:yin</format>`)), /^<module\s/);
  for (const wrong of [
    getSchema('../m'),
    getSchema('m', '<version>2000-01-01</version>'),
    getSchema('m', '<format>xsd</format>'),
  ])
    assert.equal(await session.outcome(wrong), 'invalid-value');
});

test("the user's registry may have modules of the protocol too", async (t) => {
  const theirs = {
    'ietf-netconf': `module ietf-netconf { namespace "${BASE}"; prefix nc; feature candidate; feature url; rpc get; }`,
    'ietf-netconf-monitoring': `module ietf-netconf-monitoring { namespace "${MONITORING}"; prefix theirs; revision 2010-10-04;
      container netconf-state { config false; container statistics { leaf in-rpcs { type uint32; default 0; } } } }`,
  };
  const session = await (await startNetconf(t, { modules: theirs })).open();
  assert.ok(session.capabilities.includes(`${BASE}?module=ietf-netconf&features=candidate`));
  assert.equal(session.capabilities.filter((uri) => uri.startsWith(MONITORING)).length, 1);
  assert.deepEqual(textsOf(await session.data(state('<statistics/>')), 'in-rpcs'), ['1']);
  assert.match(await session.data(getSchema('ietf-netconf-monitoring')), /prefix theirs/);
});

test('netconf-state lists the sessions with their counters (RFC 6022 2.1.4)', async (t) => {
  const { session, open } = await startOffice(t);
  const other = await open();
  await other.rpc('<nothing/>');
  const listed = await session.data(
    state(`<sessions><session><session-id>${other.id}</session-id></session></sessions>`),
  );
  const values = ['username', 'source-host', 'in-rpcs', 'out-rpc-errors'].flatMap((name) => textsOf(listed, name));
  assert.deepEqual(values, ['admin', '127.0.0.1', '1', '1']);
});

test('a subscription gets notifications between its replies (RFC 5277 6)', async (t) => {
  const { session, server } = await startOffice(t);
  assert.deepEqual(textsOf(await session.data(operations.get('<netconf><streams/></netconf>')), 'name'), ['NETCONF']);
  assert.equal(await session.outcome(operations.subscribe('<stream>NETCONF</stream>')), 'ok');
  await raise(server, '/office:alarm', { level: 3 });
  await raise(server, "/office:office/staff/person[name='cy']/left", { door: 'back' });
  assert.equal(await session.outcome(operations.subscribe()), 'operation-failed');
  assert.equal(await session.notification(), '<alarm xmlns="urn:office"><level>3</level></alarm>');
  assert.equal(await session.notification(), inStaff('<person><name>cy</name><left><door>back</door></left></person>'));
});

test('a filter chooses among notifications, which come whole (RFC 5277 3.6)', async (t) => {
  const { open, server } = await startOffice(t);
  const drill = '<drill xmlns="urn:office"/>';
  const filters = [
    `<filter><alarm xmlns="urn:office"><level>2</level><place><room>7</room></place></alarm>${drill}</filter>`,
    '<filter type="xpath" xmlns:o="urn:office" select="/o:alarm[o:level = 2]/o:place/o:room = 7 or /o:drill"/>',
  ];
  const sessions = [await open(), await open()];
  for (const [index, session] of sessions.entries()) await session.rpc(operations.subscribe(filters[index]));
  await open();
  for (const [level, room] of [
    [1, 7],
    [2, 8],
    [2, 7],
  ])
    await raise(server, '/office:alarm', { level, place: { room } });
  await raise(server, '/office:drill', {});
  for (const session of sessions) {
    assert.match(await session.notification(), /<level>2<\/level><place><room>7</);
    assert.match(await session.notification(), /^<drill/);
  }
});

test('a subscription that cannot be had is refused as RFC 5277 2.1.1 says', async (t) => {
  const { session } = await startOffice(t);
  const time = (name, year) => `<${name}Time>${year}-01-01T00:00:00Z</${name}Time>`;
  for (const [parameters, tag] of [
    ['<stream>SNMP</stream>', 'invalid-value'],
    ['<filter type="xpath" select="/["/>', 'bad-attribute'],
    [time('stop', 2001), 'missing-element'],
    [time('start', 2999), 'bad-element'],
    [time('start', 2002) + time('stop', 2001), 'bad-element'],
    [time('start', 2001), 'operation-failed'],
    ['', 'ok'],
  ])
    assert.equal(await session.outcome(operations.subscribe(parameters)), tag, parameters);
});

test('sessions and changes are announced (RFC 6470)', async (t) => {
  const { session, open, request } = await startOffice(t);
  await session.rpc(operations.subscribe());
  const other = await open();
  const who = `<username>admin</username><session-id>${other.id}</session-id><source-host>127.0.0.1</source-host>`;
  const event = (name, xml) => `<netconf-${name} xmlns="${EVENTS}">${xml}</netconf-${name}>`;
  const change = (by, operation) =>
    `<changed-by>${by}</changed-by><datastore>running</datastore><edit><target xmlns:office="urn:office">/office:office/office:motto</target><operation>${operation}</operation></edit>`;
  await other.rpc(operations.edit(inOffice('<motto>Upward</motto>')));
  await request('DELETE', '/restconf/data/office:office/motto');
  await session.rpc(`<kill-session><session-id>${other.id}</session-id></kill-session>`);
  for (const expected of [
    event('session-start', who),
    event('config-change', change(who, 'replace')),
    event('config-change', change('<server></server>', 'delete')),
    event('session-end', `${who}<killed-by>${session.id}</killed-by><termination-reason>killed</termination-reason>`),
  ])
    assert.equal(await session.notification(), expected);
});
