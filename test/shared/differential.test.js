const assert = require('node:assert/strict');
const { test } = require('node:test');
const { run } = require('../differential/run');
const allSets = require('../differential/sets');
const { isInstalled } = require('../differential/yanglint');

const skip = !process.env.CI && !isInstalled() && 'needs yanglint, from the package libyang2-tools';

test('yanglint agrees with us on generated documents, or the RFCs say why not', { skip }, () => {
  const sets = allSets.filter((_, index) => index % 2 === 0);
  const { tables, modules, unexplained, passed } = run({ documents: 600, seed: 1, sets });
  assert.deepEqual(
    unexplained.map(({ id, reasons }) => `${id}: ${reasons[0]}`),
    [],
  );
  assert.ok(passed, 'yanglint crashed on too many documents');

  // Agreement on documents that are all trivial, or all invalid, would say little.
  assert.ok(modules.size >= 40, `only ${modules.size} modules had valid data`);
  assert.ok(tables.Documents['unmutated, valid'] >= 225);
  assert.ok(tables.Documents['mutated, invalid'] >= 180);
  assert.ok(tables['Nodes in valid documents']['50 or more'] >= 50);
  for (const code of ['when', 'must', 'mandatory', 'instance-required', 'duplicate-key', 'invalid-value']) {
    assert.ok(tables['Our error codes'][code] > 0, `no document had the fault ${code}`);
  }
});
