// How the locks and the unconfirmed commit of NETCONF are stored. docs/storage.md describes it.
import { readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { YangError } from 'yang-ts';
import type { Reader, Statement } from '../databases/database';

const RECORD_VERSION = 1;

export type LockName = 'running' | 'candidate';
export type HoldName = LockName | 'confirmation';

export const HOLD_NAMES: readonly HoldName[] = ['running', 'candidate', 'confirmation'];

/** A lock, or a commit that waits to be confirmed. Times are milliseconds since 1970. */
export interface Hold {
  /** Tells one run of a server from any other. */
  readonly server: string;
  readonly machine: string;
  readonly pid: number;
  readonly session: number;
  readonly since: number;
  /** By when its server must have renewed it. */
  readonly until: number;
  /** Whether another server has found that time passed, and has given it a last one. */
  readonly isDoubted?: boolean | undefined;
  /** For a confirmation: when the commit is undone. */
  readonly deadline?: number;
  /** For a confirmation: the digest of the token with which any session may go on with it. */
  readonly persist?: string | undefined;
}

export type HoldRecord = Partial<Record<HoldName, Hold>>;

/** A store gets these when it is first held, so that the others stay as earlier releases made them. */
export const PREPARATION: readonly Statement[] = [
  ['CREATE TABLE IF NOT EXISTS yang_rollback (data TEXT NOT NULL)'],
  ['ALTER TABLE yang_store ADD COLUMN holds TEXT'],
];

export async function isPrepared(database: Reader): Promise<boolean> {
  const [row = {}] = await database.query(['SELECT * FROM yang_store']);
  return 'holds' in row;
}

export function readRecord(text: string | null | undefined): HoldRecord {
  if (!text) return {};
  const { version, ...record } = JSON.parse(text);
  if (version === RECORD_VERSION) return record;
  const message = `The locks of the store have version ${version}. This release reads version ${RECORD_VERSION}.`;
  throw new YangError({ code: 'store-format', message, hint: 'Upgrade yang-ts.' });
}

export function recording(record: HoldRecord): Statement[] {
  const isEmpty = HOLD_NAMES.every((name) => !record[name]);
  const text = isEmpty ? '' : JSON.stringify({ version: RECORD_VERSION, ...record });
  const cleaning: Statement[] = record.confirmation ? [] : [['DELETE FROM yang_rollback']];
  return [['UPDATE yang_store SET holds = $1', text], ...cleaning];
}

/** Keeps the data that comes back if a commit is not confirmed. */
export const keepingRollback = (data: string): Statement => ['INSERT INTO yang_rollback VALUES ($1)', data];

export async function readRollback(from: Reader): Promise<string | undefined> {
  const [row] = await from.query(['SELECT data FROM yang_rollback'], true);
  return row && `${row.data}`;
}

function namespaceOfProcesses(): string {
  try {
    return readlinkSync('/proc/self/ns/pid');
  } catch {
    return '';
  }
}

/** The same for the processes that can see each other's ids. Containers may share the name of their host. */
export const thisMachine = (): string => `${hostname()} ${namespaceOfProcesses()}`.trim();

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/** Whether its server has missed the time to renew it. A long write of anybody's may have kept it from that. */
export const isLate = ({ until }: Hold): boolean => until <= Date.now();

/** Whether the server of a hold is gone. One that was killed on this machine need not be waited for. */
export function isAbandoned(hold: Hold): boolean {
  return (isLate(hold) && hold.isDoubted === true) || (hold.machine === thisMachine() && !isRunning(hold.pid));
}

export const isOverdue = ({ deadline = Infinity }: Hold): boolean => deadline <= Date.now();

/** The refusal of something that a hold stands in the way of. */
export class HeldError extends YangError {
  /** @param session That of the holder, or 0 if it is no session of this server (RFC 6241 7.5). */
  constructor(
    tag: 'in-use' | 'lock-denied',
    message: string,
    readonly session = 0,
  ) {
    super({ code: 'locked', tag, message });
  }
}
