const assert = require('node:assert/strict');
const { test } = require('node:test');
const { once } = require('node:events');
const express = require('express');
const YAML = require('yaml');
const { club, member } = require('./rest-model');
const { create, requester, start } = require('./support');

const MEMBER = 'club-core:member';

async function expect(reply, status, json) {
  const { status: found, json: body, text } = await reply;
  assert.equal(found, status, text);
  assert.deepEqual(body, json);
  return reply;
}

for (const strict of [true, false]) {
  for (const list of ['/club-core:member', '/club:member', '/member']) {
    test(`reads, updates, deletes and creates at ${list} (strict: ${strict})`, async (t) => {
      const { request } = await start(t, { ...club, strict });
      await expect(request('GET', list), 200, { [MEMBER]: [member(1, 100), member(2, 200)] });
      await expect(request('GET', `${list}/1`), 200, { [MEMBER]: member(1, 100) });
      const change = { id: 10, status: 'paused', perks: { sauna: { enabled: true } } };
      await expect(request('PUT', `${list}/1`, { body: change }), 200, { [MEMBER]: member(10, 100, change) });
      assert.equal((await request('GET', `${list}/1`)).status, 404);
      await expect(request('DELETE', `${list}/2`), 204, undefined);
      const body = { id: 12, card: 7, trial: true };
      const { headers } = await expect(request('POST', list, { body }), 201, { [MEMBER]: [member(12, 7, body)] });
      assert.equal(headers.location, '/club-core:member/12');
      const many = [
        { id: 5, card: 5 },
        { id: 3, card: 3 },
      ];
      await expect(request('POST', list, { body: many }), 201, { [MEMBER]: [member(5, 5), member(3, 3)] });
      assert.deepEqual(
        (await request('GET', list)).json[MEMBER].map(({ id }) => id),
        [10, 12, 5, 3],
      );
      assert.equal((await request('OPTIONS', list)).json.name, MEMBER);
    });
  }

  test(`a refused request changes nothing (strict: ${strict})`, async (t) => {
    const { request } = await start(t, { ...club, strict, bodyLimit: 5000 });
    await request('PUT', '/office/chair', { body: 2 });
    const state = async () => (await request('GET', '/restconf/data?content=config')).text;
    const before = await state();
    for (const [method, path, body, status, message, headers] of [
      ['PUT', '/member/1', { status: false }, 400, /active/],
      ['POST', '/member', { trial: true }, 400, /id/],
      ['POST', '/member', { id: 3 }, 400, /card/],
      ['POST', '/member', { id: 3, card: 100 }, 400, /card/],
      [
        'POST',
        '/member',
        [
          { id: 3, card: 3 },
          { id: 4, card: 'x' },
        ],
        400,
        /card/,
      ],
      [
        'POST',
        '/member',
        [
          { id: 3, card: 3 },
          { id: 1, card: 4 },
        ],
        409,
        /key/,
      ],
      [
        'POST',
        '/member',
        [
          { id: 3, card: 3 },
          { id: 3, card: 4 },
        ],
        409,
        /key/,
      ],
      ['POST', '/member', [], 400, /one or more/],
      ['POST', '/member', [null], 400, /JSON object/],
      ['PUT', '/member/1', { id: 2 }, 409, /key/],
      ['PUT', '/member/1', { id: null }, 400, /id/],
      ['PUT', '/member/1', { colour: 1 }, 400, /"colour"/],
      ['PUT', '/member/1', { perks: { sauna: { heat: 1 } } }, 400, /"heat"/],
      ['PUT', '/member/1', '{"__proto__": {"trial": true}}', 400, /__proto__/],
      ['PUT', '/member/1', { badge: 'member-9' }, 400, /badge/],
      ['PUT', '/member/1', '{"fee": 11, "f\\u0065e": 12}', 400, /more than once/],
      ['PUT', '/member/1', { fee: 11, 'club:fee': 12 }, 400, /more than once/],
      ['PUT', '/member/1', '{"fee": ', 400, /not JSON/],
      ['PUT', '/member/1', 'null', 400, /no data/],
      ['PUT', '/member/1', undefined, 400, /no data/],
      ['PUT', '/member/1', 7, 400, /JSON object/],
      ['PUT', '/member/1', Buffer.of(0xff), 400, /UTF-8/],
      ['PUT', '/member/1', '['.repeat(2000) + ']'.repeat(2000), 400, /nesting/],
      ['PUT', '/member/1', ' '.repeat(5001), 413, /5000/],
      ['PUT', '/member/1', ' '.repeat(5001), 413, /5000/, { 'transfer-encoding': 'chunked' }],
      ['PUT', '/member/1', {}, 415, /text\/plain/, { 'content-type': 'text/plain' }],
      ['PUT', '/member/9', { card: 9 }, 404, /member\/9/],
      ['DELETE', '/member/2', undefined, 400, /chair/],
      ['DELETE', '/member/1/id', undefined, 400, /id/],
      ['DELETE', '/member/9', undefined, 404, /member\/9/],
      ['DELETE', '/office/safe', undefined, 404, /safe/],
      ['DELETE', '/member', undefined, 405, /POST/],
      ['POST', '/office', {}, 405, /PUT/],
      ['PUT', '/member/1/badge', '"x"', 405, /GET/],
      ['GET', '/add', undefined, 405, /POST/],
      ['GET', '/', undefined, 404, /club-core:member/],
      ['GET', '/nothing', undefined, 404, /"nothing"/],
      ['GET', '/member/abc', undefined, 404, /abc/],
      ['GET', '/member/9/locker', undefined, 404, /member\/9/],
      ['GET', '/office/funds', undefined, 404, /funds/],
      ['GET', '/office/safe/door', undefined, 404, /door/],
      ['GET', '/office/visit/9', undefined, 404, /visit/],
      ['GET', '/court/a', undefined, 404, /site,name/],
      ['GET', '/member/%E0', undefined, 400, /percent/],
      ['GET', '/member?limit=-1', undefined, 400, /limit/],
      ['GET', '/office?limit=1', undefined, 400, /list/],
      ['POST', '/add', {}, 400, /"a"/],
      ['POST', '/add', { a: 1, c: 1 }, 400, /"c"/],
      ['POST', '/member/9/greet', {}, 404, /member\/9/],
      ['POST', '/unbound', {}, 501, /bound/],
    ]) {
      await t.test(`${method} ${path} gives ${status} ${message}`, async () => {
        const reply = await request(method, path, { body, headers });
        assert.equal(reply.status, status, reply.text);
        assert.match(reply.json.error.message, message);
        if (status === 405) assert.match(reply.headers.allow, message);
        assert.equal(await state(), before);
      });
    }
  });
}

