const assert = require('node:assert/strict');
const { test } = require('node:test');
const Yang = require('yang-ts');
const { initial, MODULE, openDock } = require('./dock');
const { gate } = require('./fixture');

const isDeeplyFrozen = (value) =>
  typeof value !== 'object' || (Object.isFrozen(value) && Object.values(value).every(isDeeplyFrozen));

test('a snapshot is frozen plain data, and the same object until its node changes', async () => {
  const { model, dock } = await openDock();
  const before = dock.snapshot();
  assert.deepEqual([structuredClone(before), isDeeplyFrozen(before)], [initial(), true]);
  assert.equal(model.snapshot()['m:dock'], before);
  dock.right = { n: 2 };
  assert.throws(() => dock.merge({ right: { n: 3 }, left: { n: 300 } }));
  await model.commit();
  assert.equal(dock.snapshot(), before);
  assert.equal(dock.spare.snapshot(), dock.spare.snapshot());
});

for (const [what, edit, isShared] of [
  ['a leaf of an entry', (d) => d.crate[1].n++, (s) => [s.left, s.notes, s.crate[0], s.crate[2]]],
  [
    'a spread of an entry',
    (d) => (d.crate[0] = { ...d.crate[0], n: 9 }),
    (s) => [s.crate[0].lid, s.crate[0].tag, s.crate[1]],
  ],
  ['a new first entry', (d) => d.crate.unshift({ id: 'z' }), (s) => [s.crate.at(-1), s.crate.at(-3)]],
  [
    'a filtered list',
    (d) => (d.crate = d.crate.filter(({ id }) => id !== 'a')),
    (s) => [s.crate.at(-1), s.crate.at(-2)],
  ],
  ['a shift in anydata', (d) => d.notes.log.shift(), (s) => [s.notes.log.at(-1)]],
  ['a member of anydata', (d) => (d.notes.by.name = 'lee'), (s) => [s.notes.log, s.crate]],
]) {
  test(`after ${what}, a snapshot shares the rest with the one before`, async () => {
    const { dock } = await openDock();
    const before = dock.snapshot();
    edit(dock);
    const after = dock.snapshot();
    assert.deepEqual([before, after, isDeeplyFrozen(after)], [initial(), dock.toJSON(), true]);
    assert.deepEqual(
      isShared(after).map((part, index) => part === isShared(before)[index]),
      isShared(after).map(() => true),
    );
  });
}

test('a default whose condition is elsewhere comes and goes in snapshots, and for subscribers', () => {
  const { c } = Yang(`container c { leaf on { type boolean; }
    list l { key k; leaf k { type uint8; } leaf d { when "../../on = 'true'"; type uint8; default 4; } } }`)({
    c: { l: [{ k: 1 }] },
  });
  const seen = [c.l[0].snapshot()];
  c.l[0].subscribe(() => seen.push(c.l[0].snapshot()));
  c.on = true;
  c.on = false;
  assert.deepEqual(seen, [{ k: 1 }, { k: 1, d: 4 }, { k: 1 }]);
});

test('a snapshot has no values from getters, which could change at any time', () => {
  let ticks = 0;
  const schema = Yang('container c { leaf n { type uint8; } leaf clock { config false; type uint8; } }');
  const { c } = schema.bind({ clock: () => ++ticks })({ c: { n: 1 } });
  assert.deepEqual([c.snapshot(), ticks], [{ n: 1 }, 0]);
});

test("a model's snapshot in a store has its own module's data, and stays as the others change", () => {
  const registry = new Yang.Registry();
  registry.parse(MODULE);
  registry.parse('module other { namespace "urn:o"; prefix o; leaf n { type uint8; } }');
  const store = registry.eval({ 'm:dock': initial() });
  const before = store.access('m').snapshot();
  store['other:n'] = 1;
  assert.deepEqual(before, { 'm:dock': initial() });
  assert.equal(store.access('m').snapshot(), before);
});

const fails = () => assert.fail('no');

for (const [how, undo, bindings] of [
  ['a revert', (model) => model.revert()],
  ['a revert of the node', (model) => model.in('/dock/right').revert()],
  ['a rollback', (model) => model.rollback()],
  [
    'a commit that a binding refuses',
    (model) => model.commit().catch(() => {}),
    { '/dock/right/n': { commit: (ctx) => ctx.data === 9 && fails() } },
  ],
]) {
  test(`subscribers and revert listeners hear of ${how}, unless their node was not changed`, async () => {
    const { model, dock } = await openDock({ bindings });
    const heard = [];
    dock.right.n = 9;
    for (const name of ['left', 'right']) {
      dock[name].subscribe(() => heard.push([name, dock[name].n]));
      model.on('revert', `/dock/${name}/n`, (node) => heard.push(['revert', node.data]));
    }
    await undo(model);
    await model.revert();
    assert.deepEqual(heard, [
      ['right', 2],
      ['revert', 2],
    ]);
  });
}

test('a subscriber hears of a failed transaction once, and never sees the writes of others set aside', async () => {
  const { model, dock } = await openDock();
  const [held, seen] = [gate(), []];
  const failing = model.transaction(() => {
    dock.left.n = 5;
    return held.then(fails);
  });
  dock.right.n = 6;
  model.subscribe(() => seen.push([dock.left.n, dock.right.n]));
  held.open();
  await assert.rejects(failing, /no/);
  assert.deepEqual(seen, [[1, 6]]);
});

test('a subscriber hears suppressed writes and no refused one, may fail or write, and can stop', async () => {
  const { model, dock } = await openDock();
  const heard = [];
  model.on('error', ({ message }) => heard.push(message));
  const stops = [fails, () => heard.push(dock.right.n++)].map((listener) => dock.subscribe(listener));
  stops[0]();
  dock.merge({ left: { n: 3 } }, { suppress: true });
  assert.throws(() => dock.merge({ left: { n: 4 }, right: { n: 300 } }));
  stops[1]();
  dock.in('left/n').subscribe(fails);
  dock.left.n = 5;
  assert.deepEqual(heard, [2, 'no']);
  assert.throws(() => dock.subscribe('text'), { code: 'bad-listener' });
});

test("a subscriber that writes hears of another's answer", async () => {
  const { dock } = await openDock();
  const seen = [];
  dock.subscribe(() => seen.push(dock.right.n) && (dock.crate[0].n = dock.left.n));
  dock.crate[0].subscribe(() => (dock.right.n = dock.crate[0].n));
  dock.left.n = 7;
  assert.deepEqual(seen, [2, 7]);
});
