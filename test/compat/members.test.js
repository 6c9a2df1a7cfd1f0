const assert = require('node:assert/strict');
const { test } = require('node:test');
// Ours comes first, so that it keeps the hook on `require`.
const Yang = require('yang-ts');
const theirs = require('yang-js/lib');
const { moduleOf } = require('./support');

function membersOf(object) {
  const isEnd = object === null || object === Object.prototype || object === Function.prototype;
  return isEnd ? [] : [...Object.getOwnPropertyNames(object), ...membersOf(Object.getPrototypeOf(object))];
}

const missingFrom = (ours, original) => [...new Set(membersOf(original))].filter((name) => !(name in ours)).sort();

// The migration page names these as the internals of yang-js that are left out.
for (const [name, missing] of Object.entries({
  Yang: ['update'],
  Extension: ['update'],
  Typedef: ['update'],
  Property: [],
  Method: [],
  Container: ['_get', 'add'],
  Notification: ['_get', 'add'],
  Model: ['_get', 'add'],
  List: ['_get', '_key', 'add'],
  Store: ['_get'],
})) {
  test(`${name} has the members that it has in yang-js, but for its internals`, () => {
    const withoutLogger = (names) => names.filter((member) => member !== 'logger');
    assert.deepEqual(withoutLogger(missingFrom(Yang[name], theirs[name])), []);
    assert.deepEqual(withoutLogger(missingFrom(Yang[name].prototype, theirs[name].prototype)), missing);
  });
}

test('a context has the members that it has in yang-js', () => {
  assert.deepEqual(missingFrom(Yang.Context.prototype, theirs.Context), []);
});

test('a path has the members of its own class in yang-js, but for those that evaluate or build one step', () => {
  const missing = Object.getOwnPropertyNames(theirs.XPath.prototype).filter((name) => !(name in Yang.XPath.prototype));
  assert.deepEqual(missing.sort(), ['logger', 'match', 'merge', 'process']);
});

test('a top node wins over a member that exists only for yang-js', async () => {
  const body = 'container state { leaf a { type uint8; } } leaf update { type string; } leaf lock { type string; }';
  const model = Yang(moduleOf(body))({ state: { a: 1 } });
  model.update = 'soon';
  assert.deepEqual([model.state.a, model.update, model.lock], [1, 'soon', undefined]);
  assert.deepEqual(model.clone().toJSON(), { 'm:state': { a: 1 }, 'm:update': 'soon' });
});

test('bypass skips no check in the strict dialect', () => {
  const model = new Yang.Registry({ strict: true }).parse(moduleOf('leaf a { type uint8; }'))({});
  assert.throws(() => model.in('/m:a').set(300, { bypass: true }), { tag: 'invalid-value' });
  assert.equal(model.strict, true);
});

test('a clone shares no data and no listeners with its original', async () => {
  const model = Yang(moduleOf('list l { key k; leaf k { type string; } anydata free; }'))({ l: [{ k: 'a' }] });
  await model.commit();
  model.l.push({ k: 'b', free: { n: 1 } });
  model.on('update', assert.fail).on('error', (error) => (model.failure = error));
  const clone = model.clone();
  clone.l[1].free.n = 2;
  clone.l.shift();
  assert.deepEqual(model.toJSON(), { 'm:l': [{ k: 'a' }, { k: 'b', free: { n: 1 } }] });
  assert.equal(model.failure, undefined);
  await clone.revert();
  assert.deepEqual(clone.toJSON(), { 'm:l': [{ k: 'a' }] });
});

test('a new node refuses a schema that holds no data at once', () => {
  assert.throws(() => new Yang.Container(Yang('typedef t { type string; }')), Yang.YangError);
  assert.throws(() => new Yang.Property({ schema: { kind: 'nonsense' } }), Yang.YangError);
});