test('nodes at any depth, and bodies wrapped or not', async (t) => {
  const { request } = await start(t, club);
  for (const [method, path, body, status, name, content] of [
    ['GET', '/member/1/perks/sauna', undefined, 200, 'sauna', {}],
    ['PUT', '/member/1/perks/sauna', { enabled: true }, 200, 'sauna', { enabled: true }],
    ['PUT', '/member/1/club:perks/sauna/', { 'club:sauna': { enabled: false } }, 200, 'sauna', { enabled: false }],
    ['GET', '/member/1/locker', undefined, 200, 'locker', []],
    ['POST', '/member/1/locker', { 'club-core:locker': [{ code: 'a' }] }, 201, 'locker', [{ code: 'a' }]],
    ['PUT', '/member/1/locker/a/lock', { pin: 7 }, 200, 'lock', { pin: 7 }],
    ['PUT', '/member/1/locker/a', { locker: { code: 'b' } }, 200, 'locker', { code: 'b', lock: { pin: 7 } }],
    ['PUT', '/member/1/locker/b', { lock: null }, 200, 'locker', { code: 'b' }],
    ['PUT', '/member/1/locker/b/code', '"c"', 200, 'code', 'c'],
    ['DELETE', '/member/1/locker/c', undefined, 204],
    ['PUT', '/member/1/fee', { fee: 20 }, 200, 'fee', 20],
    ['DELETE', '/member/1/fee', undefined, 204],
    ['GET', '/member/1/fee', undefined, 200, 'fee', 50],
    ['GET', '/member/1/badge', undefined, 200, 'badge', 'member-1'],
    ['PUT', '/office/funds', 12, 200, 'funds', '12'],
    ['PUT', '/office/rate', 1.5, 200, 'rate', '1.5'],
    ['PUT', '/office/tag', ['x', 'y'], 200, 'tag', ['x', 'y']],
    ['PUT', '/office/safe', {}, 200, 'safe', {}],
    ['GET', '/office/safe/door', undefined, 200, 'door', {}],
    ['GET', '/office/visit?offset=1', undefined, 200, 'visit', [{ id: 2, who: 'bo' }]],
    ['GET', '/office/visit/2', undefined, 200, 'visit', { id: 2, who: 'bo' }],
    ['GET', '/office/visit/2/who', undefined, 200, 'who', 'bo'],
  ]) {
    await t.test(`${method} ${path}`, () =>
      expect(request(method, path, { body }), status, name && { [`club-core:${name}`]: content }),
    );
  }
});

