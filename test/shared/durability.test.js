const assert = require('node:assert/strict');
const { test } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { startPostgres } = require('../support/postgres');
const { processes } = require('../support/serve');

const ROUNDS = 20;
const WRITERS = 4;
const LIST = 'key id; leaf id { type string; } leaf padding { type string; }';
const BODY = `container c { list debit { ${LIST} } list credit { ${LIST} } }`;
const TARGET = '/restconf/data/m:c';
/** Spreads a write over several pages of the database. */
const PADDING = 'x'.repeat(4000);

async function survivesKills(t, store) {
  const { serve } = processes(t, BODY);
  const acknowledged = [];
  let server = await serve(store);
  const first = await server.request('PUT', TARGET, { 'm:c': { debit: [{ id: '' }], credit: [{ id: '' }] } });
  assert.ok(first.status < 300, first.text);
  for (let round = 0; round < ROUNDS; round++) {
    const { promise: isWriting, resolve } = withResolvers();
    const write = async (_, writer) => {
      for (let count = 0; count < 1000; count++) {
        const entries = [{ id: `${round}-${writer}-${count}`, padding: PADDING }];
        const data = { 'm:c': { debit: entries, credit: entries } };
        const reply = await server.request('PATCH', TARGET, data).catch(() => undefined);
        if (!reply) return;
        assert.equal(reply.status, 204, reply.text);
        acknowledged.push(entries[0].id);
        if (count === 2) resolve();
      }
    };
    const writers = Promise.all(Array.from({ length: WRITERS }, write));
    await Promise.race([isWriting, writers]);
    await sleep((round * 37) % 100);
    await server.kill();
    await writers;

    server = await serve(store);
    const { debit, credit } = (await server.request('GET', TARGET)).json['m:c'];
    assert.deepEqual(debit, credit, 'A write is there in part.');
    const stored = new Set(debit.flatMap(({ id, padding }) => (padding === PADDING ? id : [])));
    assert.deepEqual(
      acknowledged.filter((id) => !stored.has(id)),
      [],
    );
  }
  assert.ok(acknowledged.length >= 3 * ROUNDS);
  t.diagnostic(`${acknowledged.length} writes were acknowledged.`);
}

function withResolvers() {
  let resolve;
  return { promise: new Promise((given) => (resolve = given)), resolve };
}

test(
  'kill -9 under concurrent writes loses no acknowledged write, and leaves no partial one',
  { concurrency: 2 },
  (t) =>
    Promise.all([
      t.test('on SQLite', (t) => survivesKills(t, 'test.db')),
      t.test('on PostgreSQL', async (t) => {
        const postgres = await startPostgres();
        t.after(postgres.remove);
        await survivesKills(t, await postgres.database());
      }),
    ]),
);
