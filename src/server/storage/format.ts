// The tables of a store. docs/storage.md describes them, and every later release must still open them.
import { randomUUID } from 'node:crypto';
import { YangError } from 'yang-ts';
import type { Reader, Row, Statement } from './database';

const FORMAT = 'yang-ts';
const FORMAT_VERSION = 1;
/** Keeps a small store from being folded at nearly every commit. */
const LEAST_ALLOWANCE = 65_536;

export interface Head {
  readonly id: string;
  readonly version: number;
  readonly modified: Date;
  /** How many more characters the log may take before it is due to be folded. */
  readonly allowance: number;
}

export interface LogEntry {
  readonly version: number;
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
  const { id, version, modified, allowance } = rows[0]!;
  return { id: `${id}`, version: Number(version), modified: new Date(`${modified}`), allowance: Number(allowance) };
}

function entryOf({ version, time, patch, keys }: Row): LogEntry {
  return { version: Number(version), time: new Date(`${time}`), patch: `${patch}`, keys: `${keys}` };
}

/** The commits after `version` up to `last`, unless some are no longer in the log. */
export async function readLog(from: Reader, version: number, last: number): Promise<LogEntry[] | undefined> {
  const sql = 'SELECT * FROM yang_log WHERE version > $1 AND version <= $2 ORDER BY version';
  const rows = await from.query([sql, version, last], true);
  return rows.length === last - version ? rows.map(entryOf) : undefined;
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
  const head = { id: top.patch, version: top.version, modified: top.time, allowance: 0 };
  return { head, snapshot: snapshot.patch, log };
}

export const sizeOf = ({ patch, keys }: LogEntry): number => patch.length + keys.length;

export function appending(entry: LogEntry): Statement[] {
  const { version, patch, keys } = entry;
  const time = entry.time.toISOString();
  return [
    ['INSERT INTO yang_log VALUES ($1, $2, $3, $4)', version, time, patch, keys],
    ['UPDATE yang_store SET version = $1, modified = $2, allowance = allowance - $3', version, time, sizeOf(entry)],
  ];
}

/** The log since the snapshot before stays, for replicas that are a little behind. */
export function folding(version: number, modified: Date, data: string): Statement[] {
  const allowance = Math.max(data.length, LEAST_ALLOWANCE);
  return [
    ['DELETE FROM yang_log WHERE version <= (SELECT max(version) FROM yang_snapshot)'],
    ['UPDATE yang_snapshot SET version = $1, data = $2', version, data],
    ['UPDATE yang_store SET version = $1, modified = $2, allowance = $3', version, modified.toISOString(), allowance],
  ];
}
