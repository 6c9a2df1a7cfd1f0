// The faults of the database, and its own record of what was durable.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');

/** The trigger's row is part of each commit, so the table has exactly those that were made, and no fold shortens it. */
const AUDIT = `
  CREATE TABLE audit (serial SERIAL, version INTEGER, id TEXT, made TIMESTAMPTZ, lost TIMESTAMPTZ);
  CREATE FUNCTION audit() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    INSERT INTO audit (version, id, made) VALUES (new.version, substring(new.patch FROM '"(w[0-9]+)"'), clock_timestamp());
    RETURN NULL;
  END $$;
  CREATE TRIGGER audit AFTER INSERT ON yang_log FOR EACH ROW WHEN (new.version > 0) EXECUTE FUNCTION audit()`;

const BACKUP = `BEGIN ISOLATION LEVEL REPEATABLE READ;
  DROP TABLE IF EXISTS old_store, old_snapshot, old_log;
  CREATE TABLE old_store AS TABLE yang_store;
  CREATE TABLE old_snapshot AS TABLE yang_snapshot;
  CREATE TABLE old_log AS TABLE yang_log;
  COMMIT`;

/** The role keeps the trigger from firing. */
const RESTORE = `SET LOCAL session_replication_role = replica;
  DELETE FROM yang_snapshot; INSERT INTO yang_snapshot TABLE old_snapshot;
  DELETE FROM yang_log; INSERT INTO yang_log TABLE old_log;
  UPDATE yang_store SET (version, modified, allowance) = (SELECT version, modified, allowance FROM old_store);
  UPDATE audit SET lost = clock_timestamp() WHERE lost IS NULL AND version > (SELECT version FROM old_store);
  COMMIT`;

function signal(pid, name) {
  try {
    process.kill(pid, name);
  } catch (error) {
    // A backend may have ended since it was listed.
    if (error.code !== 'ESRCH') throw error;
  }
}

class Database {
  constructor(postgres, url) {
    this.postgres = postgres;
    this.url = url;
  }

  startAudit() {
    return this.postgres.query(this.url, AUDIT);
  }

  /** Every commit since `startAudit`, in order, with the times when it was made and, if so, rolled back. */
  commits() {
    return this.postgres.query(this.url, 'SELECT * FROM audit ORDER BY serial');
  }

  /** Stops the cluster's processes where they are, so that connections stay open and nothing answers. */
  async pause(milliseconds) {
    const parent = Number.parseInt(fs.readFileSync(path.join(this.postgres.data, 'postmaster.pid'), 'utf8'), 10);
    const pids = [parent];
    signal(parent, 'SIGSTOP');
    try {
      pids.push(...`${execFileSync('pgrep', ['-P', `${parent}`])}`.match(/\d+/g).map(Number));
      for (const pid of pids) signal(pid, 'SIGSTOP');
      await sleep(milliseconds);
    } finally {
      for (const pid of pids) signal(pid, 'SIGCONT');
    }
  }

  async restart(mode) {
    await this.postgres.stop(mode);
    await this.postgres.start();
  }

  backUp() {
    return this.postgres.query(this.url, BACKUP);
  }

  /** Goes back to the backup. @param locked Called just before, when no server can be writing. */
  async rollBack(locked) {
    const client = new (require('pg').Client)(this.url);
    await client.connect();
    try {
      await client.query('BEGIN; SELECT FROM yang_store FOR UPDATE');
      locked?.();
      await client.query(RESTORE);
    } finally {
      await client.end();
    }
  }
}

module.exports = { Database };
