import { isDeepStrictEqual } from 'node:util';
import { Registry, YangError } from 'yang-ts';
import { badOption } from '../setup/options';
import type { Database, Reader, Statement } from '../storage/databases/database';
import { checkFormat, type Head, readContents, readHead, replacing } from '../storage/format';
import {
  HeldError,
  type Hold,
  isAbandoned,
  isLate,
  isOverdue,
  readRecord,
  readRollback,
  recording,
} from '../storage/holds/record';
import { replay } from '../storage/load';
import { DEFAULT_STORE, databaseAt } from '../storage/open';
import { changesBetween, type StoreChange } from './changes';

export interface StoreOptions {
  /** A SQLite file or a `postgres://` URL. If omitted, `yang.db`. */
  readonly store?: string | undefined;
  /** Gets a line for each warning. */
  readonly log?: ((line: string) => void) | undefined;
}

export interface RewriteOptions extends StoreOptions {
  /** Checks everything and reports the changes, but stores nothing. */
  readonly dryRun?: boolean | undefined;
}

/** What an import or a migration did, or would do. */
export interface StoreOutcome {
  /** Where the data is kept, without any password. */
  readonly location: string;
  /** The version that the store has now. */
  readonly version: number;
  /** It is false after a dry run, and where the store had this data already. */
  readonly isWritten: boolean;
  readonly changes: readonly StoreChange[];
}

export function checkRegistry(registry: unknown): asserts registry is Registry {
  if (!(registry instanceof Registry)) throw badOption('The option "registry" must be a Registry.');
}

/** Opens a database for one piece of work. Any failure is a `YangError`, and tells no password. */
export async function withDatabase<Result>(
  { store, log }: StoreOptions,
  work: (database: Database) => Promise<Result>,
): Promise<Result> {
  const database = databaseAt(store ?? DEFAULT_STORE, log);
  try {
    return await work(database);
  } catch (error) {
    if (error instanceof YangError) throw error;
    const message = `Cannot use the store ${database.location}: ${database.explain(error)}`;
    throw new YangError({ code: 'store-unavailable', message });
  } finally {
    await database.close();
  }
}

export async function hasStore(database: Database): Promise<boolean> {
  const rows = await database.inspect();
  if (rows) checkFormat(rows, database.location);
  return rows !== undefined;
}

/** A mistyped name must not pass for a store without data. */
export async function requireStore(database: Database): Promise<void> {
  if (await hasStore(database)) return;
  throw new YangError({ code: 'missing-store', message: `There is no store at ${database.location}.` });
}

const hasLapsed = (hold: Hold): boolean => isAbandoned(hold) || isLate(hold) || isOverdue(hold);

/** The data of the latest commit, as RFC 7951 text, or that from before a commit which is not confirmed. It takes no lock. */
export async function readData(from: Reader, location: string): Promise<{ version: number; text: string }> {
  const { confirmation } = readRecord((await readHead(from, location)).holds);
  const rollback = confirmation && (await readRollback(from));
  const contents = await readContents(from, location);
  return { version: contents.head.version, text: rollback ?? replay(contents, location) };
}

/** Refuses to write under a NETCONF session, and gives the statements that remove the holds which have lapsed. */
function passHolds({ holds }: Head, location: string): Statement[] {
  const { running, confirmation, ...others } = readRecord(holds);
  const live = [running, confirmation].find((hold) => hold && !hasLapsed(hold));
  if (!live) return running || confirmation ? recording(others) : [];
  const what = live === running ? 'has locked' : 'has an unconfirmed commit in';
  throw new HeldError('in-use', `NETCONF session ${live.session} ${what} ${location}.`);
}

/** The data of a store before and after, as RFC 7951 text. */
type Plan = (from: Reader) => Promise<{ readonly before: string | undefined; readonly after: string }>;

/**
 * Replaces all the data in one commit. The plan runs under the lock that the servers' writes take, so that none of those
 * falls between its reading and its writing.
 */
export async function rewrite(database: Database, plan: Plan, dryRun = false): Promise<StoreOutcome> {
  const { location } = database;
  const lock = dryRun ? undefined : await database.lock();
  try {
    const head = await readHead(lock ?? database, location);
    const clearing = lock ? passHolds(head, location) : [];
    const { before, after } = await plan(lock ?? database);
    const [old, data] = [JSON.parse(before ?? '{}'), JSON.parse(after)];
    const changes = changesBetween(old, data);
    if (!lock || (before !== undefined && clearing.length === 0 && isDeepStrictEqual(old, data)))
      return { location, version: head.version, isWritten: false, changes };
    await lock.commit([...replacing(head, after), ...clearing]);
    return { location, version: head.version + 1, isWritten: true, changes };
  } finally {
    lock?.release();
  }
}
