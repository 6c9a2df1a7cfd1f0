const assert = require('node:assert/strict');
const { test } = require('node:test');
const { inspect } = require('node:util');
const Yang = require('yang-ts');
const { BODY, ids, initial, json, MODULE, openDock } = require('./dock');

const { push, splice, unshift } = Array.prototype;

/** Each of these is run on live data and on plain data. */
const AS_ON_PLAIN_DATA = {
  'an entry replaced by a spread of itself': (d) => (d.crate[0] = { ...d.crate[0], n: 9 }),
  'an entry spliced over by a spread of itself': (d) => d.crate.splice(0, 1, { ...d.crate[0], id: 'z' }),
  'a list mapped onto itself': (d) => (d.crate = d.crate.map((entry) => ({ ...entry, n: 0 }))),
  'two containers swapped': (d) => ([d.left, d.right] = [d.right, d.left]),
  'two leaf-lists swapped': (d) => ([d.left.tag, d.crate[0].tag] = [d.crate[0].tag, d.left.tag]),
  'two entries swapped': (d) => ([d.crate[0], d.crate[2]] = [d.crate[2], d.crate[0]]),
  'two values swapped': ({ left: { tag } }) => ([tag[0], tag[1]] = [tag[1], tag[0]]),
  'a container saved, replaced and put back'(d) {
    const saved = d.left;
    d.left = { n: 5 };
    d.left.n++;
    d.left = saved;
    saved.lid.colour = 'green';
  },
  'a leaf-list saved, deleted and put back'(d) {
    const saved = d.left.tag;
    delete d.left.tag;
    d.right.tag = [...saved];
    d.left.tag = saved;
  },
  'a container that was removed with its entry, assigned elsewhere'(d) {
    const { lid } = d.crate[0];
    d.crate.shift();
    d.right.lid = lid;
  },
  'a list emptied and refilled from what was held'(d) {
    d.spare = d.crate;
    const held = d.spare;
    d.spare = [];
    for (const entry of held) if (entry.id !== 'b') d.spare.push(entry);
  },
  'a list emptied and refilled by index'(d) {
    const held = d.left.tag;
    d.left.tag = [];
    for (let i = 0; i < held.length; i++) d.left.tag.push(`${held[i]}!`);
  },
  'a loop that replaces the array which it goes through'(d) {
    d.right.tag = ['p', 'q', 'r', 'kept'];
    for (const tag of d.right.tag) d.right.tag = d.right.tag.filter((each) => each !== tag || each === 'kept');
  },
  'an item of anydata, written after its array was filtered'({ notes }) {
    notes.log.push({ at: 3 });
    const [, second] = notes.log;
    notes.log = notes.log.filter(({ at }) => at > 1);
    second.at = 9;
  },
  'a counter in anydata'({ notes }) {
    for (const name of 'aab') (notes[name] ??= { n: 0 }).n++;
  },
  'an entry moved to the end, and then written'(d) {
    const [entry] = d.crate;
    d.crate.splice(0, 1);
    d.crate.push(entry);
    entry.n = d.crate.indexOf(entry);
  },
  'an insertion sort by index'({ crate }) {
    for (let i = 1; i < crate.length; i++) {
      const entry = crate[i];
      let j = i - 1;
      for (; j >= 0 && crate[j].n < entry.n; j--) crate[j + 1] = crate[j];
      crate[j + 1] = entry;
    }
  },
  'an entry overwritten by the last, which is popped'({ crate }) {
    crate[0] = crate.at(-1);
    crate.pop();
  },
  'the generic unshift of two entries': (d) => unshift.call(d.crate, { id: 'x' }, { id: 'y' }),
  'the generic splice of a leaf-list': (d) => splice.call(d.left.tag, 0, 1),
  'a write through ??= {}': (d) => ((d.right.lid ??= {}).colour = 'grey'),
  'a push through ??= []': (d) => (d.right.tag ??= []).push('t'),
  'a chain of ??='(d) {
    delete d.right;
    ((d.right ??= {}).lid ??= {}).colour = 'grey';
  },
  'the object of a ??=, held and used'(d) {
    delete d.right;
    const box = (d.right ??= {});
    Object.assign(box, { n: 1, tag: ['a'], lid: { colour: 'tan' } });
    d.right.n++;
    delete box.tag;
    d.left = { ...box };
  },
  'the array of a ??=, held and used'(d) {
    const tag = (d.right.tag ??= []);
    tag.push('a', 'b', 'c');
    tag[0] = 'z';
    tag[tag.length] = 'd';
    d.right.tag.push('e');
    d.left.tag = tag.slice(1);
    tag.length = 2;
  },
  'anydata edited in place'({ notes }) {
    const [, second] = notes.log;
    notes.log.shift();
    second.at = 7;
    (notes.more ??= {}).deep = true;
    delete notes.by.name;
  },
};