test('any key works in a URI', async (t) => {
  const { request } = await start(t, club);
  for (const name of ['a/b', 'a,b', '100%', '%2F', 'Zoë 東京', 'a=b', `'"`, '..', '?#', '__proto__']) {
    const [court, key] = [{ site: name, name }, encodeURIComponent(name)];
    const { headers } = await expect(request('POST', '/court', { body: court }), 201, { 'club-core:court': [court] });
    await expect(request('GET', headers.location), 200, { 'club-core:court': court });
    await expect(request('DELETE', `/court/${key},${key}`), 204, undefined);
    await request('POST', '/member/1/locker', { body: { code: name } });
    await expect(request('PUT', `/member/1/locker/${key}/lock`, { body: { pin: 1 } }), 200, {
      'club-core:lock': { pin: 1 },
    });
  }
  assert.equal((await request('GET', '/member/1/locker/a,b')).status, 200);
});

test('a bare name that two modules have must be qualified', async (t) => {
  const { request } = await start(t, { modules: { a: 'container c;', b: 'container c;' } });
  assert.match((await request('GET', '/c')).json.error.message, /ambiguous.*a:c, b:c/);
  await expect(request('GET', '/b:c'), 200, { 'b:c': {} });
});

test('rpcs and actions', async (t) => {
  const { request } = await start(t, club);
  for (const body of [{ a: 2 }, { input: { a: 2 } }, { 'club-core:input': { a: 2 } }, { 'club:add': { a: 2 } }])
    await expect(request('POST', '/club:add', { body }), 200, { sum: 3 });
  await expect(request('POST', '/member/2/greet'), 200, { text: 'hello 2' });
  await expect(request('POST', '/tidy'), 204, undefined);
});

test('pages', async (t) => {
  const members = [1, 2, 3, 4, 5].map((id) => ({ id, card: id }));
  const { request } = await start(t, { ...club, data: { [MEMBER]: members } });
  const pages = [];
  for (let next = '/member?limit=2'; next; ) {
    const { json, headers } = await request('GET', next);
    assert.equal(headers['x-total-count'], '5');
    pages.push(json[MEMBER].map(({ id }) => id));
    next = /<([^>]*)>; rel="next"/.exec(headers.link)?.[1];
  }
  assert.deepEqual(pages, [[1, 2], [3, 4], [5]]);
  await expect(request('GET', '/member?offset=9'), 200, { [MEMBER]: [] });
});

test('OPTIONS describes a node and its children', async (t) => {
  const { request } = await start(t, club);
  const { headers } = await expect(request('OPTIONS', '/club:member'), 200, {
    name: MEMBER,
    kind: 'list',
    path: '/club-core:member',
    exists: true,
    key: 'id',
    description: 'Everyone who has joined',
    data: {
      id: { kind: 'leaf', type: { uint32: { range: '1..max' } } },
      card: { kind: 'leaf', type: 'uint32', mandatory: true },
      badge: { kind: 'leaf', config: false, type: { string: { pattern: '/member-\\d+/' } } },
      status: {
        kind: 'leaf',
        type: { enumeration: { enum: { active: { description: 'Paid up', value: '0' }, paused: { value: '1' } } } },
        default: 'active',
      },
      trial: { kind: 'leaf', type: 'boolean', default: 'false' },
      fee: { kind: 'leaf', type: { fee: { range: '10..max' } }, default: '50', units: 'EUR' },
      perks: { kind: 'container', description: 'Extras' },
      locker: { kind: 'list', key: 'code' },
      greet: { kind: 'action' },
    },
  });
  assert.equal(headers.allow, 'GET, HEAD, OPTIONS, POST');
  assert.equal((await request('OPTIONS', '/court')).json.exists, false);
  assert.deepEqual((await request('OPTIONS', '/add')).json.output, { sum: { kind: 'leaf', type: 'uint8' } });
});

test('the API descriptions and the health route', async (t) => {
  const { request } = await start(t, club);
  const { json } = await request('GET', '/swagger.spec');
  assert.equal(json.swagger, '2.0');
  const yaml = await request('GET', '/swagger.spec', { headers: { accept: 'text/yaml' } });
  assert.match(yaml.headers['content-type'], /^text\/yaml/);
  assert.deepEqual(YAML.parse(yaml.text), json);
  assert.match((await request('GET', '/openapi.json')).json.openapi, /^3\.1/);
  await expect(request('GET', '/health'), 200, { status: 'ok' });
  await expect(request('HEAD', '/member'), 200, undefined);
});

