// The tables of a store. docs/storage.md describes them, and every later release must still open them.
import { randomBytes, randomUUID } from 'node:crypto';
import { YangError } from 'yang-ts';
import type { Reader, Row, Statement } from './databases/database';

const FORMAT = 'yang-ts';
const FORMAT_VERSION = 1;
/** Keeps a small store from being folded at nearly every commit. */
const LEAST_ALLOWANCE = 65_536;
/** Stands in the log for a commit that replaced all the data. It is no patch, so a replica of any release reloads. */
const NO_PATCH = 'null';

/** A commit's place in the history. */
export interface Position {
  readonly version: number;
  /**
   * A version comes round again after a restore or a failover, and this does not. It is the ISO 8601 time of the
   * commit, with 64 random bits as digits after the milliseconds, where every reader of the format ignores them.
   */
  readonly commitId: string;
}

export interface Head extends Position {
  readonly id: string;
  readonly modified: Date;
  /** How many more characters the log may take before it is due to be folded. */
  readonly allowance: number;
  /** The record of locks. It is absent from a store that never had one. */
  readonly holds?: string | undefined;
}

export interface LogEntry extends Position {
  readonly time: Date;
  /** A YANG Patch as JSON. */
  readonly patch: string;
  /** The key names of the lists that the patch passes through, by path, as JSON. */
  readonly keys: string;
}

export interface Contents {
  readonly head: Head;
  readonly snapshot: string;
  readonly log: readonly LogEntry[];
}

export const isSameCommit = (one: Position, other: Position): boolean =>
  one.version === other.version && one.commitId === other.commitId;

/** The place and the time of a new commit that follows `head`. */
export function successorOf(head: Head): Position & { readonly time: Date } {
  // The clocks of replicas differ, and conditional requests rely on time not running backwards.
  const time = new Date(Math.max(Date.now(), head.modified.getTime()));
  const digits = `${randomBytes(8).readBigUInt64BE()}`.padStart(20, '0');
  return { version: head.version + 1, commitId: time.toISOString().replace('Z', `${digits}Z`), time };
}

export function creation(): Statement[] {
  return [
    [
      `CREATE TABLE yang_store (format TEXT NOT NULL, format_version INTEGER NOT NULL, id TEXT PRIMARY KEY,
        version BIGINT NOT NULL, modified TEXT NOT NULL, allowance BIGINT NOT NULL)`,
    ],
    ['CREATE TABLE yang_snapshot (version BIGINT PRIMARY KEY, data TEXT NOT NULL)'],
    ['CREATE TABLE yang_log (version BIGINT PRIMARY KEY, time TEXT NOT NULL, patch TEXT NOT NULL, keys TEXT NOT NULL)'],
    [
      'INSERT INTO yang_store VALUES ($1, $2, $3, 0, $4, $5)',
      FORMAT,
      FORMAT_VERSION,
      randomUUID(),
      new Date().toISOString(),
      LEAST_ALLOWANCE,
    ],
    [`INSERT INTO yang_snapshot VALUES (0, '{}')`],
  ];
}

export function checkFormat([row, other]: readonly Row[], location: string): void {
  if (!row || other || row.format !== FORMAT) {
    const found =
      typeof row?.format === 'string' && !other ? `the format "${row.format}"` : 'tables of another program';
    const message = `${location} has ${found}. Expected a ${FORMAT} store, or an empty database.`;
    throw new YangError({ code: 'foreign-store', message });
  }
  if (row.format_version === FORMAT_VERSION) return;
  const message = `${location} has format version ${row.format_version}. This release reads version ${FORMAT_VERSION}.`;
  throw new YangError({ code: 'store-format', message, hint: 'Upgrade yang-ts.' });
}

export async function readHead(from: Reader, location: string): Promise<Head> {
  const rows = await from.query(['SELECT * FROM yang_store']);
  checkFormat(rows, location);
  const { id, version, modified, allowance, holds } = rows[0]!;
  const commitId = `${modified}`;
  return {
    id: `${id}`,
    version: Number(version),
    commitId,
    modified: new Date(commitId),
    allowance: Number(allowance),
    holds: holds === undefined ? undefined : `${holds ?? ''}`,
  };
}

