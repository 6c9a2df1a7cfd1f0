const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { workplace } = require('./run');

const [untidy, tidy, broken] = ['module m {\nprefix m;}', 'module m {\n  prefix m;\n}\n', 'module b {'];

test('yang format rewrites what it can, and --check only reports', (t) => {
  const legacy = Buffer.from('module c { contact "\xe9"; }', 'latin1');
  const { yang, read } = workplace(t, { 'x/b.yang': broken, 'x/c.yang': legacy, 'x/m.yang': untidy });
  const checked = yang('format --check x/m.yang');
  assert.deepEqual([checked.status, read('x/m.yang')], [1, untidy]);
  assert.match(checked.stderr, /m\.yang:2:1: The module is not formatted/);
  const { errors } = JSON.parse(yang('format --json x').stdout);
  assert.deepEqual(
    errors.map(({ code }) => code),
    ['syntax', 'invalid-encoding'],
  );
  assert.deepEqual([read('x/b.yang'), read('x/m.yang')], [broken, tidy]);
  assert.equal(yang('format --check x/m.yang').status, 0);
  assert.equal(yang('format -', untidy).stdout, tidy);
});

test('yang format changes nothing of a file but its layout', (t) => {
  const wide = Buffer.from(`\uFEFF${untidy}`, 'utf16le');
  const files = {
    'x/locked.yang': untidy,
    'x/marked.yang': `\uFEFF${untidy}`,
    'x/tidy.yang': tidy,
    'x/wide.yang': wide,
  };
  const { cwd, yang, read } = workplace(t, { ...files, target: untidy });
  const at = (name) => path.join(cwd, name);
  fs.chmodSync(at('x/locked.yang'), 0o444);
  fs.chmodSync(at('target'), 0o640);
  if (process.getuid() === 0) fs.chownSync(at('target'), 1, 1);
  fs.symlinkSync(at('target'), at('x/link.yang'));
  const kept = () => [
    fs.statSync(at('target')).mode,
    fs.statSync(at('target')).uid,
    fs.statSync(at('x/tidy.yang')).ino,
    fs.readdirSync(at('x')),
  ];
  const before = kept();
  const { status, stdout } = yang('format --json x');
  assert.deepEqual(
    [status, ...JSON.parse(stdout).errors.map(({ code }) => code)],
    [1, 'unwritable-file', 'invalid-encoding'],
  );
  assert.deepEqual(['x/locked.yang', 'x/marked.yang', 'target'].map(read), [untidy, `\uFEFF${tidy}`, tidy]);
  assert.deepEqual(fs.readFileSync(at('x/wide.yang')), wide);
  assert.deepEqual(kept(), before);
});

test('yang format refuses YIN, and a folder without modules', (t) => {
  const { yang } = workplace(t, { 'x/a.txt': '' });
  for (const operand of ['m.yin', 'x']) assert.equal(yang(`format ${operand}`).status, 2);
});