for (const strict of [false, true]) {
  for (const [what, program] of Object.entries(AS_ON_PLAIN_DATA)) {
    test(`${what} gives what it gives on plain data, and is undone (strict: ${strict})`, async () => {
      const { model, dock } = await openDock({ strict });
      const plain = Object.defineProperty(initial(), 'spare', { value: [], writable: true });
      program(plain);
      program(dock);
      assert.deepEqual(json(dock), { ...plain, ...(plain.spare.length > 0 && { spare: plain.spare }) });
      await model.revert();
      assert.deepEqual(json(dock), initial());
    });
  }
}

test('a merge reads all that it is given before it changes anything', async () => {
  const { dock } = await openDock();
  dock.merge({ left: { n: 7, lid: dock.crate[0].lid }, crate: [{ id: 'a', lid: dock.left.lid }], right: dock.left });
  assert.deepEqual([dock.left.lid.colour, dock.crate[0].lid.colour, json(dock.right)], ['blue', 'red', initial().left]);
});

test('a held object follows its place, keeps its content without one, and refuses a write then', async () => {
  const { model, dock } = await openDock();
  const { left } = dock;
  dock.left = { n: 5 };
  left.n++;
  assert.equal(dock.left.n, 6);
  delete dock.left;
  assert.deepEqual(
    [{ ...left }, json(left), left.snapshot(), inspect(left)],
    [{ n: 6 }, { n: 6 }, { n: 6 }, '{ n: 6 }'],
  );
  assert.throws(() => (left.n = 7), { name: 'YangError', code: 'not-stored', path: '/m:dock/left' });
  assert.equal(dock.left, undefined);
  await model.revert();
  assert.deepEqual(json(left), initial().left);
});

for (const [how, replace] of [
  ['its own set', (left) => left.set({ n: 5 })],
  ['a revert of it', (left) => left.revert()],
  ['a change of schema', (left) => left._.schema.extends('leaf more { type uint8; }')],
]) {
  test(`after ${how}, a held object is assigned as what it shows`, async () => {
    const { dock } = await openDock();
    const { left } = dock;
    dock.right.n = left.n = 4;
    await replace(left);
    dock.left.n = 8;
    dock.right = left;
    assert.deepEqual(json(dock.right), json(dock.left));
  });
}

test('an entry assigned by its key can be saved and put back', async () => {
  const { crate } = (await openDock()).dock;
  const saved = crate['key(a)'];
  crate['key(a)'] = { id: 'a' };
  crate['key(a)'] = saved;
  assert.deepEqual(json(crate), initial().crate);
});

test('a template is copied, even by ??=', async () => {
  const { dock } = await openDock();
  const [template, empty] = [{ colour: 'tan' }, {}];
  dock.right.lid ??= template;
  dock.left.lid = empty;
  template.colour = empty.colour = 'pink';
  assert.deepEqual([dock.right.lid.colour, dock.left.lid.colour], ['tan', undefined]);
});

test('a write through ??= is checked', async () => {
  const { dock } = await openDock({ strict: true });
  assert.throws(() => ((dock.right.lid ??= {}).color = 'grey'), { code: 'unknown-member' });
  assert.throws(() => (dock.right.tag ??= []).push(7), { code: 'invalid-value' });
});

test('an entry that is left at two indexes shows there, blocks other edits of the list, and fails the commit', async () => {
  const { model, dock } = await openDock();
  dock.crate[0] = dock.crate[1];
  assert.deepEqual([ids(dock.crate), ids(json(dock).crate)], ['bbc', 'bbc']);
  assert.throws(() => dock.crate.create({ id: 'd' }), { code: 'duplicate-key' });
  assert.throws(() => dock.crate.push({ id: 'd' }), { code: 'duplicate-key' });
  await assert.rejects(model.commit(), { code: 'duplicate-key', path: '/m:dock/crate' });
  assert.deepEqual(json(dock), initial());
});

