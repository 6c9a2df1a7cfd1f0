const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry, YangError } = require('yang-ts');
const ycc = require('yang-ts/composer');
const { project, rpc, yang } = require('./project');

const PATTERN = yang('p', 'leaf a { type string { pattern "a{400000}"; } }');
const cyclic = { container: {} };
cyclic.container.c = cyclic;
const basedir = project({
  'm.yang': yang('m', rpc('go')),
  'm/rpc/go.js': `// ${'x'.repeat(1000)}`,
  'deep.yaml': `module: ${'['.repeat(100_000)}`,
});

for (const [what, name, input, limits] of [
  ['a schema file', 'inputSize', 'm.yang', { inputSize: 10 }],
  ['a handler', 'inputSize', 'm.yang', { inputSize: 500 }],
  ['a pattern', 'patternSize', PATTERN],
  ['the values of YAML', 'inputNodes', 'deep.yaml', { inputNodes: 1000 }],
  ['nested YAML', 'statementDepth', 'deep.yaml'],
  ['an object that holds itself', 'statementDepth', { module: { m: cyclic } }],
]) {
  test(`the composer holds ${what} to ${name}`, () => {
    assert.throws(
      () => ycc.set({ basedir, limits }).load(input),
      (error) => error instanceof YangError && error.message.includes(`limits.${name}`),
    );
  });
}

test('raised limits hold as a text, a file or a core is first read', () => {
  const text = yang('deep', `${'container c {'.repeat(250)}${'}'.repeat(250)}`);
  const folder = project({ 'deep.yang': text });
  for (const input of [text, 'deep']) {
    assert.throws(() => ycc.set({ basedir: folder }).load(input), { message: /limits\.statementDepth/ });
    const core = ycc.set({ basedir: folder, limits: { statementDepth: 300 } }).load(input);
    assert.equal(ycc.load(core.dump()).modules[0].tag, 'deep');
  }
});

test('a core keeps the limits that were set, and no others', () => {
  const limits = { patternSize: Infinity, dataDepth: 7 };
  const text = ycc.set({ limits }).load(PATTERN).dump();
  assert.deepEqual(ycc.load(text).registry.limits, new Registry({ limits }).limits);
  assert.doesNotMatch(ycc.load(yang('m')).dump(), /limits/);
});

test("the composer's own limit comes first, and then the highest of its cores", () => {
  const cores = [900, 700].map((dataDepth) => ycc.set({ limits: { dataDepth } }).load(yang(`m${dataDepth}`)));
  assert.equal(ycc.load(cores).registry.limits.dataDepth, 900);
  assert.equal(ycc.set({ limits: { dataDepth: 5 } }).load(cores).registry.limits.dataDepth, 5);
});

test('the composer refuses an unknown limit', () => {
  assert.throws(() => ycc.set({ limits: { depth: 1 } }), { code: 'bad-option' });
});
