const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, test } = require('node:test');

const command = path.join(__dirname, '../..', require('../../package.json').bin.yang);
const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'yang-limits-'));
after(() => fs.rmSync(cwd, { recursive: true }));

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const doubling = (i) => `grouping g${i} { container a { uses g${i + 1}; } container b { uses g${i + 1}; } }`;
for (const [name, body] of Object.entries({
  m: 'leaf-list v { type uint32; } anydata a;',
  doubling: `${times(40, doubling).join(' ')} grouping g40 { leaf a { type string; } } uses g0;`,
  deep: 'container c {'.repeat(100_000),
  pattern: 'leaf a { type string { pattern "((a{999}){999}){999}"; } }',
})) {
  const text = `module ${name} { yang-version 1.1; namespace "urn:${name}"; prefix p; ${body} }`;
  fs.writeFileSync(path.join(cwd, `${name}.yang`), text);
}
fs.writeFileSync(path.join(cwd, 'long.json'), JSON.stringify({ 'm:v': times(20_000, (index) => index) }));
fs.writeFileSync(path.join(cwd, 'deep.json'), `{"m:a":${'{"a":'.repeat(600)}1${'}'.repeat(601)}`);

function yang(line) {
  const args = ['--max-old-space-size=512', command, ...line.split(' ')];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8', timeout: 120_000 });
  return { status, output: stdout + stderr };
}

for (const [name, line] of [
  ['inputSize', 'validate --limit inputSize=1000 m.yang long.json'],
  ['statementDepth', 'lint deep.yang'],
  ['dataDepth', 'validate m.yang deep.json'],
  ['xpathDepth', `find ${'('.repeat(100)} m.yang long.json`],
  ['schemaNodes', 'lint doubling.yang'],
  ['patternSize', 'lint pattern.yang'],
  ['queryWork', 'find /v/following-sibling::v[position()>0] m.yang long.json'],
]) {
  test(`past ${name}, the command exits 1 within a 512 MB heap`, () => {
    const { status, output } = yang(line);
    assert.match(output, new RegExp(`limits\\.${name}`));
    assert.doesNotMatch(output, /^\s+at /m);
    assert.equal(status, 1);
  });
}

test('--limit raises a limit', () => {
  assert.equal(yang('validate --limit dataDepth=700 m.yang deep.json').status, 0);
});

test('a wrong --limit is a mistake in usage', () => {
  for (const given of ['depth=7', 'errors']) assert.equal(yang(`lint --limit ${given} m.yang`).status, 2);
});
