const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { after, before, test } = require('node:test');
const { workplace } = require('../cli/run');
const { PASSWORD, startPostgres } = require('../support/postgres');
const { processes } = require('../support/serve');

let postgres;
before(async () => {
  postgres = await startPostgres();
});
after(() => postgres.remove());

const bodyWith = (type) => `list e { key k; leaf k { type ${type}; } }`;
const moduleWith = (type) => `module m { yang-version 1.1; namespace "urn:m"; prefix m; ${bodyWith(type)} }`;

test('PostgreSQL is backed up, restored under two replicas, and migrated', async (t) => {
  const store = await postgres.database();
  const { serve, folder } = processes(t, bodyWith('uint32'));
  const { yang } = workplace(t, { 'new/m.yang': moduleWith('uint64') });
  function run(line) {
    const { status, stdout, stderr } = yang(`store ${line}`, undefined, { YANG_SERVE_STORE: store });
    assert.equal(status, 0, stderr);
    assert.ok(!stdout.includes(PASSWORD));
    return stdout;
  }
  const add = async (server, k) =>
    assert.equal((await server.request('POST', '/restconf/data', { 'm:e': [{ k }] })).status, 201);
  const keys = async (server) => (await server.request('GET', '/restconf/data/m:e')).json['m:e'].map(({ k }) => k);

  const replicas = [await serve(store), await serve(store)];
  await add(replicas[0], 1);
  run('backup one.db');
  await add(replicas[1], 2);
  assert.match(run('import one.db'), /1 removed \(2\)/);
  for (const replica of replicas) assert.deepEqual(await keys(replica), [1]);
  await add(replicas[0], 3);
  assert.deepEqual(JSON.parse(run('export')), { 'm:e': [{ k: 1 }, { k: 3 }] });

  for (const replica of replicas) await replica.kill();
  fs.writeFileSync(path.join(folder, 'm.yang'), moduleWith('uint64'));
  assert.match((await serve(store)).output, /yang store migrate/);
  run('migrate new/m.yang');
  assert.deepEqual(await keys(await serve(store)), ['1', '3']);
});

test('an import makes a store in an empty database, and an export does not', async (t) => {
  const store = await postgres.database();
  const { yang } = workplace(t, { 'm.yang': moduleWith('uint8'), 'e.json': '{"m:e":[{"k":1}]}' });
  const { stderr } = yang(`store export --store ${store}`);
  assert.match(stderr, /There is no store at postgres:/);
  assert.ok(!stderr.includes(PASSWORD));
  assert.equal(yang(`store import --store ${store} m.yang e.json`).status, 0);
  assert.deepEqual(JSON.parse(yang(`store export --store ${store}`).stdout), { 'm:e': [{ k: 1 }] });
});
