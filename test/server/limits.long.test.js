const assert = require('node:assert/strict');
const { test } = require('node:test');
const { start } = require('./support');

const modules = { m: 'container c { list entry { key id; leaf id { type string; } leaf-list n { type uint8; } } }' };

test('a long key is not repeated for each of many faults', async (t) => {
  const { request } = await start(t, { modules, store: ':memory:' });
  const body = {
    'm:c': { entry: [{ id: 'k'.repeat(30_000), n: Array.from({ length: 900 }, (_, index) => 300 + index) }] },
  };
  for (const target of ['/c', '/restconf/data/m:c']) {
    const { status, text } = await request('PUT', target, { body });
    assert.equal(status, 400);
    assert.ok(text.length < 300_000, `${text.length} characters`);
    assert.match(text, /Found 300\..*not listed here: 89\d/);
  }
});
