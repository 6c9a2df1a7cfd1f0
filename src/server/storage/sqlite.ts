import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type Sqlite from 'better-sqlite3';
import type { Log } from '../setup/log';
import { requirePeer } from '../setup/peers';
import { Busy, type Database, LOCK_WAIT_MS, type Lock, messageOf, type Row, type Statement } from './database';
import { Checkpoints, checkCopy, lacksLog } from './sqlite-copies';

/** The last of these settings is for macOS, whose plain fsync leaves data in the drive's cache. */
const SETTINGS = ['journal_mode = WAL', 'wal_autocheckpoint = 0', 'synchronous = FULL', 'fullfsync = ON'];

/**
 * Version 13 needs Node 22. Version 12, once compiled for Node 24, can abort the process as a connection is collected.
 */
const DRIVER_VERSION = Number.parseInt(process.versions.node, 10) >= 22 ? '13' : '12';

/** SQLite's own waiting would block the whole process. */
async function whenFree<Result>(action: () => Result): Promise<Result> {
  for (const deadline = performance.now() + LOCK_WAIT_MS; performance.now() < deadline; await sleep(2)) {
    try {
      return action();
    } catch (error) {
      if (!`${(error as { code?: string }).code}`.startsWith('SQLITE_BUSY')) throw error;
    }
  }
  throw new Busy();
}

export function openSqlite(file: string, log?: Log): Database {
  const Connection = requirePeer<typeof Sqlite>('better-sqlite3', DRIVER_VERSION);
  const location = file === ':memory:' ? file : resolve(file);
  const prepared = new Map<string, Sqlite.Statement>();
  let connection: Sqlite.Database | undefined;
  const checkpoints = new Checkpoints(run);
  let tuned: Sqlite.Database | undefined;

  function run([sql, ...values]: Statement): Row[] {
    connection ??= new Connection(location, { timeout: 0 });
    const statement = prepared.get(sql) ?? connection.prepare(sql);
    prepared.set(sql, statement);
    const named = values.length > 0 ? [Object.fromEntries(values.map((value, index) => [index + 1, value]))] : [];
    if (statement.reader) return statement.all(...named) as Row[];
    statement.run(...named);
    return [];
  }

  const query = (statement: Statement): Promise<Row[]> => whenFree(() => run(statement));

  async function lock(): Promise<Lock> {
    // Choosing the journal writes to the file, so it waits until there is something to write.
    for (const setting of tuned && tuned === connection ? [] : SETTINGS) await query([`PRAGMA ${setting}`]);
    tuned = connection;
    await whenFree(() => {
      checkpoints.makeIfDue();
      run(['BEGIN IMMEDIATE']);
    });
    let isHeld = true;
    const release = (): void => {
      try {
        if (isHeld && connection?.inTransaction) run(['ROLLBACK']);
      } catch {
        // Closing ends the transaction too, and the next statement opens the file again.
        connection?.close();
        connection = undefined;
        prepared.clear();
      }
      isHeld = false;
    };
    // It does not wait between statements, since readers share the connection and would see them early.
    const commit = async (statements: readonly Statement[]): Promise<void> => {
      try {
        for (const statement of statements) run(statement);
        run(['COMMIT']);
        checkpoints.count(statements);
      } finally {
        release();
      }
    };
    return { query, commit, release };
  }

  async function inspect(): Promise<Row[] | undefined> {
    if (!connection && !existsSync(location)) return undefined;
    const tables = await query([`SELECT name FROM sqlite_master WHERE type = 'table'`]);
    if (tables.length === 0) return undefined;
    return tables.some(({ name }) => name === 'yang_store') ? await query(['SELECT * FROM yang_store']) : [];
  }

  return {
    location,
    query,
    lock,
    explain: messageOf,
    async inspect() {
      const warning = !connection && lacksLog(location) && (await checkCopy(location, { query }, inspect));
      if (warning) log?.(warning);
      return await inspect();
    },
    async create(statements) {
      const held = await lock();
      try {
        if (!(await inspect())) await held.commit(statements);
      } finally {
        held.release();
      }
    },
    async close() {
      connection?.close();
    },
  };
}
