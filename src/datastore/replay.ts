import type { Datastore } from './datastore';
import type { Transaction } from './transactions';

export interface LoggedWrite {
  /** Where it begins in the journal. */
  start: number;
  readonly transaction: Transaction | undefined;
  /** How many writes had been made outside all transactions, itself included. */
  readonly serial: number;
  repeat(): void;
}

/**
 * A commit that is waiting for the transactions before it. It must not succeed if the writes that it was asked for are
 * gone.
 */
export interface WaitingCommit {
  /** Its own writes are those after the serial `since`, when the commit before it was asked for, up to `serial`. */
  readonly since: number;
  readonly serial: number;
  /** Whether a commit that ran earlier has made its writes permanent. */
  isStored?: boolean;
  /** Without an async scope: the transaction that took in writes which may be this commit's. */
  readonly joined: Transaction | undefined;
  loss?: { readonly error: unknown; readonly isWhole: boolean };
}

/**
 * A transaction shares the journal with whatever other code writes while it waits. To part the two, the journal is
 * undone and the writes that are to stay are made again.
 */
export class Replay {
  /** It starts at the first write that was not the innermost transaction's own, and has every write from there on. */
  readonly log: LoggedWrite[] = [];
  readonly waiting = new Set<WaitingCommit>();
  /** Counts the writes that were made outside all transactions. */
  serial = 0;
  /** The serial at which a commit was last asked for. */
  private asked = 0;

  constructor(private readonly datastore: Datastore) {}

  wants(writer: Transaction | undefined): boolean {
    const { open } = this.datastore.transactions;
    return open.length > 0 && (this.log.length > 0 || writer !== open.at(-1));
  }

  /** Notes a commit that has to wait for the transactions before it. */
  enqueue(): WaitingCommit {
    const { writer } = this.datastore.transactions;
    const commit = { since: this.asked, serial: this.serial, joined: writer?.hasGuessedWrites ? writer : undefined };
    this.asked = this.serial;
    this.waiting.add(commit);
    return commit;
  }

  record(start: number, apply: () => void, serial = this.serial): void {
    const { datastore } = this;
    const repeat = (): void => {
      const { length } = datastore.tree.journal;
      apply();
      this.record(length, apply, serial);
    };
    this.log.push({ start, transaction: datastore.transactions.writer, serial, repeat });
  }

  /** Undoes what `transaction` wrote from `length` on, and keeps what others wrote. */
  undo(transaction: Transaction, length = transaction.start): void {
    const first = this.log.findIndex(({ start }, index) => index >= transaction.logged && start >= length);
    const writes = first < 0 ? [] : this.log.splice(first);
    this.datastore.undoing(length, () => {
      this.datastore.rewind(length);
      this.repeatOthers(transaction, writes);
    });
  }

  /** Runs `action` on the data as it would be without what others wrote since the log had the length `since`. */
  apart<R>(transaction: Transaction, since: number, action: () => R): R {
    const { datastore, log } = this;
    const first = log.findIndex((write, index) => index >= since && !transaction.includes(write.transaction));
    return first < 0 ? action() : datastore.quietly(() => this.without(transaction, log.splice(first), action));
  }

  private without<R>(transaction: Transaction, writes: readonly LoggedWrite[], action: () => R): R {
    const { datastore } = this;
    const { start } = writes[0]!;
    datastore.rewind(start);
    try {
      transaction.defers = true;
      for (const write of writes)
        if (transaction.includes(write.transaction)) datastore.transactions.call(transaction, write.repeat);
      transaction.defers = false;
      datastore.checkDeferred(start);
      return action();
    } finally {
      transaction.defers = false;
      this.repeatOthers(transaction, writes);
    }
  }

  /** Fails the waiting commits that were asked for any of the first `serial` writes, which were reverted. */
  reverted(serial: number, error: unknown): void {
    for (const commit of this.waiting) {
      if (commit.isStored) continue;
      if (commit.serial <= serial) commit.loss = { error, isWhole: true };
      else if (commit.since < serial) commit.loss ??= { error, isWhole: false };
    }
  }

  /**
   * Notes that the first `serial` writes are permanent, so that nothing later can fail the commits which wait for them.
   */
  stored(serial: number): void {
    for (const commit of this.waiting) if (commit.serial <= serial && !commit.loss?.isWhole) commit.isStored = true;
  }

  /** Fails the waiting commits whose writes may have been undone with `transaction`. */
  failed(transaction: Transaction, error: unknown): void {
    for (const commit of this.waiting)
      if (transaction.includes(commit.joined)) commit.loss ??= { error, isWhole: false };
  }

  private repeatOthers(transaction: Transaction, writes: readonly LoggedWrite[]): void {
    for (const write of writes) {
      if (transaction.includes(write.transaction)) continue;
      try {
        this.datastore.transactions.call(write.transaction, write.repeat);
      } catch (error) {
        // It relied on data that is gone.
        const owner = [...this.waiting].find(({ serial }) => serial >= write.serial);
        for (const commit of this.waiting)
          if (commit.serial === owner?.serial) commit.loss ??= { error, isWhole: false };
        this.datastore.observer.report(error);
      }
    }
  }
}
