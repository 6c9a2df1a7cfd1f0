const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { createServer } = require('yang-ts/server');

test('the URL of a stream has the scheme that a proxy reports', async (t) => {
  const registry = new Registry();
  registry.parse('module m { namespace "urn:m"; prefix m; notification rang; }');
  const server = await createServer({ registry, store: ':memory:' });
  t.after(() => server.close());
  const { url } = await server.listen({ port: 0 });
  for (const [reported, scheme] of [
    ['https', 'https'],
    ['http', 'http'],
    ['javascript', 'http'],
  ]) {
    const headers = { 'x-forwarded-proto': reported };
    const reply = await fetch(`${url}/restconf/data/ietf-restconf-monitoring:restconf-state/streams`, { headers });
    assert.equal(/"location":"(\w+):/.exec(await reply.text())[1], scheme);
  }
});
