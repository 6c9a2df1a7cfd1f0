const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { merge, scratch } = require('./storage-support');

test('a copy of a new store without its log is refused each time', async (t) => {
  const { file, open } = scratch(t);
  await merge(await open(), { note: 'only in the log' });
  fs.copyFileSync(file, `${file}.copy`);
  for (let round = 0; round < 2; round++)
    await assert.rejects(open({ store: `${file}.copy` }), /made without .*copy-wal.*yang store backup/);
});

test('the write-ahead log stays bounded while two servers write', async (t) => {
  const { file, open, lines } = scratch(t);
  const servers = [await open(), await open()];
  const writeAll = async (server) => {
    for (let count = 0; count < 2500; count++) await merge(server, { note: `${count}`.padEnd(2000) });
  };
  await Promise.all(servers.map(writeAll));
  assert.ok(fs.statSync(`${file}-wal`).size < 16 * 2 ** 20);
  assert.deepEqual(lines, []);
});