for (const [what, code, program] of [
  ['a bad entry, by generic code', 'invalid-value', (d) => unshift.call(d.crate, { id: 'x', n: 300 })],
  ['a repeat, by generic code', 'duplicate-value', (d) => push.call(d.left.tag, d.left.tag[0])],
  ['a repeat by index', 'duplicate-value', (d) => (d.left.tag[0] = 'y')],
  ['a gap', 'refused', (d) => (d.crate[5] = { id: 'x' })],
  ['a length below zero', 'refused', (d) => (d.crate.length = -1)],
  ['too few entries', 'too-few-elements', (d) => (d.crate.length = 0)],
  ['freezing', 'refused', (d) => Object.freeze(d.left)],
  ['an accessor', 'refused', (d) => Object.defineProperty(d.left, 'n', { get: () => 1 })],
  ['anydata that YANG could not model', 'wrong-form', (d) => d.notes.log.push('text')],
  ['a name that anydata cannot have', 'wrong-form', (d) => (d.notes.by['two words'] = 1)],
  [
    'anydata that contains itself',
    'invalid-value',
    (d) => {
      const loop = {};
      d.notes.by.loop = Object.assign(loop, { loop });
    },
  ],
]) {
  test(`${what} is refused, and changes nothing`, async () => {
    const { model, dock } = await openDock({ strict: true });
    assert.throws(() => program(dock), { name: 'YangError', code });
    assert.deepEqual([json(dock), model.changed], [initial(), false]);
  });
}

test('a swap is one write, which deletes no entry', async () => {
  const heard = [];
  const { dock } = await openDock({ bindings: { '/dock/crate': { delete: (ctx) => heard.push(ctx.data.id) } } });
  const { crate } = dock.on('update', ({ name }) => heard.push(name)).data;
  [crate[0], crate[1]] = [crate[1], crate[0]];
  splice.call(crate, 0, 1);
  assert.deepEqual([heard, ids(crate)], [['crate', 'b', 'crate'], 'ac']);
});

test('an edit in anydata is stored, heard and seen by the setter, as any write is', async () => {
  const stamp = { set: (_ctx, value) => value && { ...value, edits: (value.edits ?? 0) + 1 } };
  const { model, dock } = await openDock({ bindings: { '/dock/notes': stamp } });
  const heard = [];
  model.on('update', (_node, old) => heard.push(old.by.name));
  model.persistWith((patch) => heard.push(patch['ietf-yang-patch:yang-patch'].edit[0].target));
  dock.notes.by.name = 'lee';
  await model.commit();
  assert.deepEqual([heard, dock.notes.edits], [['kim', '/m:dock/notes'], 2]);
});

test('bits, and a member that the schema lacks, can be edited in place and reverted', async () => {
  const { model, dock } = await openDock();
  Object.assign(dock, { flags: ['c'], extra: { list: [1] } });
  const before = dock.snapshot();
  dock.flags.push('a');
  dock.extra.list.push(2);
  assert.throws(() => dock.flags.push('z'), { code: 'invalid-value' });
  assert.deepEqual(
    [json(dock.flags), dock.toJSON().extra, before.extra],
    [['a', 'c'], { list: [1, 2] }, { list: [1] }],
  );
  await model.revert();
  assert.deepEqual(json(dock), initial());
});

test('marks are kept on the object, and are not data', async () => {
  const { model, dock } = await openDock({ strict: true });
  const symbol = Symbol();
  for (const object of [dock, dock.crate, dock.notes]) {
    Object.defineProperty(object, 'hidden', { value: 1 });
    Object.assign(object, { __v_skip: true, $$hashKey: 'k', [symbol]: 2 });
    assert.deepEqual([object.hidden, object.__v_skip, object.$$hashKey, object[symbol]], [1, true, 'k', 2]);
  }
  assert.deepEqual([{ ...dock }, model.changed], [initial(), false]);
});

test('an object that inherits from data keeps its own writes', async () => {
  const { dock } = await openDock();
  const child = Object.assign(Object.create(dock.left), { n: 9 });
  assert.deepEqual([child.n, child.lid.colour, dock.left.n], [9, 'red', 1]);
});

