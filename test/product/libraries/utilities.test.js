const assert = require('node:assert/strict');
const { test } = require('node:test');
const { produce } = require('immer');
const _ = require('lodash');
const { initial, json, openDock } = require('../../model/dock');

for (const [name, use] of Object.entries({
  remove: (d) => _.remove(d.crate, ({ n }) => n < 3),
  'pull of entries': (d) => _.pull(d.crate, d.crate[0], d.crate[1]),
  'pull of values': (d) => _.pull(d.left.tag, 'x'),
  pullAt: (d) => _.pullAt(d.crate, [0, 2]),
  pullAllBy: (d) => _.pullAllBy(d.notes.log, [{ at: 1 }], 'at'),
  reverse: (d) => _.reverse(d.crate),
  set: (d) => _.set(d, 'right.lid.colour', 'tan') && _.set(d, 'notes.to.names[0]', 'lee'),
  unset: (d) => _.unset(d, 'crate[0].lid'),
  merge: (d) => _.merge(d, { left: { lid: { colour: 'tan' } }, right: { tag: ['t'] }, crate: [{ n: 7 }] }),
  defaultsDeep: (d) => _.defaultsDeep(d.right, d.left),
  orderBy: (d) => (d.crate = _.orderBy(d.crate, 'n', 'desc')),
  cloneDeep: (d) => _.set(_.cloneDeep(d), 'left.n', 9),
  isEqual: (d) => [_.isEqual(d, initial()), _.isPlainObject(d), _.isEmpty(d.left)],
})) {
  test(`lodash's ${name} does to live data what it does to plain data`, async () => {
    const [{ model, dock }, plain] = [await openDock({ strict: true }), initial()];
    assert.deepEqual(json(use(dock)), use(plain));
    await model.commit();
    assert.deepEqual(dock.toJSON(), plain);
  });
}

test('Immer takes a snapshot, and its result can be assigned', async () => {
  const { dock } = await openDock({ strict: true });
  const before = dock.snapshot();
  dock.set(
    produce(before, (draft) => {
      draft.crate.splice(1, 1);
      draft.left.tag.push('z');
    }),
  );
  assert.deepEqual([dock.crate.length, json(dock.left.tag)], [2, ['x', 'y', 'z']]);
  assert.equal(dock.snapshot().crate[0], before.crate[0]);
});

test('Immer is told to take a snapshot when it would freeze live data', async () => {
  const { dock } = await openDock();
  assert.throws(() => produce(dock, (draft) => void draft.left.n++), { name: 'YangError', hint: /snapshot/ });
  assert.deepEqual(dock.toJSON(), initial());
});
