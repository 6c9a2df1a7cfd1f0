const assert = require('node:assert/strict');
const { test } = require('node:test');
const { workplace } = require('../cli/run');
const { moduleText } = require('../support/modules');

const FILES = {
  'my models/dead.yang': moduleText('dead', '\nleaf mode { type string; }\nleaf x { when "../mdoe"; type string; }'),
  'dead.yang': moduleText('dead', 'leaf x { when "../mdoe"; type string; }'),
  'broken.yang': moduleText('broken', 'uses nothing;'),
  'empty.json': '{}',
};

for (const [line, status, expected] of [
  ['lint dead.yang', 0, /warning: .*"mdoe"[\s\S]*hint: [\s\S]*rule: xpath-unknown-node\n$/],
  ['lint --lenient-modules --fail-on-warnings dead.yang', 1, /"mdoe"/],
  ['lint --fail-on-warnings --disable missing-header,xpath-unknown-node dead.yang', 0, /^$/],
  ['lint --style rfc8407 dead.yang', 0, /"mdoe"[\s\S]*$(?<=has no contact[\s\S]*)/],
  ['lint --style ietf dead.yang', 2, /Expected "rfc8407", "openconfig"/],
  ['lint --disable unused-imports dead.yang', 2, /Did you mean "unused-import"/],
  ['lint -f sarif --json dead.yang', 2, /cannot share/],
  ['lint -o out.txt dead.yang', 2, /Add "-f sarif"/],
  ['validate --module-warnings dead.yang empty.json', 0, /^$/],
  ['validate --lenient-modules dead.yang empty.json', 0, /^$/],
]) {
  test(`yang ${line}`, (t) => {
    const { status: actual, stderr } = workplace(t, FILES).yang(line);
    assert.match(stderr, expected);
    assert.equal(actual, status);
  });
}

test('SARIF has warnings and errors, with their rules and places', (t) => {
  const { yang, read } = workplace(t, FILES);
  const { status, stdout } = yang(['lint', '-f', 'sarif', 'my models', 'broken.yang']);
  const { version, runs } = JSON.parse(stdout);
  assert.deepEqual([status, version], [1, '2.1.0']);
  const [{ tool, results }] = runs;
  assert.deepEqual(
    results.map(({ ruleId, ruleIndex, level }) => [ruleId, tool.driver.rules[ruleIndex].id, level]),
    [
      ['xpath-unknown-node', 'xpath-unknown-node', 'warning'],
      ['unknown-grouping', 'unknown-grouping', 'error'],
    ],
  );
  assert.match(results[0].message.text, /Did you mean "mode"/);
  assert.deepEqual(results[0].locations[0].physicalLocation, {
    artifactLocation: { uri: 'my%20models/dead.yang' },
    region: { startLine: 3, startColumn: 10 },
  });
  assert.equal(yang(['lint', '-o', 'out.sarif', 'my models', 'broken.yang']).status, 1);
  assert.equal(read('out.sarif'), stdout);
});
