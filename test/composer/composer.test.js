const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const YAML = require('yaml');
const Yang = require('yang-ts');
const ycc = require('yang-ts/composer');
const { LAB, project, rpc, yang } = require('./project');

const within = (files) => ycc.set({ basedir: project(files) });
const composeLab = (basedir) => ycc.set({ basedir }).include('./models').link('./lib').load('lab');
const textOf = async (core, name) => (await core.eval().do(name)).text;
const FIXTURE = path.join(__dirname, '../fixtures/composer/version-1.core');

async function assertLab(core) {
  assert.ok(core.registry instanceof Yang.Registry);
  assert.ok(core.eval({ 'lab:size': 3 }) instanceof Yang.Store);
  assert.throws(() => core.eval({ 'lab:size': 300 }), Yang.YangError);
  assert.equal(await textOf(core, '/lab:plain'), 'ahi,230,y');
  assert.equal(await textOf(core, '/lab:modern'), 'a,hi,1,b,1');
  assert.equal(await textOf(core, '/lab:inner'), '2,saw');
}

test('a core works, and works the same with its sources gone', async () => {
  const folder = project(LAB);
  const core = composeLab(folder);
  const text = core.dump();
  await assertLab(core);
  assert.ok(!text.includes(folder));
  assert.equal(composeLab(project(LAB)).dump(), text);
  fs.rmSync(folder, { recursive: true });
  for (const input of [text, 'moved', core, text.replaceAll('\n', '\r\n')]) {
    const loaded = within({ moved: text }).load(input);
    assert.equal(loaded.dump(), text);
    await assertLab(loaded);
  }
});

test('a core of format version 1 opens', () => assertLab(ycc.load(FIXTURE)));

test('settings stay with their composer', async () => {
  const composer = within(LAB);
  assert.equal(composer.include('models'), composer);
  assert.equal(composer.load('lab').modules[0].tag, 'lab');
  assert.throws(() => ycc.load('lab'), { code: 'module-not-found' });
  assert.equal(Yang.lookup('module', 'lab'), undefined);
  assert.equal((await import('yang-ts/composer')).Composer, ycc.Composer);
});

test('a core keeps its dialect and features', () => {
  const schema = yang('m', 'feature f; leaf a { if-feature f; type string; }');
  const core = ycc.load(
    ycc
      .set({ strict: true, features: { m: [] } })
      .load(schema)
      .dump(),
  );
  assert.equal(core.registry.strict, true);
  assert.equal(core.registry.check({ 'm:a': 'x' }).length, 1);
});

test('packages are found where the core is loaded', async () => {
  const handler = "module.exports = () => ({ text: require('place') });";
  const text = within({ 'm/rpc/r.js': handler })
    .load(yang('m', rpc('r')))
    .dump();
  const core = within({ 'm.core': text, 'node_modules/place/index.js': "module.exports = 'there';" }).load('m.core');
  assert.equal(await textOf(core, '/m:r'), 'there');
});

test('CoffeeScript is compiled by the package beside the handler', async () => {
  const compiler = "exports.compile = (text) => 'module.exports = () => (' + text + ')';";
  const files = { 'm/rpc/r.coffee': "{ text: 'brewed' }", 'node_modules/coffeescript/index.js': compiler };
  assert.equal(
    await textOf(
      ycc.load(
        within(files)
          .load(yang('m', rpc('r')))
          .dump(),
      ),
      '/m:r',
    ),
    'brewed',
  );
});

test('composing and dumping run no handler', () => {
  const core = within({ 'm/rpc/r.js': "throw new Error('ran');" }).load(yang('m', rpc('r')));
  assert.equal(ycc.load(core.dump()).dump(), core.dump());
  assert.throws(() => core.registry, { code: 'bad-handler', message: /"m:r".*ran/ });
});

test('use, resolve, parse and compile search the path', async () => {
  const composer = within(LAB).include('models').link('lib');
  assert.match(composer.resolve('kit'), /kit@2020-01-01\.yang$/);
  assert.equal(composer.resolve('absent'), null);
  assert.equal(composer.resolve('submodule', 'part').kind, 'submodule');
  assert.equal(composer.resolve('typedef', 'kit:size').tag, 'size');
  assert.equal(composer.parse('leaf a { type string; }').kind, 'leaf');
  assert.equal((await composer.compile('lab')().do('/plain')).text, 'ahi,230,y');
  composer.use(yang('kit', 'typedef size { type boolean; }'));
  assert.equal(composer.parse('lab')({ 'lab:size': true }).get('/size'), true);
});

