// What browsers, proxies and tools rely on.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { start } = require('./support');

const modules = {
  m: `container box {
      leaf name { type string; }
      leaf now { config false; type uint32; }
      leaf-list mode { type uint8; default 1; default 2; }
      container lid { leaf colour { type string; } }
      list item { key id; leaf id { type uint8; } container tags { leaf a { type string; } } }
      anydata free;
    }
    container feed { container inner { leaf n { type uint32; } } }
    container stats { config false; container deep { leaf hits { type uint32; } } }
    container tuning { leaf level { type uint8; default 3; } }
    container absent { presence p; container inside { leaf a { type string; } } }
    rpc dump { output { anyxml raw; } }`,
};
const DATA = '/restconf/data';
const BOX = `${DATA}/m:box`;
const XML = 'application/yang-data+xml';

function serve(t, options) {
  let clock = 0;
  const bind = {
    '/box/now': () => ++clock,
    '/feed': () => ({ inner: { n: ++clock } }),
    '/stats/deep/hits': async () => 1,
    '/dump': () => ({ raw: [1, 2] }),
  };
  return start(t, { modules, bind, data: { 'm:box': { name: 'a', item: [{ id: 1 }] } }, ...options });
}

test('a reply is called unmodified only if no getter has a part in it', async (t) => {
  const { request } = await serve(t);
  for (const [path, status] of [
    [DATA, 200],
    [BOX, 200],
    [`${DATA}/m:feed?content=config`, 200],
    [`${DATA}/m:feed/inner/n`, 200],
    [`${BOX}?content=config`, 304],
    [`${BOX}?fields=name`, 304],
    [`${BOX}/item=1`, 304],
  ]) {
    const { etag, 'last-modified': modified } = (await request('GET', path)).headers;
    for (const headers of [{ 'if-none-match': etag }, { 'if-modified-since': modified }])
      assert.equal((await request('GET', path, { headers })).status, status, path);
  }
});

test('a container can be deleted exactly if it can be read', async (t) => {
  const { request } = await serve(t);
  for (const [path, statuses] of [
    [`${BOX}/lid`, [200, 204]],
    [`${BOX}/item=1/tags`, [200, 204]],
    [`${DATA}/m:tuning`, [200, 204]],
    [`${BOX}/item=2/tags`, [404, 404]],
    [`${DATA}/m:absent`, [404, 404]],
    [`${DATA}/m:absent/inside`, [404, 404]],
  ])
    assert.deepEqual([(await request('GET', path)).status, (await request('DELETE', path)).status], statuses, path);
});

test('the last level of depth lists the containers that a deeper read would show', async (t) => {
  const { request } = await serve(t);
  const names = async (query) => Object.keys((await request('GET', `${DATA}?${query}`)).json['ietf-restconf:data']);
  for (const query of ['content=all', 'content=config', 'content=nonconfig', 'with-defaults=report-all'])
    assert.deepEqual(await names(`${query}&depth=2`), await names(query), query);
});

test('the defaults of a leaf-list can be read one by one while they are in use', async (t) => {
  const { request } = await serve(t);
  assert.deepEqual((await request('GET', `${BOX}/mode=2`)).json, { 'm:mode': [2] });
  assert.equal((await request('GET', `${BOX}/mode=3`)).status, 404);
  assert.equal((await request('PUT', `${BOX}/mode=3`, { body: { 'm:mode': [3] } })).status, 201);
  assert.equal((await request('GET', `${BOX}/mode=2`)).status, 404);
});

test('metadata that belongs to no member is refused', async (t) => {
  const { request } = await serve(t);
  for (const [method, path, body] of [
    ['PUT', `${BOX}/name`, { 'm:name': 'b', '@other': {} }],
    ['PATCH', `${BOX}/name`, { 'm:name': 'b', '@': {} }],
    ['POST', `${BOX}/lid`, { 'm:colour': 'red', '@m:name': {} }],
    ['PUT', `${BOX}/lid`, { 'm:lid': { colour: 'red' }, '@m:lid': { 'm:x': 1 } }],
    ['PATCH', DATA, { 'ietf-restconf:data': { 'm:box': { name: 'b' }, '@m:other': {} } }],
  ])
    assert.equal((await request(method, path, { body })).status, 400, JSON.stringify(body));
});

