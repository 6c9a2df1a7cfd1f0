const assert = require('node:assert/strict');
const { test } = require('node:test');
const seeded = require('../support/random');
const { ids, json, openDock } = require('./dock');
const { gate, tick } = require('./fixture');

const outcome = (promise) =>
  promise.then(
    () => 'stored',
    () => 'refused',
  );

test('of any overlapping commits, each resolves exactly if its write was stored', async () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = seeded(seed);
    const { model, dock } = await openDock();
    const pause = async () => {
      for (let left = random.below(4); left > 0; left--) await tick();
    };
    model.persistWith(() => pause().then(() => assert.ok(random.chance(0.7))));
    const outcomes = [];
    for (const id of '01234567') {
      dock.spare.push({ id });
      outcomes.push(outcome(model.commit()));
      await pause();
    }
    const stored = (await Promise.all(outcomes)).flatMap((each, id) => (each === 'stored' ? id : []));
    assert.deepEqual([seed, ids(dock.spare), model.changed], [seed, stored.join(''), false]);
  }
});

test("a failed transaction keeps what others' bindings gave and wrote, and calls none of them again", async () => {
  let calls = 0;
  const bindings = {
    '/dock/spare/n': { set: (ctx, value) => value ?? (ctx.at('/dock/left/n').set(++calls + 50) && calls) },
    '/dock/right': { delete: (ctx) => ctx.at('/dock/left/lid/colour').set(`gone ${++calls}`) },
  };
  const { model, dock } = await openDock({ bindings });
  const held = gate();
  const failing = model.transaction(() => {
    dock.crate[0].n = dock.notes.by.age = 9;
    dock.left.tag.push('lost');
    return held.then(() => assert.fail('no'));
  });
  dock.spare.push({ id: 'p' }, { id: 'q' });
  delete dock.right;
  dock.left.tag.push('z');
  dock.notes.by.name = 'lee';
  held.open();
  await assert.rejects(failing, /no/);
  assert.deepEqual(
    [calls, json(dock.spare), dock.crate[0].n],
    [
      3,
      [
        { id: 'p', n: 1 },
        { id: 'q', n: 2 },
      ],
      1,
    ],
  );
  assert.deepEqual(json([dock.left, dock.notes.by]), [
    { n: 52, tag: ['x', 'y', 'z'], lid: { colour: 'gone 3' } },
    { name: 'lee' },
  ]);
});

test('lockTimeout bounds the wait for a transaction, and the queue goes on', async () => {
  const { model } = await openDock();
  const held = gate();
  const first = model.transaction(() => held);
  const last = model.transaction(() => 'last');
  await assert.rejects(model.transaction(assert.fail, { lockTimeout: 5 }), { code: 'lock-timeout' });
  await assert.rejects(model.transaction(assert.fail, { lockTimeout: 'soon' }), { code: 'bad-option' });
  held.open();
  assert.deepEqual(await Promise.all([first, last]), [undefined, 'last']);
});

test('an edit by index keeps to its item when a transaction that had moved it fails, or else fails too', async () => {
  const { model, dock } = await openDock();
  const held = gate();
  const errors = [];
  model.on('error', ({ path }) => errors.push(path));
  const failing = model.transaction(() => {
    dock.left.tag.unshift('lost');
    dock.notes.log.shift();
    return held.then(() => assert.fail('no'));
  });
  dock.left.tag.splice(dock.left.tag.indexOf('x'), 1);
  dock.notes.log[0].isDone = true;
  dock.notes.log.splice(0, 1);
  held.open();
  await assert.rejects(failing, /no/);
  assert.deepEqual(json([dock.left.tag, dock.notes.log]), [['y'], [{ at: 1 }, { at: 2, isDone: true }]]);
  assert.deepEqual(errors, ['/m:dock/notes']);
});
