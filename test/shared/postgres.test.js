const assert = require('node:assert/strict');
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { after, before, test } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { Client } = require('pg');
const { contents, continuesRelease, merge, scratch } = require('../server/storage-support');
const { holdsOutliveNoServer } = require('../support/holds');
const { freePort, PASSWORD, startPostgres } = require('../support/postgres');

const PGBOUNCER = '/usr/sbin/pgbouncer';

let postgres;
before(async () => {
  postgres = await startPostgres();
});
after(() => postgres.remove());

const nameIn = (url) => new URL(url).pathname.slice(1);
const OTHERS = 'FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()';

async function session(t, url) {
  const client = new Client(url);
  await client.connect();
  t.after(() => client.end());
  return client;
}

test('servers go on from a store that the last release wrote', async (t) => {
  const url = await postgres.database();
  await continuesRelease(scratch(t, url), (script) => postgres.query(url, script));
});

test('keywords name a database as a URL does', async (t) => {
  const url = await postgres.database();
  const password = String.raw`it's a \ & 100% "secret"`;
  await postgres.query(url, `CREATE ROLE odd LOGIN SUPERUSER PASSWORD $$${password}$$`);
  const quoted = `'${password.replace(/['\\]/g, '\\$&')}'`;
  const { open } = scratch(
    t,
    ` host=127.0.0.1 port = ${postgres.port} dbname=${nameIn(url)} user=odd password=${quoted}`,
  );
  const datastore = await open();
  assert.equal(datastore.location, `postgres://127.0.0.1:${postgres.port}/${nameIn(url)}`);
  await merge(datastore, { note: 'n' });
  assert.deepEqual(await contents(await open({ store: url })), { 'm:c': { note: 'n' } });
});

for (const encoding of ['LATIN1', 'SQL_ASCII']) {
  test(`a database in ${encoding} is refused`, async (t) => {
    const url = await postgres.database(`ENCODING '${encoding}' TEMPLATE template0`);
    await assert.rejects(scratch(t, url).open(), new RegExp(`the encoding ${encoding}. Expected UTF8`));
    assert.deepEqual(await postgres.query(url, `SELECT FROM pg_class WHERE relname = 'yang_store'`), []);
  });
}

test('backends do not pile up behind a table that is locked', async (t) => {
  const url = await postgres.database();
  const datastore = await scratch(t, url).open();
  const holder = await session(t, url);
  await holder.query('BEGIN; LOCK yang_store');
  await sleep(8000);
  const waiting = await postgres.query(url, `SELECT pid ${OTHERS} AND wait_event_type = 'Lock'`);
  assert.ok(waiting.length <= 1, `${waiting.length} backends wait.`);
  assert.equal(await datastore.isHealthy(), false);
  await holder.query('COMMIT');
  await sleep(1000);
  assert.equal(await datastore.isHealthy(), true);
});

test('health is bad while the database is read-only, although nobody has tried to write', async (t) => {
  const url = await postgres.database();
  const datastore = await scratch(t, url).open();
  const operator = await session(t, url);
  await operator.query(`ALTER DATABASE ${nameIn(url)} SET default_transaction_read_only = on`);
  await operator.query(`SELECT pg_terminate_backend(pid, 5000) ${OTHERS}`);
  await sleep(700);
  assert.deepEqual([await datastore.isHealthy(), await datastore.isHealthy()], [false, false]);
  await operator.query(`ALTER DATABASE ${nameIn(url)} RESET default_transaction_read_only`);
  // The connections that are still read-only have to be used up.
  for (let tries = 0; !(await datastore.isHealthy()); tries++) assert.ok(tries < 8);
  await merge(datastore, { note: 'n' });
  assert.equal(datastore.version, 1);
});

