const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { pulled } = require('./remote');

test('pull, edit and push, with the keys in the home folder', async (t) => {
  const { file, mock, yang, edit } = await pulled(t);
  assert.equal(fs.statSync(file).mode & 0o077, 0);
  edit('r1', 'r2');
  const { status, stdout, stderr } = await yang('push r/config.yaml', { input: 'y\n' });
  assert.equal(stdout, `~ /plant:system/hostname: "r1" -> "r2"\nMade 1 change on 127.0.0.1:${mock.port}.\n`);
  assert.match(stderr, /^Make 1 change on .*\? \[y\/N\] \n$/);
  assert.deepEqual([status, mock.running.get('/system/hostname')], [0, 'r2']);
});
