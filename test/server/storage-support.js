const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const source = require('../support/source');

// The source of the storage imports the source of the library, and must meet the same classes.
const { Registry } = source('index');
const { openServedStore } = source('server/storage/open');

const BODY = `
  container c {
    list item { key name; leaf name { type string; } leaf size { type uint8; } }
    leaf-list step { type string; ordered-by user; }
    leaf note { type string; }
    leaf count { type uint32; config false; }
  }
  rpc ping;
  notification rang { leaf times { type uint64; } }`;

function registryOf(body = BODY, bind = {}, options = {}) {
  const registry = new Registry(options);
  registry.parse(`module m { yang-version 1.1; namespace "urn:m"; prefix m; ${body} }`).bind(bind);
  return registry;
}

/** A file name, and a function that opens it as a store. All is gone after the test. */
function scratch(t, store) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'yang-store-'));
  const file = path.join(folder, 'test.db');
  const opened = [];
  const lines = [];
  t.after(async () => {
    for (const datastore of opened) await datastore.close();
    fs.rmSync(folder, { recursive: true });
  });
  async function open({ body, bind, registry = registryOf(body, bind), ...options } = {}) {
    const datastore = await openServedStore(registry, {
      store: store ?? file,
      log: (line) => lines.push(line),
      ...options,
    });
    opened.push(datastore);
    return datastore;
  }
  return { file, open, lines };
}

const contents = (datastore) => datastore.read((store) => JSON.parse(store.encode()));
const merge = (datastore, data) => datastore.write((store) => void store.merge({ 'm:c': data }));

/** Gives the tables of the last release to a database, and checks that two servers take them up and go on. */
async function continuesRelease({ open, lines }, execute) {
  await execute(fs.readFileSync(path.join(__dirname, '../fixtures/store/4ba0b56.sql'), 'utf8'));
  const [a, b] = [await open(), await open()];
  const data = { note: 'first', item: [{ name: 'a/b', size: 1 }], step: ['y', 'x'] };
  assert.deepEqual([await contents(a), a.version], [{ 'm:c': data }, 3]);
  await merge(a, { note: 'next' });
  assert.deepEqual([await contents(b), b.commitId, lines], [{ 'm:c': { ...data, note: 'next' } }, a.commitId, []]);
}

module.exports = { BODY, continuesRelease, contents, merge, Registry, scratch };
