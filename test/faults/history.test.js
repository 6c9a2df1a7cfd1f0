const assert = require('node:assert/strict');
const { test } = require('node:test');
const { History } = require('./history');

const holding = (id) => `${id} ${id}${' w0'.repeat(14)}`;

/** A sound history, in which w2 is rolled back, and w3 takes its version. */
function sound() {
  const history = new History();
  const rows = [
    { serial: 1, version: 2, id: 'w1', made: 100 },
    { serial: 2, version: 3, id: 'w2', made: 200, lost: 300 },
    { serial: 3, version: 3, id: 'w3', made: 5000 },
  ];
  for (const { id, made } of rows)
    history.writes.set(id, { id, cell: 0, behaviour: 'quick', status: 204, tag: id, end: made + 5 });
  const read = (id, start, tag = id) => history.reads.push({ state: holding(id), tag, start, end: start + 10 });
  read('w2', 250);
  read('w1', 400);
  return { history, rows, read, write: history.writes.get('w3'), finals: new Map([['a', holding('w3')]]) };
}

for (const [what, spoil, message] of [
  ['nothing wrong', () => {}, /^$/],
  ['a lost write', ({ rows }) => rows.pop(), /w3 was never durable/],
  ['a refused write that was stored', ({ write }) => Object.assign(write, { status: 503 }), /w3 was stored/],
  ['a stale If-Match', ({ write }) => Object.assign(write, { basis: { state: holding('w2') } }), /overwrote/],
  ['a read ahead of its commit', ({ read }) => read('w3', 4000), /not durable/],
  ['a stale read', ({ read }) => read('w1', 6000), /after w3 was acknowledged/],
  ['a read of lost data', ({ read }) => read('w2', 3000), /after its rollback/],
  ['an ETag that comes round', ({ read }) => read('w3', 6000, 'w2'), /two states/],
  ['a replica that differs', ({ finals }) => finals.set('b', holding('w2')), /At the end b/],
]) {
  test(`the fault test judges a history with ${what}`, () => {
    const run = sound();
    spoil(run);
    run.history.check(run.rows, run.finals);
    assert.match(run.history.violations.join('\n'), message);
  });
}
