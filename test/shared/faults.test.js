const assert = require('node:assert/strict');
const { test } = require('node:test');
const { runFaults } = require('../faults/run');

test('three replicas keep to one history through kills, hung bindings and each fault of the database', async (t) => {
  const { figures, violations } = await runFaults({ seed: 1, kills: 8, killsPerFault: 2 });
  t.diagnostic(JSON.stringify(figures));
  assert.deepEqual(violations, []);
  assert.equal(figures.kills, 8);
  for (const name of ['acknowledged writes kept', 'bindings ended by their deadline', 'updates to subscribers'])
    assert.ok(figures[name] > 0, name);
});
