const assert = require('node:assert/strict');
const { test } = require('node:test');
const { startDepot, data, DEPOT, XML_TYPE } = require('./restconf-depot');

const DATA = '/restconf/data';
const OPERATIONS = '/restconf/operations';
const NS = 'xmlns="urn:depot"';
const RC = 'xmlns="urn:ietf:params:xml:ns:yang:ietf-restconf"';
const YARD = `${DEPOT}/yard`;
const point = (path) => `point=${encodeURIComponent(`/depot:depot/${path}`)}`;
const stops = (...ids) => ({ 'depot:stop': ids.map((id) => ({ id })) });

test('RESTCONF edits', async (t) => {
  const { send, get } = await startDepot(t);
  const order = `${DEPOT}/stop?fields=id`;
  for (const [behaviour, method, path, body, status, where, expected] of [
    [
      'creates a top node',
      'POST',
      DATA,
      { 'depot:owner': 'Ada' },
      201,
      `${DATA}/depot:owner`,
      { 'depot:owner': 'Ada' },
    ],
    [
      'creates from XML',
      'POST',
      YARD,
      `<shed ${NS} xmlns:d="urn:depot"><name>e</name><holds>d:grain</holds></shed>`,
      201,
      `${YARD}/shed=e/holds`,
      { 'depot:holds': 'depot:grain' },
    ],
    [
      'sets a leaf that had its default',
      'POST',
      DEPOT,
      { 'depot:gates': 3 },
      201,
      `${DEPOT}/gates`,
      { 'depot:gates': 3 },
    ],
    ['inserts first', 'POST', `${DEPOT}?insert=first`, stops(3), 201, order, stops(3, 1, 2)],
    [
      'inserts after a point',
      'POST',
      `${DEPOT}?insert=after&${point('stop=1')}`,
      stops(4),
      201,
      order,
      stops(3, 1, 4, 2),
    ],
    [
      'inserts a value',
      'POST',
      `${DEPOT}?insert=before&${point('tag=y')}`,
      `<tag ${NS}>w</tag>`,
      201,
      `${DEPOT}/tag`,
      { 'depot:tag': ['x', 'w', 'y'] },
    ],
    ['moves', 'PUT', `${DEPOT}/stop=2?insert=first`, stops(2), 204, order, stops(2, 3, 1, 4)],
    ['creates at a place', 'PUT', `${DEPOT}/stop=5?insert=first`, stops(5), 201, order, stops(5, 2, 3, 1, 4)],
    ['creates a value', 'PUT', `${DEPOT}/tag=z`, { 'depot:tag': ['z'] }, 201, `${DEPOT}/tag=z`, { 'depot:tag': ['z'] }],
    [
      'keeps a value',
      'PUT',
      `${DEPOT}/tag=z`,
      { 'depot:tag': ['z'] },
      204,
      `${DEPOT}/tag`,
      { 'depot:tag': ['x', 'w', 'y', 'z'] },
    ],
    [
      'replaces',
      'PUT',
      `${YARD}/shed=e`,
      { 'depot:shed': [{ name: 'e' }] },
      204,
      `${YARD}/shed=e`,
      { 'depot:shed': [{ name: 'e' }] },
    ],
    [
      'merges',
      'PATCH',
      `${YARD}/shed=e`,
      `<shed ${NS}><name>e</name><bay><row>b</row><slot>2</slot></bay></shed>`,
      204,
      `${YARD}/shed=e/bay`,
      { 'depot:bay': [{ row: 'b', slot: 2 }] },
    ],
    [
      'merges into the datastore',
      'PATCH',
      DATA,
      `<data ${RC}><owner ${NS}>Bo</owner><depot ${NS}><tag>v</tag></depot></data>`,
      204,
      `${DEPOT}/tag`,
      { 'depot:tag': ['x', 'w', 'y', 'z', 'v'] },
    ],
    ['removes an entry', 'DELETE', `${DEPOT}/stop=3`, undefined, 204, order, stops(5, 2, 1, 4)],
    [
      'removes a value',
      'DELETE',
      `${DEPOT}/tag=w`,
      undefined,
      204,
      `${DEPOT}/tag`,
      { 'depot:tag': ['x', 'y', 'z', 'v'] },
    ],
    [
      'replaces the datastore',
      'PUT',
      DATA,
      `<data ${RC}><owner ${NS}>Cy</owner></data>`,
      204,
      `${DATA}?content=config`,
      { 'ietf-restconf:data': { 'depot:owner': 'Cy' } },
    ],
    [
      'replaces it from JSON',
      'PUT',
      DATA,
      { 'ietf-restconf:data': data },
      204,
      `${DATA}?content=config`,
      { 'ietf-restconf:data': data },
    ],
  ]) {
    await t.test(`${method} ${behaviour}`, async () => {
      const reply = await send(method, path, body);
      assert.deepEqual([reply.status, reply.text], [status, '']);
      assert.deepEqual(await get(where), expected);
    });
  }

  for (const name of ['a/b', 'a,b', '100%', '%2F', 'Åsa 名', 'a=b+c', `it's "x"`, '']) {
    await t.test(`the key ${JSON.stringify(name)} works in every URI`, async () => {
      const shed = { 'depot:shed': [{ name }] };
      const { location } = (await send('POST', YARD, shed)).headers;
      assert.deepEqual(await get(location), shed);
      const bay = await send('POST', location, { 'depot:bay': [{ row: name, slot: 1 }] });
      assert.deepEqual(await get(`${bay.headers.location}/row`), { 'depot:row': name });
      assert.equal((await send('POST', `${location}/sweep`)).json['depot:output'].swept, `${name} x1`);
      assert.equal((await send('PUT', location, shed)).status, 204);
      assert.equal((await send('DELETE', location)).status, 204);
      await send('POST', DEPOT, { 'depot:tag': [name] });
      const beside = `${DEPOT}?insert=after&${point(`tag=${encodeURIComponent(name)}`)}`;
      assert.equal((await send('POST', beside, { 'depot:tag': [`${name}!`] })).status, 201);
    });
  }
});