test('Allow leaves out the writes that always fail', async (t) => {
  const { request } = await serve(t);
  for (const [path, allow] of [
    [`${BOX}/item`, 'GET, HEAD, OPTIONS'],
    [`${BOX}/mode`, 'GET, HEAD, OPTIONS'],
    [`${BOX}/item=1/id`, 'GET, HEAD, PUT, PATCH, OPTIONS'],
  ])
    assert.equal((await request('OPTIONS', path)).headers.allow, allow, path);
});

test('content that has no form in XML is not acceptable, unless the client takes JSON too', async (t) => {
  const { request } = await serve(t);
  const body = { 'm:free': { 'elsewhere:note': 'hi' } };
  assert.equal((await request('PUT', `${BOX}/free`, { body })).status, 201);
  for (const path of [DATA, BOX, `${BOX}/free`])
    assert.equal((await request('GET', path, { headers: { accept: XML } })).status, 406, path);
  assert.deepEqual((await request('GET', `${BOX}/free`, { headers: { accept: `${XML}, */*;q=0.1` } })).json, body);
  assert.equal((await request('POST', '/restconf/operations/m:dump', { headers: { accept: XML } })).status, 406);
});

test('once an origin is allowed, every reply varies by origin', async (t) => {
  const origin = 'https://app.example';
  const { request } = await serve(t, { allowedOrigins: [origin] });
  for (const headers of [{ origin }, {}]) {
    for (const path of [BOX, `${BOX}/nothing`])
      assert.equal((await request('GET', path, { headers })).headers.vary, 'origin, Accept');
    assert.equal((await request('GET', '/box', { headers })).headers.vary, 'origin');
  }
});

test('an event stream asks a proxy not to hold it back', async (t) => {
  const { request } = await serve(t);
  assert.equal((await request('HEAD', '/restconf/streams/NETCONF/xml')).headers['x-accel-buffering'], 'no');
});

test('a client that prefers a minimal reply gets none, and no getter is asked for it', async (t) => {
  let asked = 0;
  const { request } = await serve(t, { bind: { '/box/now': () => ++asked } });
  const put = (prefer) => request('PUT', '/box', { body: { name: prefer }, headers: { prefer } });
  for (const prefer of ['return=minimal', 'wait=5, Return = "minimal"; a=b']) {
    const { status, headers } = await put(prefer);
    assert.deepEqual([status, headers['preference-applied']], [204, 'return=minimal']);
    assert.deepEqual((await request('GET', '/box/name')).json, { 'm:name': prefer });
  }
  const created = await request('POST', '/box/item', { body: { id: 2 }, headers: { prefer: 'return=minimal' } });
  assert.deepEqual([created.status, created.text, created.headers.location], [201, '', '/m:box/item/2']);
  assert.equal(asked, 0);
  for (const prefer of ['return=representation, return=minimal', 'a="b, return=minimal, c"'])
    assert.equal((await put(prefer)).status, 200, prefer);
});

test('a fault under a very long key gets a short reply, which still says where and why', async (t) => {
  const body = 'container c { list l { key k; leaf k { type string; } leaf-list n { type uint8; } } }';
  const { request } = await start(t, { modules: { m: body } });
  const content = { 'm:c': { l: [{ k: '😀<'.repeat(100_000), n: [-1, -2] }] } };
  const rest = await request('PUT', '/c', { body: content });
  assert.match(rest.json.error.message, /^\/m:c\/l\[k='😀.*….*\/n.*-1/u);
  const restconf = await request('PUT', `${DATA}/m:c`, { body: content });
  const [fault] = restconf.json['ietf-restconf:errors'].error;
  assert.equal(fault['error-path'], '/m:c');
  assert.match(fault['error-message'], /-1/);
  for (const { text } of [rest, restconf]) assert.ok(text.length < 10_000);
});
