const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry, YangError } = require('yang-ts');

const unit = (name, body = '') => `module ${name} { namespace "urn:${name}"; prefix ${name}; ${body} }`;
const uses = (...names) => names.map((name) => `import ${name} { prefix ${name}; }`).join(' ');
const TEXTS = {
  a: unit('a', `${uses('b', 'c')} include s; leaf x { type b:t; }`),
  b: unit('b', `${uses('d')} typedef t { type d:t; }`),
  c: unit('c', uses('d')),
  d: unit('d', 'revision 2020-01-01; typedef t { type uint8; }'),
  s: 'submodule s { belongs-to a { prefix a; } leaf y { type string; } }',
};

function served(replies = {}, options = {}) {
  const calls = [];
  const fetch = async (name, revision) => {
    calls.push(revision ? `${name}@${revision}` : name);
    return Object.hasOwn(replies, name) ? replies[name]() : TEXTS[name];
  };
  return { calls, registry: new Registry({ strict: true, fetch, ...options }) };
}

test('asks for each module once, also across concurrent loads', async () => {
  const { calls, registry } = served();
  const [a] = await Promise.all(['a', 'c', 'a'].map((name) => registry.load(name)));
  await registry.load('b');
  assert.equal(a.tag, 'a');
  assert.deepEqual(calls.sort(), ['a', 'b', 'c', 'd', 's']);
  assert.equal(registry.check({ 'a:x': 300, 'a:y': 'y' }).length, 1);
});

test('asks for the imports and includes of a module in parallel', async () => {
  const { calls, registry } = served({
    b: async () => {
      await new Promise(setImmediate);
      assert.deepEqual(calls, ['a', 'b', 'c', 's', 'd']);
      return TEXTS.b;
    },
  });
  await registry.load('a');
});

test('takes sources first, passes revisions on, and falls back on the bundled modules', async () => {
  const e = unit('e', `import d { prefix d; revision-date 2020-01-01; } ${uses('ietf-inet-types')}`);
  const { calls, registry } = served({}, { sources: { e } });
  await registry.load('e');
  assert.deepEqual(calls, ['d@2020-01-01', 'ietf-inet-types']);
});

const bytes = new TextEncoder().encode(TEXTS.d);
for (const [form, d] of [
  ['bytes', () => bytes],
  ['a buffer', () => bytes.slice().buffer],
  ['a Response', () => new Response(TEXTS.d)],
]) {
  test(`takes ${form}`, async () => assert.equal((await served({ d }).registry.load('d')).tag, 'd'));
}

for (const [failure, reply, code, reason] of [
  ['nothing', () => undefined, 'module-not-found', /gave nothing/],
  ['a 404', () => new Response('', { status: 404 }), 'module-not-found', /gave nothing/],
  ['a 500', () => new Response('', { status: 500 }), 'fetch-failed', /status 500/],
  ['a rejection', () => Promise.reject(new TypeError('offline')), 'fetch-failed', /offline/],
  ['a number', () => 7, 'fetch-failed', /Expected text/],
  ['half a character of UTF-16', () => Uint8Array.of(0xff, 0xfe, 0x61), 'fetch-failed', /UTF-16/],
  ['broken text', () => 'module d {', 'fetch-failed', /d:1:/],
  ['another module', () => TEXTS.c, 'fetch-failed', /Found module "c"/],
]) {
  test(`${failure} rejects with the module and its importer, and can be retried`, async () => {
    const replies = { d: reply };
    const { calls, registry } = served(replies);
    const error = await registry.load('b').catch((caught) => caught);
    assert.ok(error instanceof YangError);
    assert.deepEqual([error.code, error.file, error.line], [code, 'b', 1]);
    assert.match(error.message, /module "d", which "b" imports/);
    assert.match(error.message, reason);
    assert.deepEqual(registry.paths(), []);
    delete replies.d;
    await registry.load('b');
    assert.deepEqual(calls, ['b', 'd', 'd']);
  });
}

test('asks again for a module that did not compile', async () => {
  const replies = { d: () => unit('d', 'typedef t { type nothing; }') };
  const { registry } = served(replies);
  await assert.rejects(registry.load('b'), YangError);
  delete replies.d;
  assert.equal((await registry.load('b')).tag, 'b');
});

test('refuses circular imports, and passes no path to fetch', async () => {
  const { calls, registry } = served({
    d: () => unit('d', uses('b')),
    e: () => unit('e', 'import "../x" { prefix x; }'),
  });
  await assert.rejects(registry.load('b'), { code: 'circular-import' });
  await assert.rejects(registry.load('e'), YangError);
  await assert.rejects(registry.load('../x'), { code: 'bad-name' });
  assert.deepEqual(calls, ['b', 'd', 'e']);
});

test('works without the option, and refuses one that is no function', async () => {
  assert.equal((await new Registry({ sources: TEXTS }).load('a')).tag, 'a');
  assert.throws(() => new Registry({ fetch: 'models/' }), { code: 'bad-option' });
});
