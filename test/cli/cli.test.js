const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const { test } = require('node:test');
const { moduleText } = require('../support/modules');
const { command, workplace } = require('./run');

const port = (members) => JSON.stringify({ 'router:router': { port: [{ name: 'a', ...members }] } });
const levels = Array.from({ length: 12 }, (_, n) => `a${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`)}]`);
const FILES = {
  'lib/deep/base.yang': moduleText('base', 'container top { leaf a { type string; } }'),
  'app/extra.yang': moduleText('extra', 'import base { prefix b; } augment /b:top { leaf z { type int8; } }'),
  'bad/one.yang': moduleText('one', '\nleaf a { type unit8; }'),
  'bad/two.yang': moduleText('two', 'uses nothing;'),
  'slip.yang': moduleText('slip', 'leaf a { type number; }'),
  'utf16.json': Buffer.from(`\ufeff${port({ name: 'é', mtu: 68 })}`, 'utf16le'),
  'latin.json': Buffer.from(port({ name: 'é', mtu: 68 }), 'latin1'),
  'latin.xml': Buffer.from(
    '<?xml version="1.0" encoding="ISO-8859-1"?><router xmlns="urn:router"><country>é</country></router>',
    'latin1',
  ),
};

for (const [line, status, expected, input] of [
  ['--version', 0, /^\d+\.\d+\.\d+\n$/],
  ['--help', 0, /json-schema[\s\S]*Examples:/],
  ['tree --help', 0, /--depth N[\s\S]*yang tree router.yang/],
  ['constructor', 2, /Expected a command/],
  ['lint', 2, /Expected a module/],
  ['lint --nope router', 2, /no flag --nope/],
  ['lint -p nowhere router', 2, /Expected a folder/],
  ['lint -F ruoter: router', 2, /"ruoter", which is not loaded/],
  ['lint router.yang lib app', 0, /^$/],
  ['lint gone.yang', 1, /Cannot read gone.yang: no such file/],
  ['lint bad', 1, /^bad.one.yang:2:10: .*\n {2}2 \| leaf a.*\n {4}\| {10}\^\n {2}hint: .*uint8[\s\S]*two.yang:1:/],
  ['lint slip.yang', 1, /"number"/],
  ['lint --lenient slip.yang', 0, /^(.*warning[\s\S]*)?$/],
  ['validate router site.json site.xml site.yaml', 0, /^$/],
  ['validate router', 2, /Expected a data file/],
  ['validate -t nope router site.json', 2, /Expected config, /],
  [
    'validate router -',
    1,
    /^<stdin>:1:\d+: Found 1\.[\s\S]*no "mut"|no "mut"[\s\S]*Found 1\./,
    port({ mtu: 1, mut: 2 }),
  ],
  ['validate router -', 1, /add "-t data"/, port({ mtu: 68, octets: '1' })],
  ['lint nowhere', 1, /hint: To search another folder, add "-p DIR"\.$/m],
  ['validate router -', 1, /add "barn" to the modules on the command line/, 'barn:loft: {}'],
  ['validate -t data router -', 0, /^$/, port({ mtu: 68, octets: '1' })],
  ['validate -t get router -', 0, /^$/, port({ octets: '1' })],
  ['validate -t get router -', 1, /Found 1\./, port({ mtu: 1 })],
  ['validate -t rpc -O site.json router -', 1, /reset\/port/, 'router:reset: { port: 10 }'],
  ['validate -t reply router -', 0, /^$/, 'router:reset: { took: 3 }'],
  ['validate -t notif router -', 0, /^$/, '<down xmlns="urn:router"/>'],
  ['validate -F router: router site.json', 1, /feature that is off/],
  ['validate -F router:* router site.json', 0, /^$/],
  ['validate router -', 1, /^<stdin>:3:3: Found "no"/, 'router:router:\n  country: no\n  log: no'],
  ['validate router -', 1, /^<stdin>:3:\d+: .*more than once/, 'router:router:\n  log: true\n  log: true'],
  ['validate router -', 1, /Aliases make/, ['a0: &a0 xxxxxxxx', ...levels].join('\n')],
  ['validate router -', 1, /holds itself/, 'a: &a [*a]'],
  ['validate router -', 1, /\\u001b\]0;x/, '{"\x1b]0;x\x07": 1}'],
  ['validate router latin.json', 1, /^latin.json:1:\d+: Found bytes that are not UTF-8/],
  ['find //name router utf16.json', 0, /\t"é"\n$/],
  ['find string(//country) router latin.xml', 0, /^é\n$/],
  [
    'find sum(//mtu) router -',
    0,
    /^140\n$/,
    'router:router:\n port:\n - &a { name: a, mtu: 070 }\n - { <<: *a, name: b }',
  ],
  ['find string(//release) router -', 0, /^1\.10\n$/, 'ietf-restconf:data:\n  router:router:\n    release: 1.10'],
  ['find //[ router site.json', 2, /^yang: /],
  ['convert router site.json', 2, /Expected -f/],
  ['convert -f json -d all router site.xml', 0, /"log": false/],
  ['convert -f yin router', 0, /<leaf name="country">/],
  ['tree -p lib app/extra.yang', 0, /^module: extra\n\n {2}augment \/basep:top:\n {4}\+--rw z\? {3}int8\n$/],
  ['tree --from /router/port --depth 1 router', 0, /^module: router\n.*rw router\n.*port\* \[name\]\n +\.\.\.\n$/],
  ['tree --from /router/prot router', 2, /Did you mean "port"/],
  ['paths router', 0, /^\/router:router\/port\/octets\tleaf\tro\tuint64$/m],
  ['diff router site.json site.yaml', 0, /^$/],
  ['types router', 0, /mtu: number/],
  ['json-schema router', 0, /2020-12/],
  ['json-schema -t edit router', 2, /Expected config or data/],
  ['json-schema -t getconfig router', 2, /Expected config or data/],
]) {
  test(`yang ${line} exits with ${status} and prints ${expected}`, (t) => {
    const result = workplace(t, FILES).yang(line, input);
    const output = result.stdout + result.stderr;
    assert.match(output, expected);
    assert.doesNotMatch(output, /^ {4}at |(?![\t\n])\p{Cc}/mu);
    assert.equal(result.status, status);
  });
}

test('YANG_MODPATH is searched with its subfolders', (t) => {
  assert.match(workplace(t, FILES).yang('paths base', '', { YANG_MODPATH: 'lib' }).stdout, /base:top/);
});

test('--json gives the faults to programs', (t) => {
  const { valid, errors } = JSON.parse(workplace(t).yang('validate --json router -', port({ mtu: 1 })).stdout);
  assert.deepEqual(
    [valid, errors.map(({ file, line, path, code }) => [file, line, path, code])],
    [false, [['<stdin>', 1, "/router:router/port[name='a']/mtu", 'invalid-value']]],
  );
});

test('YAML is read by the schema, and written so that it reads back', (t) => {
  const { yang } = workplace(t);
  const data = JSON.parse(yang('convert -f json router site.yaml').stdout)['router:router'];
  assert.deepEqual([data.country, data.release], ['no', '1.10']);
  assert.deepEqual(data.port[0], { name: '010', mtu: 1500, mac: '00:11:22:33:44:55', vlan: '300', tunnel: [null] });
  const names = ['', ' a ', 'null', '~', '7', 'a\r\nb\n', '\t', '- x', '<<', '#', 'a: b', '\u0085\u2028', '*a', '"'];
  const awkward = { 'router:router': { port: names.map((name) => ({ name, mtu: 68, vlan: name })) } };
  const yaml = yang('convert -f yaml router -', JSON.stringify(awkward)).stdout;
  assert.deepEqual(JSON.parse(yang('convert -f json router -', yaml).stdout), awkward);
});

test('a diff, applied as a patch, gives the new data', (t) => {
  const { yang, read } = workplace(t, { 'new.json': port({ mtu: 70 }) });
  assert.match(yang('diff router site.xml new.json').stdout, /^- \/router:router\/country: "no"$/m);
  yang('diff -o change.json router site.xml new.json');
  assert.equal(yang('patch -o site.json router site.json change.json').status, 0);
  assert.deepEqual(JSON.parse(read('site.json')), JSON.parse(read('new.json')));
  assert.match(yang('patch router site.json change.json').stderr, /^change.json:.*\n[\s\S]*edit: /);
});

test('-o leaves its file alone on failure', (t) => {
  const { yang, read, cwd } = workplace(t, { 'out.xml': 'old' });
  const before = fs.readdirSync(cwd);
  assert.equal(yang('convert -o out.xml router -', port({})).status, 1);
  assert.deepEqual([read('out.xml'), fs.readdirSync(cwd)], ['old', before]);
});

test('a composed module is strict YANG that accepts its sample', (t) => {
  const { yang } = workplace(t);
  assert.equal(yang('compose -o inferred.yang site.json').status, 0);
  assert.equal(yang('validate inferred.yang site.json').status, 0);
});

test('types --beside writes a declaration for each module', (t) => {
  const { yang, read } = workplace(t, FILES);
  assert.equal(yang('types --beside lib app').status, 0);
  for (const file of ['lib/deep/base', 'app/extra']) assert.match(read(`${file}.d.yang.ts`), /export/);
});

test('a closed pipe ends the command quietly', async (t) => {
  const child = spawn(process.execPath, [command, 'tree', 'router'], { cwd: workplace(t).cwd });
  child.stdout.destroy();
  const [errors, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
  assert.deepEqual([errors.join(''), status], ['', 0]);
});
