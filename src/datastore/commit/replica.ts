import { encodeTree } from '../../codec/encode';
import { FORMATS } from '../../codec/formats';
import { STORED } from '../../codec/output/output-rules';
import { PlainWriter } from '../../codec/output/plain-writer';
import type { YangPatch } from '../../codec/patch/patch';
import type { Cursor } from '../cursor';
import type { Datastore } from '../datastore';
import { applyPatch } from '../edit/patch';
import { annotator } from '../errors';
import type { Data } from '../options';
import type { Transactions } from '../transactions';
import { check } from './commit';
import { pendingPatch } from './persist';

/** The option of a notification whose binding has run on another replica. */
export const RELAYED = 'yang:relayed';

/** What it takes to keep a store in step with a database that others write too. It runs no binding that writes. */
export class Replica {
  readonly relayed = { [RELAYED]: true };

  constructor(private readonly datastore: Datastore) {}

  get transactions(): Transactions {
    return this.datastore.transactions;
  }

  get hasPending(): boolean {
    return this.datastore.tree.journal.length > 0;
  }

  /** What is stored, as RFC 7951 text, with nothing from getters. */
  encode(): string {
    const { datastore } = this;
    return encodeTree(datastore.tree, STORED, {
      format: FORMATS.json,
      space: 0,
      annotator: annotator(datastore, 'encode'),
    });
  }

  /** The RFC 7951 form of the data that a notification's listener got. */
  plain(message: Cursor): Data {
    return new PlainWriter(this.datastore.tree, STORED, true).branch(message.branch!);
  }

  /** Takes over a commit that was made elsewhere, or throws and changes nothing. Call it within `aside`. */
  adopt(patch: YangPatch): void {
    const { datastore } = this;
    datastore.quietly(() => {
      try {
        this.apply(patch);
        check(datastore);
      } catch (error) {
        datastore.rewind(0);
        throw error;
      }
      datastore.settle();
    });
  }

  /**
   * Runs `action` without the pending writes, and then makes them again. No transaction may be open if there are any.
   */
  aside<Result>(action: () => Result): Result {
    return this.hasPending ? this.datastore.quietly(() => this.withoutPending(action)) : action();
  }

  private withoutPending<Result>(action: () => Result): Result {
    let pending: YangPatch | undefined;
    this.orDiscard(() => {
      pending = pendingPatch(this.datastore);
      this.datastore.rewind(0);
    });
    try {
      return action();
    } finally {
      if (pending) this.orDiscard(() => this.apply(pending!));
    }
  }

  /** Undoes the pending writes, and fails the commits that wait for them. */
  discard(error: unknown): void {
    const { datastore } = this;
    datastore.undoing(0, () => datastore.rewind(0));
    datastore.replay.reverted(datastore.replay.serial, error);
    datastore.replay.waiting.clear();
  }

  private apply(patch: YangPatch): void {
    const { root, transactions } = this.datastore;
    const apply = (): void => applyPatch(root, patch, '', { force: true, suppress: true }, 'stored');
    // The event that led here may come from a connection that was opened under a binding which has been given up.
    transactions.call(transactions.inside(), apply);
    this.datastore.checkDeferred(0);
  }

  private orDiscard(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.discard(error);
      this.datastore.observer.report(error);
    }
  }
}
