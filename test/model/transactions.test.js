const assert = require('node:assert/strict');
const { test } = require('node:test');
const { everywhere, gate, tick } = require('./fixture');

const ids = (data) => data.port.map(({ id }) => id);

/** Starts a transaction that writes, and fails when the returned function is called. */
function doomed(top, write) {
  const held = gate();
  const running = top.transaction(async () => {
    write();
    await held;
    throw new Error('no');
  });
  return () => {
    held.open();
    return assert.rejects(running, /no/);
  };
}

everywhere(test, 'a transaction defers all but type checks, and gives its result', async (open) => {
  const { top, sys, data } = await open();
  const result = await top.transaction(async () => {
    data.low = 50;
    data.port.push({ id: 'c' });
    data.routing = false;
    assert.throws(() => sys.merge({ mtu: 1 }), { appTag: 'mtu' });
    await tick();
    sys.merge({ high: 60, port: [{ id: 'c', speed: 1 }] });
    return 7;
  });
  assert.deepEqual([result, data.low, data.ospf?.area, data.cost, sys.changed], [7, 50, undefined, undefined, false]);
});

everywhere(test, 'a transaction that ends invalid leaves only the earlier pending writes', async (open) => {
  const { top, sys, data } = await open();
  data.name = 'r2';
  await assert.rejects(
    top.transaction(() => sys.merge({ low: 50, ip: 'x' })),
    { appTag: 'must-violation' },
  );
  assert.deepEqual(sys.change, { name: 'r2' });
});

everywhere(test, 'commit, push and transaction inside a transaction join it', async (open) => {
  const { top, sys, data } = await open({ '': { commit: tick } });
  const all = top.transaction(async () => {
    await tick();
    data.name = 'r2';
    await top.commit();
    await sys.context.push({ high: 9 });
    await top.transaction(() => sys.merge({ low: 2 }));
    assert.deepEqual(sys.change, { name: 'r2', low: 2, high: 9 });
    throw new Error('no');
  });
  await assert.rejects(all, /no/);
  assert.deepEqual([data.name, data.low, data.high], ['r1', 1, 5]);
});

for (const [where, run] of [
  ['at the top', (_top, action) => action()],
  ['inside a transaction', (top, action) => top.transaction(action)],
]) {
  everywhere(test, `concurrent pushes and transactions ${where} take turns, and fail alone`, async (open) => {
    const { top, sys, data } = await open();
    const slow = (patch, fails) =>
      top.transaction(async () => {
        sys.merge(patch);
        await tick();
        if (fails) throw new Error('no');
      });
    const results = await run(top, () =>
      Promise.allSettled([
        sys.context.push({ mtu: 1 }),
        sys.context.push({ name: 'r2' }),
        slow({ low: 2 }, true),
        slow({ high: 8 }),
      ]),
    );
    assert.deepEqual(
      results.map(({ status }) => status),
      ['rejected', 'fulfilled', 'rejected', 'fulfilled'],
    );
    assert.deepEqual([data.name, data.low, data.high, sys.changed], ['r2', 1, 8, false]);
  });
}

everywhere(test, 'a transaction waits for one inside it that was not awaited', async (open) => {
  const { top, sys, data } = await open();
  const outer = top.transaction(() => {
    top.transaction(() => tick().then(() => sys.merge({ low: 50 })));
  });
  await assert.rejects(outer, { appTag: 'must-violation' });
  assert.equal(data.low, 1);
});

everywhere(test, 'plain writes by other code survive a transaction that fails', async (open) => {
  const { top, sys, data } = await open();
  let updates = 0;
  const fail = doomed(top, () => sys.merge({ high: 9, name: 'same' }).in('port/b').delete());
  top.on('update', () => updates++);
  data.name = 'same';
  const reused = { id: 'c', speed: 1 };
  sys.in('port').merge(reused);
  reused.id = 'd';
  data.port.push(reused);
  await fail();
  assert.deepEqual([data.name, data.high, ids(data), updates], ['same', 5, ['a', 'b', 'c', 'd'], 2]);
});

everywhere(test, 'reordering by other code neither drops nor revives entries of a failed transaction', async (open) => {
  const { top, sys, data } = await open();
  const fail = doomed(top, () =>
    sys
      .merge({ port: [{ id: 'x', speed: 1 }] })
      .in('port/b')
      .delete(),
  );
  data.port.unshift({ id: 'c', speed: 1 });
  await fail();
  assert.deepEqual(ids(data), ['c', 'a', 'b']);
});

