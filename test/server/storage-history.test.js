const assert = require('node:assert/strict');
const { test } = require('node:test');
const Sqlite = require('better-sqlite3');
const { contents, continuesRelease, merge, scratch } = require('./storage-support');

const TABLES = ['yang_store', 'yang_snapshot', 'yang_log'];

function execute(file, statements) {
  const database = new Sqlite(file);
  database.exec(`BEGIN; ${statements.join('; ')}; COMMIT`);
  database.close();
}

/** Remembers the tables, and gives a function that puts them back under the servers that have them open. */
function backUp(file) {
  execute(
    file,
    TABLES.map((table) => `CREATE TABLE old_${table} AS SELECT * FROM ${table}`),
  );
  const restoring = TABLES.map((table) => `DELETE FROM ${table}; INSERT INTO ${table} SELECT * FROM old_${table}`);
  return () => execute(file, restoring);
}

for (const [what, notes, message] of [
  ['is behind it', [], /history of the store .* has changed.* version 2 is gone.* at version 1\./],
  ['has reached its version again', ['x'], /version 2 is gone.* at version 2\./],
  ['has passed its version', ['x', 'y'], /version 2 is gone.* at version 3\./],
  ['has folded its version away', [...'abcdefgh'].map((each) => each.repeat(70_000)), /no longer goes back/],
]) {
  test(`a server reloads, and logs that, when a restored store ${what}`, async (t) => {
    const { file, open, lines } = scratch(t);
    const stale = await open({ data: { 'm:c': { note: 'kept' } } });
    const restore = backUp(file);
    await merge(stale, { step: ['lost'] });
    const lost = stale.commitId;
    const heard = [];
    stale.onCommit((_, store) => heard.push(JSON.parse(store.encode())));
    restore();
    const fresh = await open();
    for (const note of notes) await merge(fresh, { note });

    const expected = { 'm:c': { note: notes.at(-1) ?? 'kept' } };
    assert.deepEqual([await contents(stale), heard.at(-1)], [expected, expected]);
    assert.deepEqual([stale.commitId === lost, stale.commitId], [false, fresh.commitId]);
    assert.match(lines.join('\n'), message);
    await merge(stale, { step: ['new'] });
    assert.deepEqual((await contents(fresh))['m:c'].step, ['new']);
  });
}

test('servers go on from a store that the last release wrote', (t) => {
  const store = scratch(t);
  return continuesRelease(store, (script) => execute(store.file, [script]));
});

test('a write is judged by the restored data, although no read came first', async (t) => {
  const { file, open } = scratch(t);
  const stale = await open();
  const restore = backUp(file);
  await merge(stale, { note: 'lost' });
  restore();
  await merge(await open(), { note: 'other' });
  assert.equal(await stale.write((store) => store.get('/c/note')), 'other');
});

test('servers that keep up follow the log from the first data on, across folds and starts', async (t) => {
  const { open, lines } = scratch(t);
  const [writer, reader] = [await open({ data: { 'm:c': { note: 'first' } } }), await open()];
  for (let index = 0; index < 6; index++) {
    await merge(writer, { note: `${index}`.repeat(70_000) });
    await open();
    assert.deepEqual([await contents(reader), reader.commitId], [await contents(writer), writer.commitId]);
  }
  assert.deepEqual(lines, []);
});

test('a server on an empty store takes the data that a later one starts it with', async (t) => {
  const { open, lines } = scratch(t);
  const early = await open();
  await open({ data: { 'm:c': { note: 'first' } } });
  assert.deepEqual([await contents(early), lines], [{ 'm:c': { note: 'first' } }, []]);
});

test('a write knows the state that it left, whatever is committed next', async (t) => {
  const datastore = await scratch(t).open();
  const write = (note) =>
    datastore.write((store) => {
      store.merge({ 'm:c': { note } });
      return datastore.stampAfterWrite();
    });
  const stamps = (await Promise.all(['a', 'a', 'b'].map(write))).map((after) => after());
  assert.deepEqual(
    stamps.map(({ version, commitId }) => [version, commitId === datastore.commitId]),
    [
      [1, false],
      [1, false],
      [2, true],
    ],
  );
});