test('a refused RESTCONF request changes nothing', async (t) => {
  const { send, get } = await startDepot(t);
  for (const [behaviour, method, path, body, status, tag, errorPath] of [
    ['a duplicate', 'POST', DEPOT, stops(1), 409, 'resource-denied'],
    ['two entries', 'POST', DEPOT, stops(8, 9), 400, 'invalid-value'],
    ['two children', 'POST', DEPOT, { 'depot:gates': 3, 'depot:staff': 4 }, 400, 'invalid-value'],
    ['a bad key', 'POST', DEPOT, stops(999), 400, 'invalid-value'],
    ['no key', 'POST', DEPOT, { 'depot:stop': [{}] }, 400, 'missing-element'],
    ['an unknown child', 'POST', DEPOT, { 'depot:moto': 'x' }, 400, 'unknown-element'],
    ['an unknown grandchild', 'POST', DEPOT, { 'depot:stop': [{ id: 9, what: 1 }] }, 400, 'unknown-element'],
    ['state', 'POST', YARD, { 'depot:load': 1 }, 400],
    ['a missing parent', 'POST', `${YARD}/shed=west`, { 'depot:holds': 'depot:grain' }, 404, 'invalid-value'],
    ['no body', 'PUT', `${DEPOT}/motto`, undefined, 400, 'invalid-value'],
    ['broken JSON', 'PUT', `${DEPOT}/motto`, '{"depot:motto":', 400, 'malformed-message'],
    ['an array', 'PUT', `${DEPOT}/motto`, '[]', 400, 'malformed-message'],
    ['another node', 'PUT', `${DEPOT}/motto`, { 'depot:gates': 1 }, 400, 'invalid-value'],
    ['another key', 'PUT', `${DEPOT}/stop=1`, stops(7), 400, 'invalid-value', "/depot:depot/stop[id='1']"],
    ['a whole list', 'PUT', `${DEPOT}/stop`, stops(7), 400, 'invalid-value'],
    ['no envelope', 'PUT', DATA, { 'depot:owner': 'x' }, 400, 'malformed-message'],
    ['a bad value', 'PUT', `${DEPOT}/gates`, { 'depot:gates': 10 }, 400, 'invalid-value', '/depot:depot/gates'],
    ['a broken must', 'PUT', `${DEPOT}/staff`, { 'depot:staff': 1 }, 412, 'operation-failed', '/depot:depot/staff'],
    ['a state target', 'PUT', `${YARD}/load`, { 'depot:load': 1 }, 405, 'operation-not-supported'],
    ['an absent target', 'PATCH', `${DEPOT}/stop=7`, stops(7), 404, 'invalid-value'],
    ['an absent leaf', 'PATCH', `${DEPOT}/staff`, { 'depot:staff': 5 }, 404, 'invalid-value'],
    ['a null', 'PATCH', DEPOT, { 'depot:depot': { motto: null } }, 400],
    [
      'half a merge',
      'PATCH',
      DATA,
      { 'ietf-restconf:data': { 'depot:owner': 'x', 'depot:depot': { gates: 0 } } },
      400,
      'invalid-value',
    ],
    [
      'a needed entry',
      'DELETE',
      `${YARD}/shed=north`,
      undefined,
      409,
      'data-missing',
      "/depot:depot/stop[id='1']/shed",
    ],
    ['a default', 'DELETE', `${DEPOT}/gates`, undefined, 404, 'invalid-value'],
    ['a key', 'DELETE', `${DEPOT}/stop=1/id`, undefined, 400, 'invalid-value'],
    ['the datastore', 'DELETE', DATA, undefined, 405, 'operation-not-supported'],
    [
      'a place in a list that the system orders',
      'POST',
      `${YARD}?insert=first`,
      { 'depot:shed': [{ name: 'z' }] },
      400,
      'invalid-value',
    ],
    ['no point', 'POST', `${DEPOT}?insert=after`, stops(9), 400, 'invalid-value'],
    ['an absent point', 'POST', `${DEPOT}?insert=after&${point('stop=8')}`, stops(9), 400, 'bad-attribute'],
    [
      'bad input',
      'POST',
      `${OPERATIONS}/depot:weigh`,
      { 'depot:input': { what: 'depot:grain', sacks: 300 } },
      400,
      'invalid-value',
      '/depot:input/sacks',
    ],
    ['bare input', 'POST', `${OPERATIONS}/depot:weigh`, { what: 'depot:grain' }, 400, 'malformed-message'],
    ['an unbound rpc', 'POST', `${OPERATIONS}/depot:idle`, undefined, 501, 'operation-not-supported'],
    ['a binding that throws', 'POST', `${OPERATIONS}/depot:jam`, undefined, 500, 'operation-failed'],
    ['bad output', 'POST', `${OPERATIONS}/depot:lie`, undefined, 500, 'operation-failed'],
    ['an action of no entry', 'POST', `${YARD}/shed=west/sweep`, undefined, 404, 'invalid-value'],
  ]) {
    await t.test(`${method} with ${behaviour} is ${status}`, async () => {
      const reply = await send(method, path, body);
      assert.equal(reply.status, status, reply.text);
      if (tag) assert.equal(reply.errors[0]['error-tag'], tag);
      if (errorPath) assert.equal(reply.errors[0]['error-path'], errorPath);
      assert.doesNotMatch(reply.text, /secret|\.js:/);
      assert.deepEqual(await get(`${DATA}?content=config`), { 'ietf-restconf:data': data });
    });
  }

  await t.test('every fault is listed, with the text and app tag of the module', async () => {
    const body = `<depot ${NS}><gates>0</gates><stop><id>1</id></stop><staff>&lt;b></staff></depot>`;
    const { errors } = await send('PATCH', DEPOT, body, { accept: 'application/yang-data+json' });
    assert.deepEqual(
      errors.map((error) => error['error-app-tag']),
      ['gate-count', undefined],
    );
    assert.equal(errors[0]['error-message'], 'One to <nine> gates.');
    const { text, headers } = await send('PATCH', DEPOT, body);
    assert.equal(headers['content-type'], XML_TYPE);
    assert.ok(text.includes('<error-path xmlns:depot="urn:depot">/depot:depot/depot:gates</error-path>'));
    assert.doesNotMatch(text, /<nine>|<b>/);
  });

  await t.test('another media type is 415', async () => {
    assert.equal((await send('POST', DEPOT, stops(9), { 'content-type': 'text/plain' })).status, 415);
  });
});

