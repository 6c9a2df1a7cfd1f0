const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { createServer } = require('yang-ts/server');
const { folderWith } = require('../support/files');
const { IMPORT_MOUNT, mountingRegistryOf } = require('../support/mounts');

const boxOf = (strict) =>
  mountingRegistryOf({ box: `${IMPORT_MOUNT} container root { mnt:mount-point m; }` }, { strict });

for (const strict of [true, false]) {
  test(`a store with access rules asks for the option nacm, with strict ${strict}`, async (t) => {
    const store = path.join(folderWith(t, {}), 'yang.db');
    const data = { 'ietf-netconf-acm:nacm': { 'read-default': 'deny' } };
    await (await createServer({ registry: boxOf(strict), store, data, nacm: true, token: 'secret' })).close();
    await assert.rejects(createServer({ registry: boxOf(strict), store }), /access rules, which need --nacm/);
  });

  test(`a store with mounted data asks for its mounts, with strict ${strict}`, async (t) => {
    const store = path.join(folderWith(t, {}), 'yang.db');
    const registry = boxOf(strict);
    registry.mount('box:m', mountingRegistryOf({ inner: 'leaf x { type int8; }' }));
    await (await createServer({ registry, store, data: { 'box:root': { 'inner:x': 1 } } })).close();
    await assert.rejects(createServer({ registry: boxOf(strict), store }), /mounted data, which needs -x FILE/);
  });
}
