const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { readFileSync } = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
// By the id of each difference, the scripts that show it and what yang-ts gives for them.
const DIFFERENCES = require('./differences.json');

function outcomesOn(library) {
  const options = { stdio: 'pipe', timeout: 60_000, killSignal: 'SIGKILL' };
  return JSON.parse(execFileSync(process.execPath, [path.join(__dirname, 'run-scripts.js'), library], options));
}

const [theirs, ours] = ['yang-js', 'yang-ts'].map(outcomesOn);
const allowed = new Map(
  Object.entries(DIFFERENCES).flatMap(([id, scripts]) =>
    Object.entries(scripts).map(([name, value]) => [name, { id, value }]),
  ),
);

for (const [name, outcome] of Object.entries(ours)) {
  const difference = allowed.get(name);
  test(difference ? `${name} (differs: ${difference.id})` : name, () => {
    assert.equal(outcome.failure, undefined);
    assert.deepEqual(outcome, difference ? { value: difference.value } : theirs[name]);
    if (difference) assert.notDeepEqual(outcome, theirs[name]);
  });
}

test('each allowed difference is that of a script', () => {
  assert.deepEqual(
    [...allowed.keys()].filter((name) => !(name in ours)),
    [],
  );
});

test('the migration page lists the allowed differences, and no others', () => {
  const page = readFileSync(path.join(__dirname, '../../docs/migration.md'), 'utf8');
  const listed = [...page.matchAll(/^\| `([a-z\d-]+)` +\|/gm)].map(([, id]) => id);
  assert.deepEqual(listed.sort(), Object.keys(DIFFERENCES).sort());
});
