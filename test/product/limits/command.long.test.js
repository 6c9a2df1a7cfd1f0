const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, test } = require('node:test');

const command = path.join(__dirname, '../../..', require('../../../package.json').bin.yang);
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

const nestedYaml = (depth) => `m:a: ${'{a: '.repeat(depth)}1${'}'.repeat(depth)}`;
const levels = times(12, (n) => `  a${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`)}]`);
for (const [name, text] of Object.entries({
  'long.yaml': `m:v: [${times(2000, (index) => index)}]`,
  'wide.yaml': `m:v: [${'1,'.repeat(1_100_000)}]`,
  'deep.yaml': nestedYaml(510),
  'open.yaml': `m:a: ${'['.repeat(900_000)}`,
  'abyss.yaml': nestedYaml(50_000),
  'aliases.yaml': ['m:a:', '  a0: &a0 xxxxxxxx', ...levels].join('\n'),
  'empty.json': '{}',
  'faults.json': JSON.stringify({ 'm:v': times(20, (index) => `x${index}`) }),
}))
  fs.writeFileSync(path.join(cwd, name), text);

function yang(line, input) {
  const args = ['--max-old-space-size=512', command, ...line.split(' ')];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd,
    input,
    encoding: 'utf8',
    timeout: 120_000,
  });
  return { status, output: stdout + stderr };
}

for (const [name, line, input] of [
  ['inputSize', 'validate --limit inputSize=1000 m.yang long.json'],
  ['inputSize', 'lint --limit inputSize=1000 deep.yang'],
  ['inputSize', 'validate --limit inputSize=1000 m.yang long.yaml'],
  ['inputSize', 'validate --limit inputSize=1000 m.yang -', ' '.repeat(2000)],
  ['inputSize', 'validate m.yang aliases.yaml'],
  ['inputSize', 'patch --limit inputSize=1000 m.yang empty.json long.json'],
  ['inputSize', 'compose --limit inputSize=1000 long.json'],
  ['inputSize', 'serve --port 0 --store :memory: --limit inputSize=1000 --data long.json m.yang'],
  ['inputNodes', 'validate --limit inputNodes=1000 m.yang long.json'],
  ['inputNodes', 'validate m.yang wide.yaml'],
  ['dataDepth', 'validate m.yang deep.yaml'],
  ['dataDepth', 'validate m.yang open.yaml'],
  ['dataDepth', 'compose deep.json'],
  ['statementDepth', 'lint deep.yang'],
  ['dataDepth', 'validate m.yang deep.json'],
  ['xpathDepth', `find ${'('.repeat(100)} m.yang long.json`],
  ['schemaNodes', 'lint doubling.yang'],
  ['patternSize', 'lint pattern.yang'],
  ['queryWork', 'find /v/following-sibling::v[position()>0] m.yang long.json'],
]) {
  test(`past ${name}, yang ${line.slice(0, 70)} exits 1 within a 512 MB heap`, () => {
    const { status, output } = yang(line, input);
    assert.match(output, new RegExp(`limits\\.${name}[^]*--limit ${name}=N`));
    assert.doesNotMatch(output, /^\s+at /m);
    assert.equal(status, 1);
  });
}

for (const line of [
  'validate --limit dataDepth=700 m.yang deep.json',
  'validate --limit dataDepth=520 m.yang deep.yaml',
  'validate --limit inputNodes=30000 m.yang long.yaml',
]) {
  test(`yang ${line} passes`, () => assert.deepEqual(yang(line), { status: 0, output: '' }));
}

test('YAML that a raised limit lets in, and the stack cannot hold, is refused', () => {
  const { status, output } = yang('validate --limit dataDepth=Infinity m.yang abyss.yaml');
  assert.match(output, /^abyss\.yaml: The input nests deeper than the stack allows/);
  assert.equal(status, 1);
});

test('a file without end is read only up to inputSize', { skip: !fs.existsSync('/dev/zero') }, () => {
  for (const start of ['validate', 'serve --port 0 --store :memory: --data'])
    assert.match(yang(`${start} /dev/zero m.yang --limit inputSize=100000`).output, /limits\.inputSize/);
});

test('the report stops at the limit on errors, and says so', () => {
  const { errors } = JSON.parse(yang('validate --json --limit errors=3 m.yang faults.json').output);
  assert.deepEqual([errors.length, errors.at(-1).code], [4, 'too-many-errors']);
});

test('a wrong --limit is a mistake in usage', () => {
  for (const given of ['depth=7', 'errors']) assert.equal(yang(`lint --limit ${given} m.yang`).status, 2);
});
