// Each limit of a registry holds for the requests to a server made from it.
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { connect, listen, terms } = require('./live-support');
const { makeFolder, removeFolder, start } = require('./support');

const modules = {
  m: `container c {
      leaf word { type string { pattern '(a+)+b'; } }
      leaf-list n { type uint8; }
      anydata any;
      list entry { key id; leaf id { type string; } leaf-list n { type uint8; } }
    }
    rpc take { input { anydata any; } }
    notification told { leaf-list n { type uint8; } }`,
};

const C = '/restconf/data/m:c';
const XML = { 'content-type': 'application/yang-data+xml', accept: 'application/yang-data+json' };
const nested = (depth) => `${'{"a":'.repeat(depth)}1${'}'.repeat(depth)}`;
const nestedXml = (depth) => `${'<a>'.repeat(depth)}1${'</a>'.repeat(depth)}`;
const range = (length, from = 0) => Array.from({ length }, (_, index) => from + index);
const serve = (t, options) => start(t, { modules, bind: { '/take': () => {} }, store: ':memory:', ...options });
const watching = (xpath) => terms({ 'datastore-xpath-filter': xpath, 'on-change': { 'sync-on-start': false } });

/** Each way to send a body, with `anydata` of this depth. */
function bodiesOf(depth) {
  const [json, xml] = [`{"any":${nested(depth)}}`, `<any xmlns="urn:m">${nestedXml(depth)}</any>`];
  const edit = `{"edit-id":"1","operation":"merge","target":"/m:c","value":{"m:c":${json}}}`;
  const xmlEdit = `<edit-id>1</edit-id><operation>merge</operation><target>/m:c/any</target><value>${xml}</value>`;
  return [
    ['PUT', '/c', json],
    ['POST', '/take', json],
    ['PUT', C, `{"m:c":${json}}`],
    ['PUT', C, `<c xmlns="urn:m">${xml}</c>`, XML],
    ['POST', '/restconf/operations/m:take', `{"m:input":${json}}`],
    ['POST', '/restconf/operations/m:take', `<input xmlns="urn:m">${xml}</input>`, XML],
    [
      'PATCH',
      '/restconf/data',
      `{"ietf-yang-patch:yang-patch":{"patch-id":"p","edit":[${edit}]}}`,
      { 'content-type': 'application/yang-patch+json' },
    ],
    [
      'PATCH',
      '/restconf/data',
      `<yang-patch xmlns="urn:ietf:params:xml:ns:yang:ietf-yang-patch"><patch-id>p</patch-id><edit>${xmlEdit}</edit></yang-patch>`,
      { 'content-type': 'application/yang-patch+xml' },
    ],
  ];
}

for (const [limit, options, depth, status, message] of [
  ['dataDepth', {}, 100_000, 400, /limits\.dataDepth/],
  ['bodyLimit', {}, 200_000, 413, /1048576 bytes.*bodyLimit/],
  ['inputSize', { limits: { inputSize: 2000 } }, 400, 413, /limits\.inputSize/],
]) {
  test(`a body past ${limit} is refused by name, and changes nothing`, async (t) => {
    const { request } = await serve(t, options);
    for (const [method, target, body, headers] of bodiesOf(depth)) {
      const reply = await request(method, target, { body, headers: { connection: 'keep-alive', ...headers } });
      assert.equal(reply.status, status, `${method} ${target}: ${reply.text}`);
      assert.match(reply.text, message);
    }
    assert.deepEqual((await request('GET', '/c')).json, { 'm:c': {} });
  });
}

test('a raised dataDepth holds for every body', async (t) => {
  const { request } = await serve(t, { limits: { dataDepth: 700 } });
  for (const [method, target, body, headers] of bodiesOf(600)) {
    const { status, text } = await request(method, target, { body, headers });
    assert.ok(status < 300, `${method} ${target}: ${text}`);
  }
});

