import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type Sqlite from 'better-sqlite3';
import { YangError } from 'yang-ts';
import { requirePeer } from '../../../front/peers';
import type { Log } from '../../setup/log';
import { Busy, type Database, LOCK_WAIT_MS, type Lock, messageOf, type Row, type Statement } from './database';
import { Checkpoints, checkCopy, lacksLog } from './sqlite-copies';
import { SqliteFiles } from './sqlite-files';

/** The last of these settings is for macOS, whose plain fsync leaves data in the drive's cache. */
const SETTINGS = ['journal_mode = WAL', 'wal_autocheckpoint = 0', 'synchronous = FULL', 'fullfsync = ON'];

/**
 * Version 13 needs Node 22. Version 12, once compiled for Node 24, can abort the process as a connection is collected.
 */
const DRIVER_VERSION = Number.parseInt(process.versions.node, 10) >= 22 ? '13' : '12';

/** How often reads look whether the file still has its name. Every write looks. */
const LOOK_MS = 100;

/** A connection keeps what it found, so after these only a new one sees that the file has been mended. */
const LASTING_FAILURE = /^SQLITE_(READONLY|CORRUPT|NOTADB|CANTOPEN)/;

const codeOf = (error: unknown): string => `${(error as { code?: string }).code}`;

function loadDriver(): typeof Sqlite {
  const Connection = requirePeer<typeof Sqlite>('better-sqlite3', DRIVER_VERSION);
  const { version } = requirePeer<{ version: string }>('better-sqlite3/package.json', DRIVER_VERSION);
  if (version.localeCompare('12.8', 'en', { numeric: true }) >= 0) return Connection;
  const message = `This needs better-sqlite3 12.8 or later. The SQLite in ${version} can corrupt a store that processes share.`;
  throw new YangError({ code: 'missing-peer', message, hint: `Run: npm install better-sqlite3@${DRIVER_VERSION}` });
}

/** SQLite's own waiting would block the whole process. */
async function whenFree<Result>(action: () => Result): Promise<Result> {
  for (const deadline = performance.now() + LOCK_WAIT_MS; performance.now() < deadline; await sleep(2)) {
    try {
      return action();
    } catch (error) {
      if (!codeOf(error).startsWith('SQLITE_BUSY')) throw error;
    }
  }
  throw new Busy();
}

export function openSqlite(file: string, log?: Log): Database {
  const Connection = loadDriver();
  const isFile = file !== ':memory:';
  const location = isFile ? resolve(file) : file;
  const prepared = new Map<string, Sqlite.Statement>();
  let connection: Sqlite.Database | undefined;
  const checkpoints = new Checkpoints(run);
  let tuned: Sqlite.Database | undefined;
  /** Those of the last connection, once there has been one. */
  let files: SqliteFiles | undefined;
  let nextLook = 0;

  function connect(): Sqlite.Database {
    // An empty file in place of a store that has gone would hide the loss.
    if (files && !existsSync(location)) throw new Error('its file has been deleted or moved');
    const opened = new Connection(location, { timeout: 0, fileMustExist: files !== undefined });
    if (isFile) files = new SqliteFiles(location);
    return opened;
  }

  /** This ends any transaction too, and the next statement opens the file again. */
  function disconnect(): void {
    connection?.close();
    connection = undefined;
    prepared.clear();
  }

  function checkFiles(): void {
    if (files?.areInPlace() === false) throw new Error('its file has been deleted, moved or replaced');
  }

  /** Lets go of files that have lost their names, so that the next statement opens what is there now. */
  function followFiles(): void {
    if (!connection || !files || files.areInPlace()) return;
    if (connection.inTransaction) checkFiles();
    // This completes the old file, in case it was only moved. It cannot while another server is writing.
    if (run(['PRAGMA wal_checkpoint(TRUNCATE)'])[0]?.busy) checkFiles();
    files.removeCompanions();
    disconnect();
  }

  function run([sql, ...values]: Statement): Row[] {
    connection ??= connect();
    const statement = prepared.get(sql) ?? connection.prepare(sql);
    prepared.set(sql, statement);
    const named = values.length > 0 ? [Object.fromEntries(values.map((value, index) => [index + 1, value]))] : [];
    if (statement.reader) return statement.all(...named) as Row[];
    statement.run(...named);
    return [];
  }

  async function query(statement: Statement): Promise<Row[]> {
    try {
      if (performance.now() >= nextLook) {
        followFiles();
        nextLook = performance.now() + LOOK_MS;
      }
      return await whenFree(() => run(statement));
    } catch (error) {
      if (isFile && LASTING_FAILURE.test(codeOf(error)) && !connection?.inTransaction) disconnect();
      throw error;
    }
  }

  async function lock(): Promise<Lock> {
    followFiles();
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
        disconnect();
      }
      isHeld = false;
    };
    // It does not wait between statements, since readers share the connection and would see them early.
    const commit = async (statements: readonly Statement[]): Promise<void> => {
      try {
        for (const statement of statements) run(statement);
        run(['COMMIT']);
        checkpoints.count(statements);
        checkFiles();
      } catch (error) {
        if (isFile && LASTING_FAILURE.test(codeOf(error))) disconnect();
        throw error;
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
    async seemsWritable() {
      followFiles();
      return files?.seemWritable() ?? true;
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
