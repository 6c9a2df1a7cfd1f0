const assert = require('node:assert/strict');
const { test } = require('node:test');
const Yang = require('yang-ts');

const { Extension, Registry, Store, Typedef, YangError } = Yang;
const plain = (value) => JSON.parse(JSON.stringify(value));

test('live data follows extends', () => {
  const schema = Yang('container box { leaf a; }');
  const data = schema({ box: { a: 'x' } });
  schema.extends('leaf b { type uint8; }');
  assert.throws(() => {
    data.box.b = 'many';
  }, YangError);
  assert.equal(data.box.a, 'x');
});

for (const [schema, good, result, bad] of [
  ['container c { leaf a { type uint8; } }', { a: '3' }, { a: 3 }, { a: 300 }],
  ['container c { leaf a { type uint8; } }', { c: { a: '3' } }, { c: { a: 3 } }, { c: { a: 300 } }],
  ['leaf a { type uint8; config false; }', '3', 3, 300],
  ['list l { key a; leaf a { type uint8; } }', [{ a: '3' }], [{ a: 3 }], [{ a: 3 }, { a: 3 }]],
  ['list l { key a; leaf a { type uint8; } }', { a: '3' }, { a: 3 }, { a: 300 }],
  ['grouping g { leaf a { type uint8; } }', { a: '3' }, { a: 3 }, { a: 300 }],
  ['module m { leaf a { type uint8; } }', { 'm:a': '3' }, { 'm:a': 3 }, { 'm:a': 300 }],
  ['type uint8;', '3', 3, 300],
  ['typedef t { type uint8; }', '3', 3, 300],
]) {
  test(`${schema} validates ${JSON.stringify(good)}`, () => {
    assert.deepEqual(Yang(schema).validate(good), result);
    assert.throws(() => Yang(schema).validate(bad), YangError);
  });
}

test('check lists every fault and throws nothing', () => {
  const faults = Yang('container c { leaf a { type uint8; } leaf b { type boolean; } }').check({
    c: { a: -1, b: 'x' },
  });
  assert.deepEqual(
    faults.map(({ path }) => path),
    ['/c/a', '/c/b'],
  );
});

test('a nested node and a grouping evaluate alone', () => {
  const module = Yang('module m { grouping g { leaf a { type uint8; } } container c { container d { uses g; } } }');
  assert.equal(module.locate('/c/d')({ d: { a: '1' } }).d.a, 1);
  assert.equal(module.locate('grouping(g)')({ a: '2' }).a, 2);
  assert.equal(module.locate('/c/d').apply({ a: '3' }).a, 3);
});

test('a binding in a grouping holds for every use, unless the use has its own', () => {
  const model = Yang(
    'module m { grouping g { leaf a { config false; type uint8; } } container x { uses g; } container y { uses g; } }',
    { 'grouping(g)': { a: () => 1 }, '/y/a': () => 2 },
  )({ 'm:x': {}, 'm:y': {} });
  assert.deepEqual([model.get('/x/a'), model.get('/y/a')], [1, 2]);
});

test('a feature is off until it is bound', () => {
  const module = Yang('module m { feature f; container c { leaf a { if-feature f; type uint8; default 5; } } }');
  const values = () => module({ 'm:c': {} }).get('/c/a');
  assert.equal(values(), undefined);
  module.bind({ 'feature(f)': {} });
  assert.equal(values(), 5);
});

test("a module's data need not hold the mandatory nodes of its imports", () => {
  Yang.use('module demanding { prefix d; leaf must-have { type string; mandatory true; } }');
  const module = Yang('module modest { import demanding { prefix d; } leaf a; }');
  assert.deepEqual(module.check({ 'modest:a': 1 }), []);
  assert.deepEqual(module.validate({ 'modest:a': 1 }), { 'modest:a': 1 });
});

test('a model covers what augments its module', () => {
  const base = Yang.use('module covered { prefix c; container c; }');
  Yang.parse('module covering { import covered { prefix c; } augment /c:c { leaf a { type uint8; } } }');
  assert.throws(() => base({ 'covered:c': { 'covering:a': 300 } }), YangError);
});

test('eval adds its model to a store', () => {
  const store = new Store();
  Yang('module m { leaf a { type uint8; } }').eval({ 'm:a': 4 }, store);
  assert.equal(store.get('/m:a'), 4);
});

test("a registry's store keeps its modules, and follows their edits", () => {
  const registry = new Registry({ strict: true });
  const first = registry.parse('module a { namespace urn:a; prefix a; container c; }');
  const store = registry.eval({});
  registry.parse('module b { namespace urn:b; prefix b; leaf l { type int8; } }');
  first.locate('/c').extends('leaf n { type int8; }');
  store.merge({ 'a:c': { n: 1 } });
  assert.throws(() => store.merge({ 'b:l': 1 }), YangError);
  assert.deepEqual(JSON.parse(store.encode({ format: 'json' })), { 'a:c': { n: 1 } });
  assert.deepEqual(registry.check({ 'b:l': 1 }), []);
});

test('a Typedef converts and refuses', () => {
  const construct = (value, ctx) => {
    if (value % 2 !== 0) throw ctx.error('it is odd');
    return Number(value);
  };
  Yang.use(new Typedef('even', { construct }));
  const schema = Yang('leaf a { type even; }');
  assert.equal(schema({ a: '4' }).a, 4);
  assert.throws(() => schema({ a: 3 }), YangError);
});

test('an Extension resolves once, then transforms and judges data', () => {
  let resolved = 0;
  Yang.use(
    new Extension('scaled-by', {
      argument: 'value',
      resolve() {
        resolved++;
        this.tag = Number(this.tag);
      },
      transform(data) {
        return data * this.tag;
      },
      predicate: (data) => assert.ok(data < 100, 'too much'),
    }),
  );
  const schema = Yang('leaf a { type uint8; scaled-by 10; }').extends('units x;');
  assert.equal(schema({ a: 4 }).a, 40);
  assert.throws(() => schema({ a: 11 }), /too much/);
  assert.equal(resolved, 1);
});

test("a module's extension takes a binding", () => {
  const module = Yang('module m { prefix m; extension loud; leaf a { type string; m:loud; } }');
  module.bind({ 'extension(loud)': { transform: (text) => text?.toUpperCase() } });
  assert.equal(module({ 'm:a': 'hey' })['m:a'], 'HEY');
});

test('override changes one node', () => {
  const schema = Yang('container c { leaf a { type string; } leaf b { type string; } }');
  schema.locate('a').override((source) => ({
    transform(data, ...rest) {
      return source.transform.call(this, data.trim(), ...rest);
    },
  }));
  assert.deepEqual(plain(schema({ c: { a: ' x ', b: ' y ' } })), { c: { a: 'x', b: ' y ' } });
});
