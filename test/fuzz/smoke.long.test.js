const assert = require('node:assert/strict');
const { test } = require('node:test');
const { fuzz, TARGETS } = require('./run');

for (const name of TARGETS) {
  test(`a second of fuzzing ${name} throws nothing but YangError`, async () => {
    const { inputs, findings } = await fuzz(name, { seed: 1, seconds: 1 });
    assert.deepEqual(findings, []);
    assert.ok(inputs > 0);
  });
}
