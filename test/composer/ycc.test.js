const assert = require('node:assert/strict');
const { spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { LAB, project, yang } = require('./project');

const command = path.join(__dirname, '../../dist/bin/ycc.js');
const cwd = project({
  ...LAB,
  'bad.yang': yang('bad', 'leaf a { type unit8; }'),
  'big.yang': yang('big', 'leaf a { type string { pattern "a{400000}"; } }'),
  'windows.yang': Buffer.from(yang('windows', 'description "Café";'), 'latin1'),
  kept: 'old',
});
const ycc = (line) =>
  spawnSync(process.execPath, [command, ...line.split(' ').filter(Boolean)], { cwd, encoding: 'utf8' });

for (const [line, status, output] of [
  ['--help', 0, /^Usage: ycc/],
  ['--version', 0, /^\d+\.\d+\.\d+/],
  ['', 2, /at least one file/],
  ['--wrong lab', 2, /--wrong/],
  ['absent', 1, /^ycc: Cannot find "absent"/],
  ['-L absent -I models lab', 1, /no such folder/],
  ['-I models -o absent/x lab', 1, /Cannot write absent\/x/],
  ['-o kept bad.yang', 1, /^bad.yang:2:10: .*unit8/],
  ['big', 1, /^big.yang:2:.*limits\.patternSize/],
  ['--limit patternSize=2000000 big', 0, /"limits":\{"patternSize":2000000\}/],
  ['--limit patternSize big', 2, /for --limit/],
  ['--limit size=1 big', 2, /the limit "size"/],
]) {
  test(`ycc ${line} exits with ${status}`, () => {
    const result = ycc(line);
    assert.equal(result.status, status);
    assert.match(status ? result.stderr : result.stdout, output);
    assert.doesNotMatch(result.stderr, /\n\s+at /);
    assert.equal(fs.readFileSync(path.join(cwd, 'kept'), 'utf8'), 'old');
  });
}

test('ycc writes a core that it reads back', () => {
  assert.equal(ycc('-I models -L lib -o lab.core lab.yang').status, 0);
  const text = fs.readFileSync(path.join(cwd, 'lab.core'), 'utf8');
  assert.match(text, /volts/);
  assert.equal(ycc('lab.core').stdout, text);
});

test('ycc warns of Windows-1252, and writes UTF-8', () => {
  const { status, stdout, stderr } = ycc('windows');
  assert.match(stderr, /^windows.yang:2:17: warning: .*Windows-1252/);
  assert.match(stdout, /Café/);
  assert.equal(status, 0);
});

test('ycc is silent when its pipe closes', async () => {
  const child = spawn(process.execPath, [command, '-I', 'models', 'lab'], { cwd });
  child.stdout.destroy();
  const [errors, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
  assert.deepEqual([errors.join(''), status], ['', 0]);
});
