const assert = require('node:assert/strict');
const { test } = require('node:test');
const { extremes, run } = require('./extremes');

// Work that grew as the square of these inputs would take hours, so this only keeps a run from hanging.
const PATIENCE = 120_000;

for (const [name, [outcome]] of Object.entries(extremes)) {
  test(`in a 512 MB heap, ${name}: ${outcome}`, () => assert.equal(run(name, PATIENCE), outcome));
}
