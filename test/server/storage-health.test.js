const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const Sqlite = require('better-sqlite3');
const { contents, merge, scratch } = require('./storage-support');

const noteOf = async (datastore) => (await contents(datastore))['m:c']?.note;

test('health is bad from a refused write until one of its size would pass, with no client to try', async (t) => {
  const { file, open, lines } = scratch(t);
  const datastore = await open();
  const other = new Sqlite(file);
  t.after(() => other.close());
  other.exec(`CREATE TRIGGER full BEFORE INSERT ON yang_log WHEN length(new.patch) > 50000
    BEGIN SELECT RAISE(ABORT, 'disk full'); END`);
  assert.equal(await datastore.isHealthy(), true);
  await assert.rejects(merge(datastore, { note: 'x'.repeat(60_000) }), { status: 503 });
  assert.deepEqual([await contents(datastore), await datastore.isHealthy()], [{}, false]);
  assert.equal(await datastore.isHealthy(), false);
  other.exec('DROP TRIGGER full');
  assert.equal(await datastore.isHealthy(), true);
  assert.deepEqual([datastore.version, other.prepare('SELECT * FROM yang_log').all()], [0, []]);
  assert.deepEqual(lines, [`The store ${file} is unavailable: disk full`, `The store ${file} is available again.`]);
});

for (const suffixes of [[''], ['', '-wal', '-shm']]) {
  test(`a store that loses ${suffixes.length} of its files takes no write, and goes on when it is back`, async (t) => {
    const { file, open, lines } = scratch(t);
    const datastore = await open();
    await merge(datastore, { note: 'kept' });
    for (const suffix of suffixes) fs.renameSync(file + suffix, `${file}.away${suffix}`);
    await assert.rejects(merge(datastore, { note: 'lost' }), { status: 503 });
    assert.deepEqual([await datastore.isHealthy(), await noteOf(datastore)], [false, 'kept']);
    assert.equal(fs.existsSync(file), false);
    assert.match(lines[0], /deleted/);
    fs.renameSync(`${file}.away`, file);
    assert.deepEqual([await datastore.isHealthy(), await noteOf(datastore)], [true, 'kept']);
    await merge(datastore, { note: 'new' });
    assert.equal(await noteOf(await open()), 'new');
  });
}

test('health tells of a deleted file before any write does', async (t) => {
  const { file, open } = scratch(t);
  const datastore = await open();
  fs.rmSync(file);
  assert.equal(await datastore.isHealthy(), false);
});

test('a write during which the file is deleted is not acknowledged', async (t) => {
  const { file, open } = scratch(t);
  const datastore = await open({ bind: { '/c/note': { commit: () => fs.rmSync(file, { force: true }) } } });
  await assert.rejects(merge(datastore, { note: 'lost' }), { status: 503 });
});

test('a deleted write-ahead log loses nothing', async (t) => {
  const { file, open } = scratch(t);
  const datastore = await open();
  await merge(datastore, { note: 'before' });
  fs.rmSync(`${file}-wal`);
  await merge(datastore, { step: ['after'] });
  assert.deepEqual(await contents(await open()), { 'm:c': { note: 'before', step: ['after'] } });
});

test('servers take up a file that replaces theirs, and the old log is not applied to it', async (t) => {
  const { file, open, lines } = scratch(t);
  const backup = path.join(path.dirname(file), 'backup.db');
  await (await open({ data: { 'm:c': { note: 'old' } } })).close();
  fs.copyFileSync(file, backup);
  const [a, b] = [await open(), await open()];
  await merge(a, { note: 'lost' });
  assert.equal(await noteOf(b), 'lost');
  fs.renameSync(backup, file);
  await merge(a, { item: [{ name: 'a' }] });
  await merge(b, { step: ['b'] });
  for (const each of [a, b, await open()])
    assert.deepEqual(await contents(each), { 'm:c': { note: 'old', item: [{ name: 'a' }], step: ['b'] } });
  assert.equal(lines.filter((line) => /history .* has changed/.test(line)).length, 2);
});

test('a driver whose SQLite can corrupt a shared log is refused', async (t) => {
  const manifest = require('better-sqlite3/package.json');
  const { version } = manifest;
  t.after(() => Object.assign(manifest, { version }));
  const { open } = scratch(t);
  for (manifest.version of ['9.6.0', '12.7.1']) await assert.rejects(open(), /12\.8 or later.*npm install/s);
  for (manifest.version of ['12.8.0', '12.10.0', '13.0.0']) assert.equal((await open()).version, 0);
});