function entryOf({ version, time, patch, keys }: Row): LogEntry {
  const commitId = `${time}`;
  return { version: Number(version), commitId, time: new Date(commitId), patch: `${patch}`, keys: `${keys}` };
}

/** What the log says of the way from one commit to a later version. */
export interface Sequel {
  /** The commit that has the earlier version, if the log still holds it. */
  readonly start: Position | undefined;
  /** The commits after it, unless some are no longer in the log. */
  readonly log: readonly LogEntry[] | undefined;
}

export async function readSequel(from: Reader, version: number, last: number): Promise<Sequel> {
  // One statement sees one history. The patch of the earlier version is not needed, and may be large.
  const sql = `SELECT version, time, '' AS patch, '' AS keys FROM yang_log WHERE version = $1
    UNION ALL SELECT version, time, patch, keys FROM yang_log WHERE version > $1 AND version <= $2 ORDER BY version`;
  const log = (await from.query([sql, version, last], true)).map(entryOf);
  const start = log[0]?.version === version ? log.shift() : undefined;
  return {
    start,
    log: log.length === last - version && log.every(({ patch }) => patch !== NO_PATCH) ? log : undefined,
  };
}

export function damaged(location: string, reason: string): YangError {
  return new YangError({ code: 'damaged-store', message: `${location} is damaged: ${reason}` });
}

export async function readContents(from: Reader, location: string): Promise<Contents> {
  // One statement sees one state of the database, whoever commits or folds meanwhile.
  const sql = `SELECT 0 AS part, version, modified AS time, id AS patch, '' AS keys FROM yang_store
    UNION ALL SELECT 1, version, '', data, '' FROM yang_snapshot
    UNION ALL SELECT 2, version, time, patch, keys FROM yang_log WHERE version > (SELECT max(version) FROM yang_snapshot)
    ORDER BY part, version`;
  const rows = await from.query([sql], true);
  const [top, snapshot, ...log] = rows.map(entryOf);
  if (!top || !snapshot || Number(rows[1]!.part) !== 1) throw damaged(location, 'It has no snapshot.');
  if (snapshot.version + log.length !== top.version || (log.at(-1) ?? snapshot).version !== top.version)
    throw damaged(location, `Its log does not lead from version ${snapshot.version} to ${top.version}.`);
  const head = { id: top.patch, version: top.version, commitId: top.commitId, modified: top.time, allowance: 0 };
  return { head, snapshot: snapshot.patch, log };
}

export const sizeOf = ({ patch, keys }: LogEntry): number => patch.length + keys.length;

export function appending(entry: LogEntry): Statement[] {
  const { version, commitId, patch, keys } = entry;
  return [
    ['INSERT INTO yang_log VALUES ($1, $2, $3, $4)', version, commitId, patch, keys],
    ['UPDATE yang_store SET version = $1, modified = $2, allowance = allowance - $3', version, commitId, sizeOf(entry)],
  ];
}

/**
 * Makes `data` the snapshot of the latest version. The log from the snapshot before stays, for replicas that are a little
 * behind, and with that snapshot's own commit, by which they know that the history is theirs.
 */
export function folding(version: number, data: string): Statement[] {
  return [
    ['DELETE FROM yang_log WHERE version < (SELECT max(version) FROM yang_snapshot)'],
    ['UPDATE yang_snapshot SET version = $1, data = $2', version, data],
    ['UPDATE yang_store SET allowance = $1', Math.max(data.length, LEAST_ALLOWANCE)],
  ];
}

/**
 * Two commits that ask of the database what one of this size does, and leave it as it was. Nobody reads their row, and
 * a fold removes it if the second is never made.
 */
export function trial(size: number): Statement[][] {
  const removal: Statement = ['DELETE FROM yang_log WHERE version = -1'];
  // PostgreSQL would compress anything but noise.
  const filling = randomBytes(size).toString('base64');
  return [
    [removal, [`INSERT INTO yang_log VALUES (-1, '', $1, '')`, filling], ['UPDATE yang_store SET version = version']],
    [removal],
  ];
}

/** A commit after `head` that replaces all the data. Replicas that are running reload. */
export function replacing(head: Head, data: string): Statement[] {
  const entry = { ...successorOf(head), patch: NO_PATCH, keys: '{}' };
  return [...appending(entry), ...folding(entry.version, data)];
}