test('RESTCONF operations', async (t) => {
  const { send, get } = await startDepot(t);
  const weigh = `${OPERATIONS}/depot:weigh`;
  const json = await send('POST', weigh, { 'depot:input': { what: 'depot:grain', sacks: 2 } });
  assert.deepEqual(json.json, { 'depot:output': { kilos: '100', what: 'depot:grain' } });
  const xml = await send(
    'POST',
    weigh,
    `<input ${NS} xmlns:d="urn:depot"><what>d:grain</what><sacks>1</sacks></input>`,
  );
  assert.match(xml.text, /^<output xmlns="urn:depot"><kilos[^>]*>50<\/kilos>/);
  const action = await send('POST', `${YARD}/shed=south/sweep`, { 'depot:input': { passes: 3 } });
  assert.deepEqual(action.json, { 'depot:output': { swept: 'south x3' } });
  assert.equal((await send('POST', `${OPERATIONS}/depot:ring`)).status, 204);
  assert.deepEqual(await get(`${DATA}/depot:owner`), { 'depot:owner': 'bell' });
});

test('RESTCONF conditional requests', async (t) => {
  const { send } = await startDepot(t);
  const motto = `${DEPOT}/motto`;
  const put = (text, headers) => send('PUT', motto, { 'depot:motto': text }, headers);
  const { etag, 'last-modified': modified } = (await send('GET', motto)).headers;
  const past = new Date(Date.parse(modified) - 1000).toUTCString();
  for (const [headers, status] of [
    [{ 'if-none-match': `"other", W/${etag}` }, 304],
    [{ 'if-none-match': etag, accept: XML_TYPE }, 200],
    [{ 'if-none-match': '"other"', 'if-modified-since': modified }, 200],
    [{ 'if-modified-since': modified }, 304],
    [{ 'if-modified-since': past }, 200],
    [{ 'if-match': '"other"' }, 412],
  ])
    assert.equal((await send('GET', motto, undefined, headers)).status, status, JSON.stringify(headers));
  for (const headers of [{ 'if-match': `W/${etag}` }, { 'if-none-match': '*' }, { 'if-unmodified-since': past }])
    assert.equal((await put('no', headers)).status, 412);
  assert.equal((await put('Dry & safe', { 'if-unmodified-since': modified })).headers.etag, etag);

  const racers = await Promise.all(['a', 'b', 'c'].map((text) => put(text, { 'if-match': etag })));
  assert.deepEqual(racers.map(({ status }) => status).sort(), [204, 412, 412]);
  const latest = (await send('GET', DATA)).headers.etag;
  assert.notEqual(latest, etag);
  assert.equal(racers.find(({ status }) => status === 204).headers.etag, latest);

  const owner = (headers) => send('PUT', `${DATA}/depot:owner`, { 'depot:owner': 'Ada' }, headers);
  assert.equal((await owner({ 'if-match': '*' })).status, 412);
  assert.equal((await owner({ 'if-none-match': '*' })).status, 201);
});

