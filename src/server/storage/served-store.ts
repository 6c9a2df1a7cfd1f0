import type { Data, Notification, Registry, Store, YangPatch } from 'yang-ts';
import type { AccessControl, Cursor, Rights, Shape } from '#engine';
import type { User } from '../setup/user';
import type { HoldKeeper } from './holds/keeper';
import type { Requester } from './write-queue';

/** One durable change, made here or on another replica. */
export interface Commit {
  /** Counts the commits of the database, and is the same on every replica. It goes back when commits are lost. */
  readonly version: number;
  readonly time: Date;
  readonly patch: YangPatch;
}

export type Unsubscribe = () => void;

/** One state of the data. It is the same on every replica. */
export interface Stamp {
  /** Tells this database from any other, so that an entity tag of one never matches in another. */
  readonly id: string;
  /** The number of the last commit, which may come round again after a restore or a failover. */
  readonly version: number;
  /** The identity of the last commit, which never does. */
  readonly commitId: string;
  readonly modified: Date;
}

export const stampOf = ({ id, version, commitId, modified }: Stamp): Stamp => ({ id, version, commitId, modified });

/**
 * The data that a server serves, kept in step with its database. Inside `read` and `write`, its stamp is that of the
 * data that the action sees.
 */
export interface ServedStore extends Stamp {
  readonly registry: Registry;
  /** The root, for the schema and the limits, which need no database. Its data may be stale, or not yet durable. */
  readonly unsynced: Cursor;
  /** For the start-up line. It holds no password. */
  readonly location: string;

  /** The requests that wait for their turn to write, and the size of their bodies. */
  readonly queue: { readonly length: number; readonly bytes: number };

  /** The locks of NETCONF, and the commit that waits to be confirmed. */
  readonly holds: HoldKeeper<Requester>;

  /** It is there if the server enforces RFC 8341. `writeFor` then holds each write to the rights of its requester. */
  readonly accessControl: AccessControl | undefined;
  /** What a user may do, if there is access control. Inside `read` and `write`, it goes by the latest rules. */
  rightsOf(user: User | undefined): Rights | undefined;

  /** Runs `action` on the durable data, whatever transaction is open. Once it has waited, it may see later writes. */
  read<Result>(action: (store: Store) => Result): Promise<Awaited<Result>>;
  /** Runs `action` as one transaction on the latest data, with bindings, and resolves once that is durable. */
  write<Result>(action: (store: Store) => Result): Promise<Awaited<Result>>;
  /** As `write`, for a request. It gets 503 if too many are waiting or its turn does not come in time. */
  writeFor<Result>(requester: Requester, action: (store: Store) => Result): Promise<Awaited<Result>>;
  /** As `writeFor`, for a call of an rpc or action. If that is bound to hold no lock, `action` is no transaction. */
  callFor<Result>(requester: Requester, operation: Shape, action: (store: Store) => Result): Promise<Awaited<Result>>;
  /** Call it inside `write`. Once that has ended, the function gives the state that it left, whatever came later. */
  stampAfterWrite(): () => Stamp;
  /** Calls `listener` after each commit, in order, while `store` shows exactly that commit. */
  onCommit(listener: (commit: Commit, store: Store) => void): Unsubscribe;
  onNotification(listener: (data: Data, notification: Notification) => void): Unsubscribe;
  isHealthy(): Promise<boolean>;
  close(): Promise<void>;
}