everywhere(test, 'plain writes by other code survive an inner transaction that fails', async (open) => {
  const { top, sys, data } = await open();
  const held = gate();
  const running = top.transaction(() =>
    top.transaction(() => held.then(() => sys.merge({ mtu: 1 }))).catch(() => sys.merge({ high: 6 })),
  );
  data.name = 'r2';
  held.open();
  await running;
  assert.deepEqual([data.name, data.high], ['r2', 6]);
});

everywhere(test, 'a commit fails if its write relied on a transaction that failed', async (open) => {
  const { top, sys, data } = await open();
  const errors = [];
  top.on('error', (error) => errors.push(error.appTag));
  const fail = doomed(top, () => data.port.push({ id: 'c', speed: 1 }));
  data.uplink = 'c';
  await Promise.all([assert.rejects(top.commit(), { appTag: 'instance-required' }), fail()]);
  assert.deepEqual([errors, data.uplink, sys.changed], [['instance-required'], 'a', false]);
});

everywhere(test, 'a waiting commit fails if an earlier one reverted its writes', async (open) => {
  const { top, data } = await open();
  const fail = doomed(top, () => {});
  data.high = 0;
  const first = top.commit();
  data.name = 'r2';
  const second = top.commit();
  await Promise.all([fail(), assert.rejects(first), assert.rejects(second)]);
  assert.equal(data.name, 'r1');
});

everywhere(test, 'a revert inside a transaction is undone with it', async (open) => {
  const { top, sys, data } = await open();
  data.name = 'r2';
  const fail = doomed(top, () => {
    top.revert();
    assert.equal(data.name, 'r1');
    data.high = 9;
  });
  await fail();
  assert.deepEqual(sys.change, { name: 'r2' });
});

everywhere(test, 'a rollback cannot cut a transaction in two', async (open) => {
  const { top, sys, data } = await open();
  if (!top.rollback) return;
  data.name = 'r2';
  const fail = doomed(top, () => {
    data.high = 9;
    assert.equal(top.rollback().get('/net:sys/high'), 5);
    data.low = 2;
  });
  assert.throws(() => top.rollback(), { code: 'in-use' });
  await fail();
  assert.deepEqual(sys.change, { name: 'r2' });
});

everywhere(test, 'what others write during commit bindings neither fails that commit nor joins it', async (open) => {
  const held = gate();
  const { top, sys, data } = await open({ '/name': { commit: (ctx) => held.then(() => ctx.at('../mtu').set(900)) } });
  const heard = [];
  sys.on('commit', (nodes) => heard.push(...nodes.map(({ name }) => name)));
  data.name = 'r2';
  const committing = top.commit();
  data.high = 0;
  held.open();
  await committing;
  assert.deepEqual([heard, sys.change, sys.prior.mtu], [['name', 'mtu'], { high: 0 }, 900]);
  await assert.rejects(top.commit(), { appTag: 'must-violation' });
  assert.deepEqual([data.name, data.high], ['r2', 5]);
});

everywhere(test, 'any mix of writers leaves exactly the transactions that succeeded', async (open) => {
  let seed = 7;
  const random = (below) => {
    seed = (seed * 48271) % 2147483647;
    return seed % below;
  };
  const pause = async () => {
    for (let left = random(6); left > 0; left--) await (random(4) ? null : tick());
  };
  const flaky = () => pause().then(() => assert.notEqual(random(5), 0));
  const { top, sys, data } = await open({ '/mtu': { commit: flaky } });
  const add = async (depth) => {
    const attempt = top.transaction(async () => {
      data.mtu++;
      const inner = await Promise.all(Array.from({ length: depth < 2 ? random(3) : 0 }, () => add(depth + 1)));
      await flaky();
      return inner.reduce((sum, count) => sum + count, 1);
    });
    return attempt.catch(() => 0);
  };
  const rename = async () => {
    for (let count = 1; count <= 200; count++) {
      data.name = `r${count}`;
      await pause();
      assert.equal(data.name, `r${count}`);
    }
  };
  const [, ...counts] = await Promise.all([rename(), ...Array.from({ length: 60 }, () => add(0))]);
  assert.deepEqual([sys.prior.mtu, sys.in('mtu').changed], [counts.reduce((sum, count) => sum + count, 1500), false]);
});
