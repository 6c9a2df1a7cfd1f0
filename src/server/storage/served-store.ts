import type { Data, Notification, Registry, Store, YangPatch } from 'yang-ts';
import type { Cursor } from '#engine';

/** One durable change, made here or on another replica. */
export interface Commit {
  /** Counts the commits of the database, and is the same on every replica. */
  readonly version: number;
  readonly time: Date;
  readonly patch: YangPatch;
}

export type Unsubscribe = () => void;

/** The data that a server serves, kept in step with its database. */
export interface ServedStore {
  readonly registry: Registry;
  /** The root, for the schema and the limits, which need no database. Its data may be stale, or not yet durable. */
  readonly unsynced: Cursor;
  /** For the start-up line. It holds no password. */
  readonly location: string;
  /** Tells this database from any other, so that an entity tag of one never matches in another. */
  readonly id: string;
  /** The number and the time of the last commit. Inside `read` and `write`, that is the one the action sees. */
  readonly version: number;
  readonly modified: Date;

  /** Runs `action` when only durable data is visible. That holds until `action` first waits. */
  read<Result>(action: (store: Store) => Result): Promise<Awaited<Result>>;
  /** Runs `action` as one transaction on the latest data, with bindings, and resolves once that is durable. */
  write<Result>(action: (store: Store) => Result): Promise<Awaited<Result>>;
  /** Calls `listener` after each commit, in order, while `store` shows exactly that commit. */
  onCommit(listener: (commit: Commit, store: Store) => void): Unsubscribe;
  onNotification(listener: (data: Data, notification: Notification) => void): Unsubscribe;
  isHealthy(): Promise<boolean>;
  close(): Promise<void>;
}