test('a notification that is full of quotes reaches another replica as it is', async (t) => {
  const { open } = scratch(t, await postgres.database());
  const body = 'notification said { leaf text { type string; } }';
  const [a, b] = [await open({ body }), await open({ body })];
  const text = String.raw`'); SELECT 1/0; -- \' \\ $1 $& "é`;
  const heard = new Promise((resolve) => b.onNotification((data) => resolve(data.text)));
  await a.write((store) => store.in('/said').send({ text }));
  assert.equal(await heard, text);
});

test('notifications still travel after a restore has made the tables anew', async (t) => {
  const url = await postgres.database();
  const { open } = scratch(t, url);
  const [a, b] = [await open(), await open()];
  await postgres.query(
    url,
    'ALTER TABLE yang_store RENAME TO old; CREATE TABLE yang_store AS TABLE old; DROP TABLE old',
  );
  let isHeard = false;
  b.onNotification(() => (isHeard = true));
  for (let tries = 0; !isHeard; await sleep(100)) {
    assert.ok(tries++ < 50, 'Nothing was heard.');
    await a.write((store) => store.in('/rang').send({}));
  }
});

test('sslmode=prefer takes a server without TLS, and encrypts for one whose certificate is its own', async (t) => {
  const url = await postgres.database();
  const { open } = scratch(t);
  async function encryption(mode) {
    const name = `tls${Math.random()}`;
    const datastore = await open({ store: `${url}?sslmode=${mode}&application_name=${name}` });
    const sql = `SELECT DISTINCT ssl FROM pg_stat_ssl JOIN pg_stat_activity USING (pid) WHERE application_name = '${name}'`;
    const rows = await postgres.query(url, sql);
    await datastore.close();
    return rows.map(({ ssl }) => ssl);
  }
  assert.deepEqual(await encryption('prefer'), [false]);
  await assert.rejects(encryption('verify-full'), /does not support SSL/);

  const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=db -keyout server.key -out server.crt';
  execFileSync('openssl', request.split(' '), { cwd: postgres.data, stdio: 'ignore', ...postgres.user });
  await postgres.query(url, 'ALTER SYSTEM SET ssl = on');
  await postgres.stop('fast');
  await postgres.start();
  assert.deepEqual([await encryption('prefer'), await encryption('allow')], [[true], [false]]);
  await assert.rejects(encryption('verify-full'), /self.signed/);
});

for (const [mode, warnings] of [
  ['transaction', 2],
  ['session', 0],
]) {
  const skip = !fs.existsSync(PGBOUNCER) && 'PgBouncer is not installed.';
  test(`behind PgBouncer in ${mode} mode replicas agree, and ${warnings} of 2 warn`, { skip }, async (t) => {
    const [url, port] = [await postgres.database(), await freePort()];
    const [settings, users] = [`${mode}.ini`, 'users'].map((name) => path.join(postgres.data, '..', name));
    fs.writeFileSync(users, `"yang" "${PASSWORD}"`);
    const lines = ['[databases]', `* = host=127.0.0.1 port=${postgres.port}`, '[pgbouncer]', `pool_mode = ${mode}`];
    lines.push('listen_addr = 127.0.0.1', `listen_port = ${port}`, 'unix_socket_dir =', `auth_file = ${users}`);
    fs.writeFileSync(settings, `${lines.join('\n')}\n`);
    const bouncer = spawn(PGBOUNCER, [settings], postgres.user);
    const store = scratch(t, url.replace(`:${postgres.port}/`, `:${port}/`));
    t.after(() => bouncer.kill('SIGKILL'));
    for (let output = ''; !output.includes('process up'); ) output += await once(bouncer.stderr, 'data');

    const [a, b] = await Promise.all([store.open(), store.open()]);
    await merge(a, { note: 'n' });
    assert.deepEqual([await contents(b), await b.isHealthy()], [{ 'm:c': { note: 'n' } }, true]);
    assert.deepEqual(
      store.lines.map((line) => /PgBouncer in transaction mode/.test(line)),
      Array(warnings).fill(true),
    );
  });
}

test('locks and unconfirmed commits end with a server that is killed', async (t) => {
  await holdsOutliveNoServer(t, await postgres.database());
});
