// The behaviours that yang-js's overview, reference pages and tutorial describe.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { beforeEach, test } = require('node:test');
const Yang = require('yang-ts');
const { json, moduleOf, SHOP, shopData } = require('./support');

const LAMP = 'container lamp { leaf room { type string; } leaf level { type uint8; } }';
const words = (schema) => `${schema}`.replace(/\s+/g, ' ');

function folderWith(t, files) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'yang-')));
  t.after(() => fs.rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  return (name = '') => path.join(folder, name);
}

beforeEach(() => Yang.clear());

test('a cast and parse with eval both govern the object given', () => {
  for (const cast of [Yang(LAMP), (data) => Yang.parse(LAMP).eval(data)]) {
    const data = { lamp: { level: 3 } };
    assert.equal(cast(data), data);
    assert.throws(() => Object.assign(data.lamp, { level: 300 }), Yang.YangError);
  }
});

test('one schema casts separate objects', () => {
  const [one, other] = [1, 2].map((level) => Yang(LAMP)({ lamp: { level } }));
  one.lamp.level = 9;
  assert.equal(other.lamp.level, 2);
});

test('live data follows extends', () => {
  const schema = Yang.parse(LAMP);
  const { lamp } = schema.eval({ lamp: { level: 1 } }, { adaptive: true });
  lamp.watts = 'many';
  assert.equal(lamp.watts, 'many');
  schema.extends('leaf watts { type uint8; }');
  assert.throws(() => Object.assign(lamp, { watts: 'many' }), Yang.YangError);
});

test('an expression converts to JSON and to text', () => {
  const schema = Yang.parse(`module home { description "Lights"; ${LAMP} }`);
  assert.deepEqual([schema.kind, schema.description.tag, schema.container[0].tag], ['module', 'Lights', 'lamp']);
  assert.deepEqual(schema.toJSON().module.home.container.lamp.leaf.level, { type: 'uint8' });
  assert.deepEqual(Yang.parse(schema.toString({ space: 0 })).toJSON(), schema.toJSON());
  assert.doesNotMatch(schema.toString({ space: 0 }), /\n/);
});

test('compose finds a container, or a module where there is a function or it is asked for', () => {
  assert.equal(words(Yang.compose({ n: 1 }, { tag: 'a' })), 'container a { leaf n { type number; } }');
  assert.equal(Yang.compose({ n: 1, run() {} }, { tag: 'a' }).kind, 'module');
  assert.equal(Yang.compose({ n: 1 }, { tag: 'a', kind: 'module' }).kind, 'module');
});

test('bind takes features, state and rpcs, and a later binding replaces an earlier', async () => {
  const schema = Yang.parse(
    'module home { feature dim; container c { leaf lit { config false; type boolean; } } rpc ping; }',
  );
  schema
    .bind({ 'feature(dim)': () => 1, '/home:c/lit': () => true, '/ping': () => 'old' })
    .bind({ '/ping': () => 'new' });
  const model = schema({ 'home:c': {} });
  assert.deepEqual([model.context.use('dim')(), model.get('/c/lit'), await model.do('/ping')], [1, true, 'new']);
});

test('a handler bound to its rpc may set this.output', async () => {
  const schema = Yang.parse('rpc ping;').bind(function () {
    this.output = 'pong';
  });
  assert.equal(await schema().ping(), 'pong');
});

const LIBRARY = moduleOf('typedef t { type uint8; }', 'lib');
const USER = moduleOf('import lib { prefix l; } leaf a { type l:t; }');
const manifest = (fields) => JSON.stringify({ name: 'app', ...fields });

for (const [how, files, preload] of [
  ['loaded by import', { 'far/x.yang': LIBRARY }, (at) => Yang.import(at('far/x.yang'))],
  ['loaded by require', { 'far/x.yang': LIBRARY }, (at) => require(at('far/x.yang'))],
  ['beside its importer', { 'lib.yang': LIBRARY }],
  ['named in models', { 'far/x.yang': LIBRARY, 'package.json': manifest({ models: { lib: './far/x.yang' } }) }],
  [
    'named in yang.resolve',
    { 'far/x.yang': LIBRARY, 'package.json': manifest({ yang: { resolve: { lib: './far/x.yang' } } }) },
  ],
  [
    'exported by a script',
    {
      'x.js': `module.exports = require(${JSON.stringify(require.resolve('yang-ts'))}).parse(${JSON.stringify(LIBRARY)});`,
      'package.json': manifest({ models: { lib: './x.js' } }),
    },
  ],
  [
    'in another package',
    {
      'package.json': manifest({ dependencies: { dep: '1' }, models: { lib: 'dep' } }),
      'node_modules/dep/package.json': manifest({ name: 'dep', models: { lib: './x.yang' } }),
      'node_modules/dep/x.yang': LIBRARY,
    },
  ],
]) {
  test(`a dependency is found when ${how}`, (t) => {
    const at = folderWith(t, { ...files, 'm.yang': USER });
    preload?.(at);
    assert.equal(require(at('m.yang'))({ 'm:a': '4' })['m:a'], 4);
  });
}

test('resolve gives a file, or null', (t) => {
  const at = folderWith(t, { 'lib.yang': LIBRARY });
  assert.deepEqual([Yang.resolve(at(), 'lib'), Yang.resolve(at(), 'nope')], [at('lib.yang'), null]);
});

test('an update listener gets the node and its earlier value, where its filter matches', () => {
  const model = Yang('module home { list row { leaf a; leaf b; } }')({ 'home:row': [{ a: 1 }, { a: 2 }] });
  const heard = [];
  model.on('update', '/home:row/a', (node, earlier) => heard.push([node.data, earlier]));
  model.in('/home:row[1]/b').set(7);
  model.in('/home:row[2]/a').set(8);
  assert.deepEqual(heard, [[8, 2]]);
});

test('a Property joins an object, and creates, merges and removes', () => {
  const list = new Yang.List('list l { key k; leaf k; leaf v; }');
  const host = list.join({ l: [{ k: 1 }] });
  list.create({ k: 2 }).merge({ k: 2, v: 3 }).in('1').remove();
  assert.deepEqual(json(host), { l: [{ k: 2, v: 3 }] });
  assert.deepEqual(list.content, [{ k: 2, v: 3 }]);
});

test('defer writes after the next update', () => {
  const model = Yang(SHOP)(shopData());
  model.in('/shop/visits').defer(5);
  assert.equal(model.get('/shop/visits'), undefined);
  model.in('/shop/name').set('x');
  assert.equal(model.get('/shop/visits'), 5);
});

test('a Model enables features, saves and rolls back', () => {
  const model = Yang(moduleOf('feature f; leaf a { if-feature f; type uint8; }'))({}).enable('f');
  model.transactable = true;
  model.merge({ 'm:a': '1' }).save().merge({ 'm:a': 2 }).rollback();
  assert.equal(model.access('m').get('/a'), 1);
});

test('override changes how one statement evaluates', () => {
  const schema = Yang.parse(LAMP);
  schema.override(() => ({ construct: () => 'mine' }));
  assert.equal(schema.eval({}), 'mine');
});