test('a binding that fails gives a 500 that tells nothing, and changes nothing', async (t) => {
  const raise = (thrown) => () => {
    throw thrown;
  };
  const writeThenFail = (ctx) => {
    ctx.in('/member/1').delete();
    throw new Error('secret');
  };
  for (const [bind, method, path, body] of [
    [{ '/tidy': writeThenFail }, 'POST', '/tidy'],
    [{ '/tidy': raise('secret') }, 'POST', '/tidy'],
    [{ '/add': () => ({ sum: 'secret' }) }, 'POST', '/add', { a: 1 }],
    [{ '/member/badge': raise(new TypeError('secret')) }, 'GET', '/member/1'],
    [{ '/office/visit': async () => [{ id: 'secret' }] }, 'GET', '/office'],
    [{ '/office/visit': () => Promise.reject(new Error('secret')) }, 'GET', '/office/visit/1/who'],
    [{ '/member': { commit: raise(new Error('secret')) } }, 'DELETE', '/member/1'],
  ]) {
    const lines = [];
    const { request } = await start(t, { ...club, bind, log: (line) => lines.push(line) });
    await expect(request(method, path, { body }), 500, {
      error: { message: 'The server could not complete the request.' },
    });
    assert.match(lines.join(), /secret/);
    await expect(request('GET', '/member/1/card'), 200, { 'club-core:card': 100 });
  }
});

test('a binding may refuse, and a stored write is acknowledged although a getter fails', async (t) => {
  const refuse = (ctx) => {
    throw ctx.error('Not today.');
  };
  const { request } = await start(t, { ...club, bind: { '/tidy': refuse, '/member/badge': () => null.x } });
  const { status, json } = await request('POST', '/tidy');
  assert.deepEqual([status, /Not today/.test(json.error.message)], [400, true]);
  await expect(request('PUT', '/member/1', { body: { fee: 11 } }), 200, { [MEMBER]: { fee: 11 } });
});

for (const [name, parser] of [
  ['no parser', (_request, _response, next) => next()],
  ['express.json()', express.json()],
  ['express.raw()', express.raw({ type: '*/*' })],
]) {
  test(`mounts in Express after ${name}`, async (t) => {
    const { server } = await create(t, club);
    const app = express().use(parser).use('/api/v1', server);
    const listener = app.use((_request, response) => response.send('host')).listen(0, '127.0.0.1');
    t.after(() => listener.close());
    await once(listener, 'listening');
    const request = requester(`http://127.0.0.1:${listener.address().port}/api/v1`);
    const { headers } = await expect(request('POST', '/member', { body: { id: 3, card: 3 } }), 201, {
      [MEMBER]: [member(3, 3)],
    });
    assert.equal(headers.location, '/api/v1/club-core:member/3');
    assert.equal(await server.read((store) => store.get('/member/3/card')), 3);
    await server.write((store) => store.in('/member/3').delete());
    assert.equal((await request('GET', '/member/3')).status, 404);
    await expect(request('POST', '/tidy', { body: '' }), 204, undefined);
    assert.equal((await request('GET', '/swagger.spec')).json.basePath, '/api/v1');
    for (const path of ['/', '/other', '/%E0']) assert.equal((await request('GET', path)).text, 'host');
  });
}

test('reaches state below async getters, and takes an entry as it was read', async (t) => {
  const modules = {
    m: `container s { config false; presence "up"; leaf n { type uint8; } container c { list l { key k; leaf k { type string; } } } }
        list name { key name; leaf name { type string; } leaf on { type empty; } anydata any; }`,
  };
  const { request } = await start(t, { modules, bind: { '/s': async () => ({ n: 1 }) } });
  await expect(request('GET', '/s/n'), 200, { 'm:n': 1 });
  await expect(request('GET', '/s/c/l'), 200, { 'm:l': [] });
  const entry = { name: 'a', on: [null], any: { x: [1] } };
  await expect(request('POST', '/name', { body: entry }), 201, { 'm:name': [entry] });
  await expect(request('PUT', '/name/a', { body: { 'm:name': entry } }), 200, { 'm:name': entry });
  await expect(request('PUT', '/name/a', { body: { name: 'b' } }), 200, { 'm:name': { ...entry, name: 'b' } });
});
