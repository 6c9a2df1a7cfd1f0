const assert = require('node:assert/strict');
const { test } = require('node:test');
const { workplace } = require('./run');

const moduleOf = (name, year, body = '', imports = '') =>
  `module ${name} { namespace urn:${name}; prefix ${name}; ${imports} revision 2020-01-01;\n${body}\n}`.replace(
    'revision',
    year > 2020 ? `revision ${year}-01-01; revision` : 'revision',
  );
const types = (year, most) => moduleOf('t', year, `typedef size { type uint8 { range 1..${most}; } }`);
const user = moduleOf('u', 2020, 'leaf size { type t:size; }', 'import t { prefix t; }');
const FILES = {
  'old/t.yang': types(2020, 9),
  'old/u.yang': user,
  'old/gone.yang': moduleOf('gone', 2020),
  'new/t.yang': types(2021, 5),
  'new/u.yang': user,
  'new/come.yang': moduleOf('come', 2020),
  'wide/t.yang': types(2022, 20),
};

test('compat lists the changes between two folders, and fails if one breaks', (t) => {
  const { status, stdout } = workplace(t, FILES).yang('compat old new');
  assert.equal(
    stdout,
    `old/gone.yang:1: breaking: module gone: The module "gone" was removed. [module-removed]
new/t.yang:2: breaking: typedef t:size: The range changed from 1..9 to 1..5. [range-narrowed]
new/u.yang:2: breaking: /u:size: The range changed from 1..9 to 1..5. [range-narrowed]
new/come.yang:1: allowed: module come: The module "come" was added. [module-added]

4 changes, 3 breaking.
`,
  );
  assert.equal(status, 1);
});

test('compat succeeds if nothing breaks, or if what breaks is allowed', (t) => {
  const { yang } = workplace(t, FILES);
  for (const [args, last] of [
    ['old old', 'No changes.'],
    ['old/t.yang wide/t.yang', '1 change, none breaking.'],
    ['--allow module-removed,range-narrowed old new', '4 changes, none breaking.'],
  ]) {
    const { status, stdout } = yang(`compat ${args}`);
    assert.deepEqual([status, stdout.trim().split('\n').at(-1)], [0, last]);
  }
});

test('compat takes the imports of each side from its own folder first', (t) => {
  const { yang } = workplace(t, FILES);
  for (const args of ['-p wide old new', 'old/u.yang new/u.yang', '-p . old/u.yang new/u.yang']) {
    const { status, stdout } = yang(`compat --json ${args}`);
    const { compatible, changes } = JSON.parse(stdout);
    const { file, message } = changes.find(({ module }) => module === 'u');
    assert.deepEqual(
      [status, compatible, file, message],
      [1, false, 'new/u.yang', 'The range changed from 1..9 to 1..5.'],
    );
  }
});

test('compat does not pass a module that lenient modules left out', (t) => {
  const { yang } = workplace(t, { ...FILES, 'old/come.yang': 'module come {' });
  assert.match(
    yang('compat --lenient-modules old new').stdout,
    /breaking: module come: The old .*\[module-unreadable\]/,
  );
  const { status, stdout, stderr } = yang('compat --lenient-modules old/come.yang old/come.yang');
  assert.deepEqual([status, stdout], [1, '']);
  assert.match(stderr, /^old\/come\.yang:1:/);
});

test('compat reads YIN, and other line ends', (t) => {
  const text = moduleOf('d', 2020, 'leaf a { type string { pattern "a+"; } description "One.\n Two."; }');
  const { yang } = workplace(t, { 'd.yang': text, 'dos.yang': `\ufeff${text.replaceAll('\n', '\r\n')}` });
  yang('convert -f yin -o d.yin d.yang');
  assert.equal(yang('compat dos.yang d.yin').stdout, 'No changes.\n');
});

test('compat refuses wrong usage and faulty modules', (t) => {
  const { yang } = workplace(t, { ...FILES, 'bad.yang': moduleOf('t', 2021, 'leaf a;') });
  for (const [args, expected, message] of [
    ['old', 2, /Expected two modules or two folders/],
    ['old new/t.yang', 2, /Expected two of a kind/],
    ['--allow range-narowed old new', 2, /Did you mean "range-narrowed"/],
    ['old/t.yang bad.yang', 1, /^bad\.yang:2:/],
    ['old/t.yang absent.yang', 1, /Cannot read absent\.yang/],
  ]) {
    const { status, stdout, stderr } = yang(`compat ${args}`);
    assert.deepEqual([status, stdout], [expected, '']);
    assert.match(stderr, message);
  }
});
