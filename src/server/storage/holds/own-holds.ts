import { randomUUID } from 'node:crypto';
import {
  HeldError,
  HOLD_NAMES,
  type Hold,
  type HoldName,
  type HoldRecord,
  isAbandoned,
  isLate,
  isOverdue,
  type LockName,
} from './record';

/** A hold outlives a server that was cut off, or was killed on another machine, by its lease and then by the grace. */
export const LEASE_MS = 10_000;
export const GRACE_MS = 5000;
const RENEW_AFTER_MS = 3000;

/** A session that can have locks. */
export interface Holder {
  readonly id: number;
  /** Whether it has ended, or is about to. */
  readonly isLeaving: boolean;
  /** Is called if what it held has gone to somebody else. It must end. */
  lose(what: HoldName): void;
}

/** The holds of one server: what it last saw in the database, and which of those its own sessions have. */
export class OwnHolds {
  readonly server = randomUUID();
  holders = new Map<HoldName, Holder>();
  seen: HoldRecord = {};
  /** What this server last stored. */
  taken: HoldRecord = {};
  isStopping = false;

  /** Whether a hold still has its session or, with a token for other sessions, its server. */
  isAlive(name: HoldName, hold: Hold): boolean {
    if (isOverdue(hold)) return false;
    if (hold.server !== this.server) return !isAbandoned(hold);
    const holder = this.holders.get(name);
    return holder !== undefined && !this.isStopping && (!holder.isLeaving || hold.persist !== undefined);
  }

  isDueForRenewal({ server, until }: Hold): boolean {
    return server === this.server && until - Date.now() < LEASE_MS - RENEW_AFTER_MS;
  }

  get needsTending(): boolean {
    return HOLD_NAMES.some((name) => {
      const hold = this.seen[name];
      if (this.holders.has(name) && hold?.server !== this.server) return true;
      return hold !== undefined && (!this.isAlive(name, hold) || this.isDueForRenewal(hold) || isLate(hold));
    });
  }

  /** The lock of a datastore as it was last seen, with the id of its session if that is of this server. */
  lockOf(name: LockName): { readonly session: number; readonly since: Date } | undefined {
    const hold = this.seen[name];
    if (!hold || !this.isAlive(name, hold)) return undefined;
    return { session: hold.server === this.server ? hold.session : 0, since: new Date(hold.since) };
  }

  /** Throws if somebody other than `writer` had the lock when it was last seen. */
  passLock(name: LockName, writer: Holder): void {
    const hold = this.seen[name];
    if (hold && this.isAlive(name, hold) && !(hold.server === this.server && this.holders.get(name) === writer))
      throw this.heldError('in-use', name, hold);
  }

  heldError(tag: 'in-use' | 'lock-denied', name: HoldName, { server, session }: Hold): HeldError {
    const isOwn = server === this.server;
    const who = `NETCONF session ${session}${isOwn ? '' : ' of another server'}`;
    const message =
      name === 'confirmation'
        ? `A commit by ${who} has yet to be confirmed or undone.`
        : `The ${name} configuration is locked by ${who}.`;
    return new HeldError(tag, message, isOwn ? session : 0);
  }
}
