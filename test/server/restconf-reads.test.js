const assert = require('node:assert/strict');
const { test } = require('node:test');
const { startDepot, data, DEPOT, JSON_TYPE, XML_TYPE } = require('./restconf-depot');
const { registryOf } = require('./support');

const RC = 'xmlns="urn:ietf:params:xml:ns:yang:ietf-restconf"';
const NORTH = `${DEPOT}/yard/shed=north`;
const LIBRARY = '/restconf/data/ietf-yang-library:modules-state';
const STATE = '/restconf/data/ietf-restconf-monitoring:restconf-state';

test('RESTCONF retrieval', async (t) => {
  const { url, send, get, getXml } = await startDepot(t);
  const rpcs = Object.fromEntries(['weigh', 'ring', 'jam', 'lie', 'idle'].map((name) => [`depot:${name}`, [null]]));

  for (const [path, expected] of [
    ['/restconf', { 'ietf-restconf:restconf': { data: {}, operations: {}, 'yang-library-version': '2016-06-21' } }],
    ['/restconf?depth=1', { 'ietf-restconf:restconf': {} }],
    ['/restconf?fields=data', { 'ietf-restconf:restconf': { data: {} } }],
    ['/restconf/yang-library-version', { 'ietf-restconf:yang-library-version': '2016-06-21' }],
    ['/restconf/operations', { 'ietf-restconf:operations': rpcs }],
    ['/restconf/data?content=config', { 'ietf-restconf:data': data }],
    ['/restconf/data?depth=1', { 'ietf-restconf:data': {} }],
    ['/restconf/data?depth=2&content=config', { 'ietf-restconf:data': { 'depot:depot': {} } }],
    [`${DEPOT}?content=config`, data],
    [`${DEPOT}?content=nonconfig`, { 'depot:depot': { yard: { load: 42 } } }],
    [`${DEPOT}?depth=1`, { 'depot:depot': {} }],
    [
      `${DEPOT}?fields=motto;yard/shed(holds)`,
      {
        'depot:depot': {
          motto: 'Dry & safe',
          yard: { shed: [{ name: 'north', holds: 'depot:grain' }, { name: 'south' }] },
        },
      },
    ],
    [`${DEPOT}?fields=gates&with-defaults=report-all`, { 'depot:depot': { gates: 2 } }],
    [`${DEPOT}?fields=gates&with-defaults=trim`, { 'depot:depot': {} }],
    ['/restconf/data/depot:truck=K%2F1/fuel', { 'depot:fuel': 9 }],
    [`${DEPOT}/stop=1?content=nonconfig`, { 'depot:stop': [{ id: 1 }] }],
    [`${DEPOT}/gates`, { 'depot:gates': 2 }],
    [`${DEPOT}/tag=y`, { 'depot:tag': ['y'] }],
    [`${DEPOT}/stop`, { 'depot:stop': data['depot:depot'].stop }],
    [`${NORTH}/bay=a,1/tons`, { 'depot:tons': '7' }],
    [`${LIBRARY}/module=depot,2024-03-01/conformance-type`, { 'ietf-yang-library:conformance-type': 'implement' }],
  ]) {
    await t.test(`GET ${path}`, async () => assert.deepEqual(await get(path), expected));
  }

  for (const [path, expected] of [
    ['/restconf/yang-library-version', `<yang-library-version ${RC}>2016-06-21</yang-library-version>`],
    [
      '/restconf/data?fields=depot:depot/motto',
      `<data ${RC}><depot xmlns="urn:depot"><motto>Dry &amp; safe</motto></depot></data>`,
    ],
    [`${NORTH}/bay`, '<bay xmlns="urn:depot"><row>a</row><slot>1</slot><tons>7</tons></bay>'],
  ]) {
    await t.test(`GET ${path} as XML`, async () => assert.equal(await getXml(path), expected));
  }

  for (const [path, status, headers] of [
    ['/restconf/nothing', 404],
    ['/restconf/data/depot', 404],
    ['/restconf/data/depot:weigh', 404],
    ['/restconf/operations/depot:depot', 404],
    ['/restconf/modules/absent.yang', 404],
    ['/restconf/streams/absent/json', 404],
    ['/restconf/operations/depot:weigh', 405],
    [`${DEPOT}/staff`, 404],
    [`${DEPOT}/__proto__`, 404],
    [`${DEPOT}/yard/shed=west`, 404],
    [`${DEPOT}/yard/shed/name`, 400],
    [`${DEPOT}/yard/shed=%ff`, 400],
    [`${NORTH}/bay=a`, 400],
    [`${DEPOT}?depth=0`, 400],
    [`${DEPOT}?depth=65536`, 400],
    [`${DEPOT}?depth=1&depth=1`, 400],
    [`${DEPOT}?content=constructor`, 400],
    [`${DEPOT}?insert=first`, 400],
    [`${DEPOT}?fields=motto(`, 400],
    ['/restconf/data?fields=', 400],
    [`${DEPOT}?with-defaults=report-all-tagged`, 400],
    [`${DEPOT}/stop`, 400, { accept: XML_TYPE }],
    [DEPOT, 406, { accept: 'text/html' }],
  ]) {
    await t.test(`GET ${path} is ${status}`, async () => {
      const reply = await send('GET', path, undefined, headers);
      assert.equal(reply.status, status);
      assert.match(reply.text, status === 405 ? /operation-not-supported/ : /invalid-value/);
    });
  }

  await t.test('host-meta names the root', async () => {
    assert.match((await send('GET', '/.well-known/host-meta')).text, /<Link rel="restconf" href="\/restconf"\/>/);
  });

  await t.test('the Accept header is weighed', async () => {
    for (const [accept, type] of [
      [`${JSON_TYPE};q=0.5, ${XML_TYPE}`, XML_TYPE],
      [`*/*, ${JSON_TYPE};q=0`, XML_TYPE],
      ['application/*', JSON_TYPE],
    ])
      assert.equal((await send('GET', DEPOT, undefined, { accept })).headers['content-type'], type);
  });

  await t.test('HEAD has the headers of GET, and OPTIONS lists the methods', async () => {
    const [head, whole] = [await send('HEAD', DEPOT), await send('GET', DEPOT)];
    assert.deepEqual([head.status, head.text, head.headers.etag], [200, '', whole.headers.etag]);
    const { headers } = await send('OPTIONS', DEPOT);
    assert.equal(headers.allow, 'GET, HEAD, POST, PUT, PATCH, DELETE, OPTIONS');
    assert.match(headers['accept-patch'], /yang-patch\+json/);
    assert.equal((await send('OPTIONS', `${DEPOT}/yard/load`)).headers.allow, 'GET, HEAD, OPTIONS');
  });

  await t.test('the datastore holds the library and the monitoring data too', async () => {
    const all = (await get('/restconf/data'))['ietf-restconf:data'];
    const tops = [
      'depot:depot',
      'depot:truck',
      'ietf-restconf-monitoring:restconf-state',
      'ietf-yang-library:modules-state',
    ];
    assert.deepEqual(Object.keys(all).sort(), tops);
    const some = await get(
      '/restconf/data?fields=ietf-yang-library:modules-state/module(name;revision);depot:depot/motto',
    );
    assert.deepEqual(some['ietf-restconf:data']['depot:depot'], { motto: 'Dry & safe' });
    assert.deepEqual(Object.keys(some['ietf-restconf:data'][tops[3]].module[0]), ['name', 'revision']);
  });

  await t.test('each schema URL gives its module', async () => {
    const { module } = (await get(LIBRARY))['ietf-yang-library:modules-state'];
    const offered = module.filter(({ schema }) => schema);
    assert.deepEqual(offered.map(({ name }) => name).sort(), [
      'depot',
      'ietf-inet-types',
      'ietf-yang-library',
      'ietf-yang-types',
    ]);
    for (const { name, schema } of offered) {
      const { headers, text } = await send('GET', schema);
      assert.equal(headers['content-type'], 'application/yang');
      assert.ok(text.includes(`module ${name} {`));
    }
  });

  await t.test('the capabilities are listed, and a stream opens at its location', async () => {
    const { capabilities, streams } = (await get(STATE))['ietf-restconf-monitoring:restconf-state'];
    assert.ok(capabilities.capability.includes('urn:ietf:params:restconf:capability:yang-patch:1.0'));
    const { location } = streams.stream[0].access[0];
    assert.ok(location.startsWith(new URL(url).origin));
    const reply = await fetch(location, { headers: { accept: 'text/event-stream' } });
    assert.match(reply.headers.get('content-type'), /^text\/event-stream/);
    await reply.body.cancel();
  });
});

test('the YANG library offers submodules, and is served once where the user loads it', async (t) => {
  const modules = {
    whole: 'import ietf-yang-library { prefix lib; } include part;',
    part: 'submodule part { yang-version 1.1; belongs-to whole { prefix w; } revision 2023-01-01; leaf x { type string; } }',
  };
  const registry = registryOf({ modules });
  registry.import('ietf-yang-library');
  const { send, get, getXml } = await startDepot(t, { registry, data: undefined });
  const [whole] = (await get(`${LIBRARY}/module=whole,`))['ietf-yang-library:module'];
  assert.match((await send('GET', whole.submodule[0].schema)).text, /^submodule part/);
  assert.match((await send('GET', whole.schema)).text, /^module whole/);
  assert.equal((await getXml('/restconf/data')).match(/<modules-state/g).length, 1);
});
