const assert = require('node:assert/strict');
const { test } = require('node:test');
const { runPrograms } = require('./programs/run');

test('each step of a random program agrees with plain data, or is refused and changes nothing', async () => {
  const { agreed, refused } = await runPrograms(150);
  assert.ok(agreed > 10 * refused && refused > 0, `${agreed} steps agreed, and ${refused} were refused`);
});
