import { createHash } from 'node:crypto';
import { YangError } from 'yang-ts';
import type { Statement } from '../databases/database';
import { GRACE_MS, type Holder, LEASE_MS, type OwnHolds } from './own-holds';
import {
  HOLD_NAMES,
  type Hold,
  type HoldName,
  type HoldRecord,
  isLate,
  isOverdue,
  keepingRollback,
  type LockName,
  recording,
  thisMachine,
} from './record';

/** The parameters of a `<commit>` (RFC 6241 8.4.5.1). */
export interface Confirming {
  /** In seconds. Without it, the commit is final. */
  readonly timeout?: number | undefined;
  readonly persist?: string | undefined;
  readonly persistId?: string | undefined;
}

const digestOf = (token: string): string => createHash('sha256').update(token).digest('base64');
const refusal = (tag: 'invalid-value' | 'operation-failed', message: string): YangError =>
  new YangError({ code: 'not-held', tag, message });

/**
 * The locks and the unconfirmed commit, as one transaction finds and changes them. It has the lock of the database, so no
 * replica changes them meanwhile, and they are stored in the same commit as its data.
 */
export class Holds {
  /** The session that the transaction is for. */
  writer: Holder | undefined = undefined;
  /** The unconfirmed commit, if the time has come to undo it. */
  readonly lapsedConfirmation: Hold | undefined = undefined;
  private readonly record: HoldRecord = {};
  private readonly holders: Map<HoldName, Holder>;
  private rollback: string | undefined = undefined;
  private timeout: number | undefined = undefined;
  private isUndoing = false;
  /** Whether the writer has shown that the unconfirmed commit is its own. */
  private isAdmitted = false;

  constructor(
    private readonly own: OwnHolds,
    private readonly stored: HoldRecord,
  ) {
    const before = own.taken;
    own.seen = stored;
    for (const [name, holder] of own.holders) {
      if (stored[name]?.server === own.server) continue;
      own.holders.delete(name);
      // Another server may have undone a commit at its deadline, or have gone on with it for somebody who had the token.
      const hold = before[name];
      if (hold && hold.persist === undefined && !isOverdue(hold)) holder.lose(name);
    }
    this.holders = new Map(own.holders);
    for (const name of HOLD_NAMES) {
      const hold = stored[name];
      if (!hold) continue;
      if (own.isAlive(name, hold)) this.put(name, hold);
      else if (name === 'confirmation') this.record.confirmation = this.lapsedConfirmation = hold;
      // Whoever passes a lock that has lapsed also removes it, and that is how its server finds out.
      else this.put(name, undefined);
    }
  }

  /** Gives what must be stored with the transaction. All times run from now, however long its bindings took. */
  seal(): Statement[] {
    const { own, record, stored, rollback, timeout } = this;
    const now = Date.now();
    for (const name of HOLD_NAMES) {
      const hold = record[name];
      if (!hold || hold === this.lapsedConfirmation) continue;
      if (own.isDueForRenewal(hold)) record[name] = { ...hold, until: now + LEASE_MS, isDoubted: undefined };
      else if (isLate(hold)) record[name] = { ...hold, until: now + GRACE_MS, isDoubted: true };
    }
    if (timeout !== undefined && record.confirmation)
      record.confirmation = { ...record.confirmation, deadline: now + 1000 * timeout };
    if (HOLD_NAMES.every((name) => record[name] === stored[name])) return [];
    return [...recording(record), ...(rollback === undefined ? [] : [keepingRollback(rollback)])];
  }

  get isInForce(): boolean {
    return HOLD_NAMES.some((name) => this.record[name]);
  }

  /** Call it once the statements are durable. */
  settle(): void {
    this.own.holders = this.holders;
    this.own.seen = this.own.taken = this.record;
  }

