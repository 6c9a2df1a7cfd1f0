const assert = require('node:assert/strict');
const { test } = require('node:test');
const { setImmediate: nextTurn } = require('node:timers/promises');
const source = require('../support/source');

const { Outbox } = source('server/live/outbox');

function outboxOf(t) {
  t.mock.timers.enable({ apis: ['setInterval'] });
  const seen = { leaving: [], drops: 0 };
  const outbox = new Outbox(
    { write: (_, __, done) => void seen.leaving.push(done), drop: () => seen.drops++ },
    100_000,
  );
  return { outbox, seen };
}

test('a backlog may wait while it moves, and for five seconds when it does not', (t) => {
  const { outbox, seen } = outboxOf(t);
  outbox.send('x'.repeat(5e6));
  for (let count = 0; count < 10; count++) {
    t.mock.timers.tick(4000);
    seen.leaving.shift()();
  }
  t.mock.timers.tick(4000);
  assert.equal(seen.drops, 0);
  t.mock.timers.tick(1000);
  assert.equal(seen.drops, 1);
});

test('a client that reads, but falls ever further behind, is dropped', async (t) => {
  const { outbox, seen } = outboxOf(t);
  let sent = 0;
  for (; seen.drops === 0 && sent < 100; sent++) {
    outbox.send('x'.repeat(150_000));
    seen.leaving.shift()?.();
    await nextTurn();
  }
  assert.ok(sent > 8 && sent < 20, `it was dropped after ${sent} messages`);
});
