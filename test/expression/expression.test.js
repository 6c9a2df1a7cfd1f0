const assert = require('node:assert/strict');
const { test } = require('node:test');
const { inspect } = require('node:util');
const Yang = require('yang-ts');

const SHOP = `module shop {
  yang-version 1.1; namespace "urn:shop"; prefix s;
  feature loyalty;
  typedef price { type uint16; units cents; default 100; }
  grouping priced { container tag { leaf cost { type price; description "before"; } } }
  container till {
    config false;
    uses priced { refine tag/cost { description "after"; default 5; } }
    leaf points { if-feature loyalty; type uint8; }
  }
  list shelf {
    key "aisle row"; min-elements 0; max-elements 9; unique "label";
    leaf aisle { type uint8; }
    leaf row { type enumeration { enum top; enum low { value 7; } enum floor; } }
    leaf label { type string { pattern '[a-z]+'; } mandatory false; }
    choice light { leaf lamp { type boolean; } }
    uses priced;
  }
  augment /s:till { leaf open { type boolean; } }
  rpc restock;
}`;
const shop = () => Yang.parse(SHOP);

for (const [path, uri] of [
  ['/till', 'module(shop)/container(till)'],
  ['/s:till/s:tag/cost', 'module(shop)/container(till)/container(tag)/leaf(cost)'],
  ['/shop:till/open', 'module(shop)/container(till)/leaf(open)'],
  ['till/points', 'module(shop)/container(till)/leaf(points)'],
  ["/shelf[aisle='a/b']/label/../aisle", 'module(shop)/list(shelf)/leaf(aisle)'],
  ['/shelf/lamp', 'module(shop)/list(shelf)/choice(light)/case(lamp)/leaf(lamp)'],
  ['/shelf/light/case(lamp)', 'module(shop)/list(shelf)/choice(light)/case(lamp)'],
  ['/shelf/label/type', 'module(shop)/list(shelf)/leaf(label)/type'],
  ['/restock/input', 'module(shop)/rpc(restock)/input'],
  ['feature(loyalty)', 'module(shop)/feature(loyalty)'],
  ['[loyalty]', 'module(shop)/feature(loyalty)'],
  ['{priced}/tag', 'module(shop)/grouping(priced)/container(tag)'],
  ['/s:grouping(priced)', 'module(shop)/grouping(priced)'],
  ['/nothing/more', undefined],
  ['/nobody:till', undefined],
  ['/__proto__', undefined],
]) {
  test(`locate ${path}`, () => assert.equal(shop().locate(path)?.uri, uri));
}

for (const [behaviour, read, expected] of [
  ['config is a boolean', (m) => m.container[0].config.tag, false],
  ['config is inherited', (m) => m.locate('/till/points').config.tag, false],
  ['mandatory is a boolean', (m) => m.locate('/shelf/label').mandatory.tag, false],
  ['counts are numbers', (m) => [m.list[0]['min-elements'].tag, m.list[0]['max-elements'].tag], [0, 9]],
  ['a key is an array', (m) => m.list[0].key.tag, ['aisle', 'row']],
  [
    'a pattern is anchored',
    (m) => ['ab', 'ab1'].map((s) => m.locate('/shelf/label').type.pattern[0].tag.test(s)),
    [true, false],
  ],
  ['enums gain values', (m) => m.locate('/shelf/row').type.enum.map((e) => e.value.tag), ['0', '7', '8']],
  ['a refine shows', (m) => ['description', 'default'].map((k) => m.locate('/till/tag/cost')[k].tag), ['after', '5']],
  [
    "a typedef's default and units show",
    (m) => ['default', 'units'].map((k) => m.locate('/shelf/tag/cost')[k].tag),
    ['100', 'cents'],
  ],
  ['nodes has what was brought', (m) => m.container[0].nodes.map((n) => n.tag), ['points', 'tag', 'open']],
  ['a top node has a qualified datakey', (m) => m.locate('/till/tag').datapath, '/shop:till/tag'],
  ['lookup climbs', (m) => m.locate('/till/tag/cost').lookup('typedef', 's:price').uri, 'module(shop)/typedef(price)'],
  ['origin is the definition', (m) => m.locate('/till/tag').origin.uri, 'module(shop)/grouping(priced)/container(tag)'],
  ['valueOf gives a value', (m) => `${m.prefix.valueOf()} ${m.namespace.valueOf()}`, 's urn:shop'],
  ['absent keywords are absent', (m) => ['leaf' in m, Object.hasOwn(m, 'list'), m.length], [false, true, undefined]],
  ['it prints as its fields', (m) => inspect(m.prefix), "{ kind: 'prefix', tag: 's' }"],
]) {
  test(behaviour, () => assert.deepEqual(read(shop()), expected));
}

test('an expression is callable, an instance of Yang, and always the same object', () => {
  const module = shop();
  assert.equal(typeof module, 'function');
  assert.ok(module instanceof Yang);
  assert.equal(module.constructor, Yang);
  assert.equal(module.locate('/till'), module.container[0]);
  assert.equal(module.locate('/till/tag').root, module);
  assert.equal(Yang(module), module);
});

test('toString gives what was written, and parses back the same', () => {
  const text = shop().toString();
  assert.doesNotMatch(text, /value 8|case lamp|input/);
  assert.equal(Yang.parse(text).toString(), text);
});