test('YANG Patch', async (t) => {
  const { send, get } = await startDepot(t);
  const patch = async (path, ...edits) => {
    const edit = edits.map((each, index) => ({ 'edit-id': `e${index}`, ...each }));
    const body = { 'ietf-yang-patch:yang-patch': { 'patch-id': 'p', edit } };
    const { status, json } = await send('PATCH', path, body, { 'content-type': 'application/yang-patch+json' });
    return { status, report: json['ietf-yang-patch:yang-patch-status'] };
  };
  const create = (id) => ({ operation: 'create', target: `/stop=${id}`, value: stops(id) });

  for (const [edit, status, tag] of [
    [create(1), 409, 'data-exists'],
    [{ operation: 'delete', target: '/stop=8' }, 404, 'data-missing'],
    [{ operation: 'delete', target: '/stop' }, 400, 'invalid-value'],
    [{ operation: 'delete', target: '/nothing' }, 400, 'invalid-value'],
    [{ operation: 'delete', target: 'stop=1' }, 400, 'invalid-value'],
  ]) {
    await t.test(`${edit.operation} ${edit.target} is reported under its edit`, async () => {
      const reply = await patch(DEPOT, create(9), edit);
      const [failed] = reply.report['edit-status'].edit;
      assert.deepEqual([reply.status, failed['edit-id'], failed.errors.error[0]['error-tag']], [status, 'e1', tag]);
      assert.deepEqual(await get(`${DEPOT}?content=config`), data);
    });
  }

  await t.test('a fault of the result is global', async () => {
    const { status, report } = await patch(DEPOT, { operation: 'remove', target: '/yard/shed=north' });
    assert.deepEqual([status, report.errors.error[0]['error-app-tag']], [409, 'instance-required']);
  });

  await t.test('a malformed patch, or one for no resource, gets plain errors', async () => {
    assert.deepEqual(await patch(DEPOT, { operation: 'fold', target: '/' }), { status: 400, report: undefined });
    assert.deepEqual(await patch(`${DEPOT}/stop=8`), { status: 404, report: undefined });
  });

  await t.test('edits apply in order', async () => {
    const reply = await patch(DEPOT, create(3), {
      operation: 'move',
      target: '/stop=3',
      where: 'before',
      point: '/stop=2',
    });
    assert.deepEqual(reply, { status: 200, report: { 'patch-id': 'p', ok: [null] } });
    assert.deepEqual(await get(`${DEPOT}/stop?fields=id`), stops(1, 3, 2));
  });

  await t.test('it takes XML, at the datastore', async () => {
    const namespace = 'xmlns="urn:ietf:params:xml:ns:yang:ietf-yang-patch"';
    const edit = `<edit-id>1</edit-id><operation>merge</operation><target>/depot:owner</target><value><owner ${NS}>Di</owner></value>`;
    const body = `<yang-patch ${namespace}><patch-id>&lt;p</patch-id><edit>${edit}</edit></yang-patch>`;
    const { text } = await send('PATCH', DATA, body, { 'content-type': 'application/yang-patch+xml' });
    assert.equal(text, `<yang-patch-status ${namespace}><patch-id>&#60;p</patch-id><ok></ok></yang-patch-status>`);
    assert.deepEqual(await get(`${DATA}/depot:owner`), { 'depot:owner': 'Di' });
  });
});

test('the default dialect stores no new entry with a member that the schema lacks', async (t) => {
  const { send, get } = await startDepot(t, { strict: false });
  const { status, errors } = await send('POST', DEPOT, { 'depot:stop': [{ id: 9, what: 1 }] });
  assert.deepEqual([status, errors[0]['error-tag']], [400, 'unknown-element']);
  assert.deepEqual(await get(`${DEPOT}?content=config`), data);
});
