// A browser has no async scope, so there nothing tells which transaction the code after an `await` is part of.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { ids, initial, MODULE } = require('../../model/dock');
const { gate, tick } = require('../../model/fixture');

const Yang = require('../../../dist/browser.js');

async function open(bindings = {}) {
  const schema = new Yang.Registry().parse(MODULE.replace('container dock', 'rpc add; $&')).bind(bindings);
  const model = await schema({ 'm:dock': initial() }).commit();
  return { model, dock: model['m:dock'] };
}

test("a transaction's ctx nests commits, pushes, transactions and rpcs after an await", async () => {
  const add = (ctx) => tick().then(() => ctx.at('/dock/spare').push({ id: 'r' }));
  const { model, dock } = await open({ '/add': add });
  await model.transaction(async (_model, ctx) => {
    await tick();
    await ctx.commit();
    await ctx.at('/dock/spare').push({ id: 'p' });
    const inner = ctx.transaction(() => {
      dock.spare.push({ id: 'lost' });
      throw new Error('no');
    });
    await assert.rejects(inner, /no/);
    await ctx.at('/add').push();
  });
  assert.deepEqual([ids(dock.spare), model.changed], ['pr', false]);
});

for (const [what, nested] of [
  ['commit', (model) => model.commit()],
  ['push', (model) => model.context.push({})],
  ['transaction', (model) => model.transaction(() => {})],
  ['revert', (model) => model.revert()],
]) {
  test(`a ${what} that waits for the transaction around it fails after a while, and says how to nest`, async (t) => {
    const { model, dock } = await open();
    t.mock.timers.enable({ apis: ['setTimeout'] });
    const outer = model.transaction(async () => {
      dock.right.n = 9;
      await tick();
      const waiting = nested(model);
      t.mock.timers.tick(5000);
      await waiting;
    });
    await assert.rejects(outer, { name: 'YangError', code: 'lock-timeout', hint: /ctx/ });
    dock.left.n = 8;
    await model.commit();
    assert.deepEqual([dock.right.n, model.changed], [2, false]);
  });
}

test('a commit rejects if its write joined a transaction that failed', async () => {
  const { model, dock } = await open();
  const held = gate();
  const failing = model.transaction(() => held.then(() => assert.fail('no')));
  dock.right.n = 9;
  const committing = model.commit();
  held.open();
  await Promise.all([assert.rejects(failing, /no/), assert.rejects(committing, /no/)]);
  assert.equal(dock.right.n, 2);
});