test('toJSON keeps every statement', () => {
  assert.deepEqual(Yang('container c { description d; leaf a { type string; } leaf b; }').toJSON(), {
    container: { c: { description: 'd', leaf: { a: { type: 'string' }, b: {} } } },
  });
});

for (const [way, make] of [
  ['the template tag', () => Yang.yang`leaf ${'a'} { type string { pattern '\\d'; } }`],
  ['yang-parser', () => Yang.parse("leaf a { type string { pattern '\\d'; } }", { parser: 'yang-parser' })],
  ['a tree', () => Yang.parse(require('yang-parser').parse("leaf a { type string { pattern '\\d'; } }"))],
  ['new', () => new Yang('leaf', 'a').extends(new Yang('type', 'string').extends("pattern '\\d';")).compile()],
]) {
  test(`a schema can come from ${way}`, () => assert.ok(make().type.pattern[0].tag.test('7')));
}

for (const source of [
  undefined,
  7,
  {},
  '',
  'leaf',
  'leaf a { type nothing; }',
  'leaf a { container b; }',
  'nonsense a;',
]) {
  test(`parse refuses ${JSON.stringify(source)}`, () =>
    assert.throws(() => Yang.parse(source), { name: 'ExpressionError' }));
}

test('extends keeps identity and bindings, and tells listeners', () => {
  const module = shop();
  const binding = () => 1;
  const till = module.locate('/till');
  const points = till.locate('points').bind(binding);
  const heard = [];
  till.on('change', (added) => heard.push(added.tag));
  module.once('change', (changed) => heard.push(changed.tag));
  till.extends('leaf drawer { type string; }');
  assert.equal(module.locate('/till/points'), points);
  assert.equal(points.binding, binding);
  assert.equal(till.locate('drawer').config.tag, false);
  assert.deepEqual(heard, ['drawer', 'till']);
});

test('a refused extends changes nothing', () => {
  const module = shop();
  const before = module.toString();
  for (const bad of ['leaf points;', 'leaf x { type nothing; }', 'key a;', 'config true;']) {
    assert.throws(() => module.locate('/till').extends('leaf fine;', bad), Yang.YangError, bad);
  }
  assert.equal(module.toString(), before);
  assert.equal(module.locate('/till/fine'), undefined);
});

test('extending one use of a grouping leaves the others', () => {
  const module = shop();
  module.locate('/shelf/tag').extends('leaf colour;', 'description "only here";');
  assert.equal(module.locate('/shelf/tag/colour').kind, 'leaf');
  assert.equal(module.locate('/shelf/tag').description.tag, 'only here');
  assert.equal(module.locate('/till/tag/colour'), undefined);
  module.locate('grouping(priced)/tag').extends('leaf size;');
  assert.equal(module.locate('/till/tag/size').kind, 'leaf');
});

for (const [path, text, added] of [
  ['/restock/input', 'leaf count;', '/restock/input/count'],
  ['/shelf/light/lamp', 'leaf watts;', '/shelf/watts'],
  ['/till/open', 'description d;', '/till/open/description'],
  ['/shelf/row/type/enum(top)', 'description d;', '/shelf/row/type/enum(top)/description'],
]) {
  test(`extends works at ${path}`, () => {
    const module = shop();
    module.locate(path).extends(text);
    assert.ok(module.locate(added));
    assert.ok(Yang.parse(module.toString()).locate(added));
  });
}

test('merge replaces on request, and removes takes out', () => {
  const container = Yang('container c { leaf a { type string; } leaf b; }');
  assert.equal(container.merge('leaf a { type int8; }', { replace: true }).type.tag, 'int8');
  container.removes(container.leaf[1]);
  assert.deepEqual(container.leaf.keys, ['a']);
  assert.throws(() => shop().locate('/till').removes('container tag;'), /not written in/);
});

test('bind refuses an unknown path, and then binds nothing', () => {
  const module = shop();
  assert.throws(() => module.bind({ '/restock': () => 1, '/till/pionts': () => 1 }), /Did you mean "points"/);
  assert.equal(module.locate('/restock').binding, undefined);
});

test('compose describes every entry of a list, and stops at a cycle', () => {
  const data = { name: 'a', ids: [1, 2], rows: [{ x: 1 }, { x: 'y', z: true }] };
  data.self = data;
  assert.equal(
    Yang.compose(data, { tag: 'top' }).toString({ space: 0 }),
    Yang(`container top {
      leaf name { type string; } leaf-list ids { type number; }
      list rows { leaf x { type union { type number; type string; } } leaf z { type boolean; } }
      anydata self;
    }`).toString({ space: 0 }),
  );
});

test('compose makes a module of an object with functions, or on request', () => {
  const module = Yang.compose({ add: (a, b) => a + b }, { tag: 'sums' });
  assert.deepEqual(module.rpc[0].input.anydata.keys, ['a', 'b']);
  assert.equal(Yang.compose({ a: 1 }, { tag: 'm', kind: 'module' }).kind, 'module');
  assert.throws(() => Yang.compose({ a: 1 }, { kind: 'leaf' }), Yang.YangError);
  assert.throws(() => Yang.compose(), Yang.YangError);
});