for (const [name, body, good, bad] of [
  ['keys', 'list a { key "x y"; leaf x { type int8; } leaf y { type int8; } }', [{ x: 1, y: 2 }], [{ x: 1 }]],
  [
    'uses',
    'grouping g { leaf x { type int8; } } container a { uses g { refine x { mandatory true; } } presence p; }',
    { x: 1 },
    {},
  ],
  ['augment', 'container a; augment /m:a { leaf x { type int8; } }', { x: 1 }, { x: 'y' }],
  ['choice', 'container a { choice c { leaf x { type int8; } leaf y { type int8; } } }', { x: 1 }, { x: 1, y: 1 }],
  ['typedef', 'import ietf-inet-types { prefix i; } leaf a { type i:port-number { range 1..9; } }', 1, 10],
  ['pattern', String.raw`leaf a { type string { pattern '(a|b-c)\d+[x-z/]\s\.[^\w]?.$'; } }`, 'b-c1/ .é$', 'a1x'],
  ['subtraction', String.raw`leaf a { type string { pattern '[a-z-[aeiou]]+\S\p{Lu}\i'; } }`, 'bc!Q_', 'ba!Q_'],
  ['modifier', 'leaf a { type string { pattern x { modifier invert-match; } } }', 'y', 'x'],
]) {
  test(`the toJSON form keeps the meaning of ${name}`, () => {
    const expression = new Yang.Registry().parse(yang('m', body));
    const form = expression.toJSON();
    for (const input of [expression, form, 'm', 'm.yml']) {
      const { registry } = within({ 'm.yml': YAML.stringify(form) }).load(input);
      assert.deepEqual(registry.check({ 'm:a': good }), []);
      assert.notDeepEqual(registry.check({ 'm:a': bad }), []);
    }
  });
}

const core = fs.readFileSync(FIXTURE, 'utf8');
const handled = (text) => ({ 'm.yang': yang('m', rpc('r')), 'm/rpc/r.js': text });
for (const [name, files, input, code, message] of [
  ['an edited core', { c: core.replace('230', '231') }, 'c', 'damaged-core', /c:2:1: .*checksum/],
  ['a cut core', {}, core.slice(0, 400), 'damaged-core', /checksum/],
  ['an empty core', { 'c.core': '' }, 'c.core', 'damaged-core', /c.core:1:1/],
  ['a later core', {}, core.replace('core 1', 'core 2'), 'unsupported-core-version', /version 2/],
  ['a core as an import', { 'lab.yang': core }, yang('m', 'import lab { prefix l; }'), 'unexpected-core', /lab.yang/],
  ['a script as an import', { 'x.js': 'throw 1' }, yang('m', 'import x { prefix x; }'), 'module-not-found', /^2:1/],
  [
    'a fault in an import',
    { 'x.yang': yang('x', 'typedef t { type no; }') },
    yang('m', 'import x { prefix x; }'),
    undefined,
    /x.yang:2:13/,
  ],
  [
    'a fault in YAML',
    { 'm.yaml': 'module:\n  m:\n    namespace: urn:m\n    prefix: m\n    uses: no\n' },
    'm',
    undefined,
    /m.yaml:5:5/,
  ],
  ['a path as a name', { 'm/x.js': '(' }, yang('m', 'rpc "../x";'), undefined, /^2:1/],
  ['two texts of a module', {}, [yang('m'), yang('m', 'feature f;')], 'conflicting-modules', /"m"/],
  ['bad JavaScript', handled('\nlet = = 1'), 'm', 'bad-handler', /r.js:2:/],
  ['a missing file', handled("require('./no')"), 'm', 'bad-handler', /r.js:1:1: .*no/],
  ['a computed path', handled("require('./' + x)"), 'm', 'bad-handler', /computed/],
  ['an absolute path', handled("require('/x.js')"), 'm', 'bad-handler', /absolute/],
  ['a top-level await', handled('export default await 1'), 'm', 'bad-handler', /await/],
  ['a number', {}, 1, 'not-a-schema', /Found 1/],
]) {
  test(`load refuses ${name}`, () =>
    assert.throws(() => within(files).load(input), { ...(code && { code }), message }));
}
