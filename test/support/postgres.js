const { execFile, execFileSync } = require('node:child_process');
const fs = require('node:fs');
const net = require('node:net');
const os = require('node:os');
const path = require('node:path');
const { promisify } = require('node:util');

const INSTALLED = '/usr/lib/postgresql';
const PASSWORD = 'open-sesame';

async function freePort() {
  const server = net.createServer();
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Starts a cluster of its own from Debian's binaries, on loopback. `remove` stops it and deletes its files. */
async function startPostgres() {
  const bin = path.join(INSTALLED, fs.readdirSync(INSTALLED).sort((a, b) => b - a)[0], 'bin');
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'yang-postgres-'));
  const [data, secret] = ['data', 'password'].map((name) => path.join(folder, name));
  fs.writeFileSync(secret, PASSWORD);
  // PostgreSQL refuses to run as root.
  const idOf = (flag) => Number(execFileSync('id', [flag, 'postgres']));
  const user = process.getuid() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : {};
  if (user.uid) for (const file of [folder, secret]) fs.chownSync(file, user.uid, user.gid);
  const run = (tool, ...args) =>
    promisify(execFile)(path.join(bin, tool), ['-D', data, ...args], { cwd: folder, ...user });
  const port = await freePort();
  const settings = `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories=`;
  const start = () => run('pg_ctl', '-w', '-l', path.join(folder, 'log'), '-o', settings, 'start');
  const stop = (mode = 'immediate') => run('pg_ctl', '-w', '-m', mode, 'stop');
  await run('initdb', '-U', 'yang', '-A', 'password', `--pwfile=${secret}`, '-E', 'UTF8', '--locale=C', '--no-sync');
  await start();
  const urlOf = (name) => `postgres://yang:${PASSWORD}@127.0.0.1:${port}/${name}`;
  let count = 0;

  async function query(url, text) {
    const client = new (require('pg').Client)(url);
    await client.connect();
    return (await client.query(text).finally(() => client.end())).rows;
  }

  return {
    port,
    /** The cluster's folder, and the `uid` and `gid` that own it. */
    data,
    user,
    start,
    stop,
    query,
    /** The URL of a new, empty database. */
    async database(options = '') {
      const name = `test${++count}`;
      await query(urlOf('postgres'), `CREATE DATABASE ${name} ${options}`);
      return urlOf(name);
    },
    async remove() {
      if (fs.existsSync(path.join(data, 'postmaster.pid'))) await stop();
      fs.rmSync(folder, { recursive: true });
    },
  };
}

module.exports = { freePort, PASSWORD, startPostgres };