for (const [what, limits, writes] of [
  ['nests deeper than a body may', {}, [['PUT', `${C}/any`, `{"m:any":${nested(499)}}`]]],
  [
    'is larger than a body may be',
    { inputSize: 2000 },
    ['a', 'b'].map((id) => ['POST', '/c/entry', { id: id.repeat(1500) }]),
  ],
]) {
  test(`a store that ${what} reaches other servers, and opens again`, async (t) => {
    const folder = makeFolder();
    const options = { limits, store: path.join(folder, 'shared.db') };
    const servers = [await serve(t, options), await serve(t, options)];
    for (const [method, target, body] of writes)
      assert.equal((await servers[0].request(method, target, { body })).status, 201);
    servers.push(await serve(t, options));
    t.after(() => removeFolder(folder));
    const [first, ...others] = await Promise.all(servers.map(({ request }) => request('GET', '/c')));
    assert.ok(first.text.length > 2000);
    for (const { text } of others) assert.equal(text, first.text);
  });
}

test('a pattern that would backtrack refuses a long value', async (t) => {
  const { request } = await serve(t);
  const { status, text } = await request('PUT', '/c', { body: { word: 'a'.repeat(100_000) } });
  assert.equal(status, 400);
  assert.match(text, /matches the pattern/);
});

test('a reply says which faults it leaves out, and where checking stopped', async (t) => {
  const { request } = await serve(t, { limits: { errors: 50 } });
  const put = (target, count) => request('PUT', target, { body: { 'm:c': { n: range(count, 300) } } });
  const lines = async (count) => (await put('/c', count)).json.error.message.split('\n');
  assert.equal((await lines(20)).length, 20);
  assert.deepEqual((await lines(30)).slice(20), ['Faults that are not listed here: 10.']);
  assert.match((await lines(9000)).slice(20).join(), /^Faults that are not listed here: 30\.,.*limits\.errors/);
  const { error } = (await put(C, 9000)).json['ietf-restconf:errors'];
  assert.equal(error.length, 51);
  assert.match(error.at(-1)['error-message'], /limits\.errors/);
});

test('a filter past a limit is refused by name', async (t) => {
  const served = await serve(t, { limits: { queryWork: 2000 }, data: { 'm:c': { n: range(200) } } });
  const client = await connect(t, served);
  const refusalOf = async (xpath) =>
    (await client.call('establish-subscription', watching(xpath))).error['error-message'];
  assert.match(await refusalOf('//n[count(../n[. > current()/c/n]) > 0]'), /limits\.queryWork/);
  for (const [xpath, message] of [
    [`${'('.repeat(1000)}/c${')'.repeat(1000)}`, /limits\.xpathDepth/],
    ["/self::node()[re-match('a', '(a{1000}){1000}')]", /limits\.patternSize/],
  ]) {
    assert.match(await refusalOf(xpath), message);
    const reply = await served.request('GET', `/restconf/streams/NETCONF/json?filter=${encodeURIComponent(xpath)}`);
    assert.equal(reply.status, 400);
    assert.match(reply.text, message);
  }
  client.socket.send(`{"rpc":"delete-subscription","input":${nested(600)}}`);
  assert.match((await client.next()).error['error-message'], /limits\.dataDepth/);
});

test('a filter that becomes too costly ends its own subscription or stream, and nothing else', async (t) => {
  const lines = [];
  const served = await serve(t, { limits: { queryWork: 2000 }, log: (line) => lines.push(line) });
  const costly = '//n[count(../n[. >= 0]) > count(preceding-sibling::n)]';
  const client = await connect(t, served);
  const { id } = (await client.call('establish-subscription', watching(costly))).output;
  assert.equal((await served.request('PUT', '/c/n', { body: range(200) })).status, 200);
  assert.equal((await client.update())['ietf-subscribed-notifications:subscription-terminated'].id, id);

  const [filtered, plain] = [
    await listen(t, served, `json?filter=${encodeURIComponent(costly)}`),
    await listen(t, served, 'json'),
  ];
  const ended = assert.rejects(filtered.next());
  await served.server.write((store) => store.in('/told').send({ n: range(200) }));
  assert.match(await plain.next(), /"m:told"/);
  await ended;
  assert.equal(lines.filter((line) => line.includes('limits.queryWork')).length, 2);
});

test('fields that nest without end are refused', async (t) => {
  const { request } = await serve(t);
  for (const target of [C, '/restconf/data'])
    assert.equal((await request('GET', `${target}?fields=${'entry('.repeat(2000)}`)).status, 400);
});