test("a store's top nodes are members like any other, beside what its user puts on it", () => {
  const registry = new Yang.Registry({ strict: true });
  registry.parse(MODULE);
  const store = Object.assign(registry.eval({ 'm:dock': initial() }), { cache: 1 });
  assert.deepEqual(Object.keys(store), ['m:dock', 'cache']);
  for (const name of ['m:dok', 'dock']) assert.throws(() => (store[name] = {}), Yang.YangError);
  assert.throws(() => delete store['m:dock'], { code: 'too-few-elements' });
  return store.transaction(() => {
    delete store['m:dock'];
    assert.deepEqual([store.encode(), Object.keys(store)], ['{}', ['cache']]);
    assert.throws(() => (store['m:dock'] = { left: { n: 300 } }), { code: 'invalid-value' });
    (store['m:dock'] ??= {}).crate = [{ id: 'z' }];
  });
});

test('a top node deleted from the object that it was cast into is deleted from the data', async () => {
  const cast = Yang(
    BODY.slice(BODY.indexOf('container dock')).replaceAll('uses box;', '').replace('min-elements 1;', ''),
  );
  const object = cast({ dock: { flags: 'a' } });
  const node = object.dock._;
  delete object.dock;
  await node.commit();
  assert.equal(node.active, false);
  assert.throws(() => (object.dock = { flags: 'z' }), { code: 'invalid-value' });
});

test('held objects, nodes, listeners and subscribers outlive store.add', async () => {
  const { model, dock } = await openDock();
  const [entry, { by }, node, heard] = [dock.crate[1], dock.notes, model.in('/dock/left/n'), []];
  model.on('update', ({ name }) => heard.push(name));
  entry.on('change', ({ key }) => heard.push(key));
  const store = new Yang.Store().add(model);
  await store.commit();
  const stop = node.subscribe(() => heard.push('told'));
  heard.length = 0;
  entry.n = 7;
  by.name = 'lee';
  node.set(8);
  stop();
  await store.commit();
  assert.deepEqual([store.get('/dock/crate/b/n'), store.get('/dock/left/n')], [7, 8]);
  assert.deepEqual([store['m:dock'] === dock, store.get('/dock/notes').by.name], [true, 'lee']);
  assert.deepEqual(heard, ['n', 'notes', 'told', 'n', 'b']);
});

test('a listener gets the old data however it takes its arguments', async () => {
  const { model, dock } = await openDock();
  const olds = [];
  const spy = (...args) => olds.push(args[1]);
  model
    .on('update', (_node, old = 0) => olds.push(old))
    .on('update', spy)
    .on('update', spy.bind(null));
  dock.right.n = 3;
  assert.deepEqual(olds, [2, 2, 2]);
});

test('an empty object that is only assigned by ??= stays empty, and can be assigned again', async () => {
  const { dock } = await openDock();
  const [none, blank] = [[], {}];
  for (const entry of dock.crate.slice(1)) {
    entry.tag ??= none;
    entry.lid ??= blank;
    entry.tag.push(entry.id);
    entry.lid.colour ??= entry.id;
  }
  assert.deepEqual(json(dock.crate[2]), { id: 'c', n: 3, tag: ['c'], lid: { colour: 'c' } });
  assert.deepEqual([none, { ...blank }], [[], {}]);
});

test('a commit takes what was done to any of many objects of ??=', async () => {
  const { model, dock } = await openDock();
  dock.spare = Array.from({ length: 50 }, (_, id) => ({ id: `${id}` }));
  const lids = dock.spare.map((entry) => (entry.lid ??= {}));
  for (const tag of dock.spare.map((entry) => (entry.tag ??= []))) tag[0] = 'first';
  for (const lid of lids) lid.colour = 'tan';
  await model.commit();
  assert.equal(model.encode().match(/first|tan/g).length, 100);
  for (const lid of lids) delete lid.colour;
  assert.doesNotMatch((await model.commit()).encode(), /tan/);
});

test('an emptied leaf-list shows its defaults, which are neither added to nor taken out', () => {
  const { c } = Yang('container c { leaf-list d { type string; default a; default b; } }')({ c: { d: ['x'] } });
  c.d.length = 0;
  assert.deepEqual(json(c.d), ['a', 'b']);
  assert.throws(() => c.d.pop(), /defaults/);
  assert.throws(() => splice.call(c.d, 0, 1), /defaults/);
  c.d.push('y');
  assert.deepEqual(json(c.d), ['y']);
});