  /** Throws unless the writer may change the running configuration. */
  admitWrite(): void {
    if (this.isUndoing) return;
    this.passLock('running');
    const { confirmation } = this.record;
    // Its undoing would take the changes of others with it.
    if (confirmation && (this.lapsedConfirmation || !(this.isAdmitted || this.isWriters('confirmation'))))
      throw this.own.heldError('in-use', 'confirmation', confirmation);
  }

  /** RFC 6241 7.5. */
  lock(name: LockName): void {
    const { [name]: held, confirmation } = this.record;
    if (held) throw this.own.heldError('lock-denied', name, held);
    // The session that comes to confirm a commit which has outlived its own may lock first.
    const isOrphan = confirmation?.persist !== undefined && this.holders.get('confirmation')?.isLeaving;
    if (name === 'running' && confirmation && !this.isWriters('confirmation') && !isOrphan)
      throw this.own.heldError('lock-denied', 'confirmation', confirmation);
    this.take(name);
  }

  /** RFC 6241 7.6. */
  unlock(name: LockName): void {
    const held = this.record[name];
    if (!held) throw refusal('operation-failed', `The ${name} configuration is not locked.`);
    if (!this.isWriters(name)) throw this.own.heldError('lock-denied', name, held);
    this.put(name, undefined);
  }

  /**
   * Notes a `<commit>`, and gives its event of RFC 6470, if it has one.
   * @param committed Gives the data as it is before the commit.
   */
  commit(
    { timeout, persist, persistId }: Confirming,
    committed: () => string,
  ): 'start' | 'extend' | 'complete' | undefined {
    const pending = this.claimConfirmation(persistId);
    this.passLock('candidate');
    this.admitWrite();
    if (timeout === undefined) {
      if (pending) this.put('confirmation', undefined);
      return pending && 'complete';
    }
    if (!pending) this.rollback = committed();
    const token = persist === undefined ? pending?.persist : digestOf(persist);
    this.timeout = timeout;
    this.take('confirmation', token);
    return pending ? 'extend' : 'start';
  }

  /** RFC 6241 8.4.4.1. Throws unless the writer may cancel the unconfirmed commit. */
  admitCancel(persistId: string | undefined): void {
    if (!this.claimConfirmation(persistId)) throw refusal('operation-failed', 'No commit waits to be confirmed.');
  }

  /** Notes that the transaction undoes the unconfirmed commit, which no lock can prevent. */
  undo(): void {
    this.isUndoing = true;
    this.put('confirmation', undefined);
  }

  private claimConfirmation(persistId: string | undefined): Hold | undefined {
    const { confirmation } = this.record;
    if (persistId !== undefined && (this.lapsedConfirmation || confirmation?.persist !== digestOf(persistId)))
      throw refusal('invalid-value', 'No commit waits to be confirmed with this "persist-id".');
    if (!confirmation) return undefined;
    const isOwn = confirmation.persist === undefined && this.isWriters('confirmation') && !this.lapsedConfirmation;
    if (persistId === undefined && !isOwn) throw this.own.heldError('in-use', 'confirmation', confirmation);
    this.isAdmitted = true;
    return confirmation;
  }

  private passLock(name: LockName): void {
    const held = this.record[name];
    if (held && !this.isWriters(name)) throw this.own.heldError('in-use', name, held);
  }

  private isWriters(name: HoldName): boolean {
    return this.writer !== undefined && this.holders.get(name) === this.writer;
  }

  private take(name: HoldName, persist?: string): void {
    const { writer } = this;
    if (!writer) throw new Error('Only a session can hold a store.');
    const since = Date.now();
    const who = { server: this.own.server, machine: thisMachine(), pid: process.pid, session: writer.id };
    this.put(name, { ...who, since, until: since + LEASE_MS, persist });
    this.holders.set(name, writer);
  }

  private put(name: HoldName, hold: Hold | undefined): void {
    if (hold) this.record[name] = hold;
    else {
      delete this.record[name];
      this.holders.delete(name);
    }
  }
}
