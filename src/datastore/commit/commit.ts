import { YangError } from '../../base/error';
import { faultAt } from '../../path/errors';
import { Diagnostics } from '../../tree/validate/diagnostics';
import { verify } from '../../tree/validate/recheck';
import type { Cursor } from '../cursor';
import type { Datastore } from '../datastore';
import { Deadline } from '../deadline';
import { annotator, rewrite } from '../errors';
import type { WriteOptions } from '../options';
import type { Transaction } from '../transactions';
import { boundChanges, callBinding, hasCommitBindings, undoAndTell } from './commit-bindings';
import { pendingPatch } from './persist';
import { restore } from './restore';

const MOST_ROUNDS = 100;

export function check(datastore: Datastore): void {
  const diagnostics = new Diagnostics(datastore.limits);
  verify(datastore.tree, diagnostics);
  datastore.observer.refuseUnfinished(diagnostics);
  if (diagnostics.count > 0) diagnostics.throwIfAny(annotator(datastore, 'commit'));
}

/** Makes the writes permanent, and gives the function that tells the listeners. */
function settle(origin: Cursor, options: WriteOptions, serial?: number): () => void {
  const { datastore } = origin;
  const announce = datastore.observer.committing(origin, options);
  datastore.settle();
  datastore.savepoint = 0;
  if (serial !== undefined) datastore.replay.stored(serial);
  datastore.transactions.gate?.settled();
  return announce;
}

function inTransaction<R>(
  datastore: Datastore,
  outer: Transaction | undefined,
  options: WriteOptions,
  action: (transaction: Transaction) => Promise<R>,
): Promise<R> {
  const begin = (transaction: Transaction): Promise<R> => {
    transaction.start = datastore.tree.journal.length;
    transaction.logged = datastore.replay.log.length;
    return action(transaction);
  };
  return datastore.transactions.take(outer, begin, options.lockTimeout);
}

/**
 * Ends a transaction, and does what was put off until then. No failure here can undo it, so none goes to the caller.
 */
async function finish(datastore: Datastore, transaction: Transaction, announce?: () => void): Promise<void> {
  while (transaction.inner.held) await transaction.drain();
  datastore.transactions.close(transaction);
  if (transaction.outer) {
    for (const step of transaction.afterwards) transaction.outer.afterwards.push(step);
    return;
  }
  datastore.replay.log.length = 0;
  announce?.();
  await Promise.all(
    transaction.afterwards.map((step) =>
      datastore.guard(() => new Deadline(datastore.transactions.timeout).bound(step())),
    ),
  );
}

/** Undoes a transaction that failed, and tells the bindings that ran, the last first. */
async function abandon(
  datastore: Datastore,
  transaction: Transaction,
  options: WriteOptions,
  ran: Cursor[],
  error: unknown,
): Promise<void> {
  while (transaction.inner.held) await transaction.drain();
  datastore.replay.failed(transaction, error);
  transaction.defers = false;
  transaction.afterwards.length = 0;
  await undoAndTell(ran.reverse(), options, transaction, () => datastore.replay.undo(transaction));
  await finish(datastore, transaction);
}

/**
 * Checks, runs the bindings and settles. Bindings may write too, so it goes round until none is due. What others write
 * meanwhile has not been through the bindings, and stays pending.
 */
async function commitIn(origin: Cursor, options: WriteOptions, transaction: Transaction, ran: Cursor[]): Promise<void> {
  const { datastore } = origin;
  const since = datastore.replay.log.length;
  const { serial } = datastore.replay;
  // The nodes whose bindings have run. They are known by path, since a replaced entry has another cursor.
  const done = new Set<string>();
  for (let round = 0; round < MOST_ROUNDS; round++) {
    if (transaction.deadline.error) throw transaction.deadline.error;
    const due = datastore.replay.apart(transaction, since, () => {
      check(datastore);
      datastore.transactions.gate?.admit();
      const cursors = boundChanges(datastore.root, options).filter(({ identifier }) => !done.has(identifier));
      if (cursors.length > 0) return cursors;
      return datastore.persist ? pendingPatch(datastore) : settle(origin, options, serial);
    });
    if (typeof due === 'function') return finish(datastore, transaction, due);
    if (!Array.isArray(due)) {
      transaction.isSealed = true;
      try {
        if (due['ietf-yang-patch:yang-patch'].edit.length > 0 || transaction.mustPersist)
          await datastore.persist?.(due, options);
      } finally {
        transaction.isSealed = false;
      }
      const settleVerified = (): (() => void) => {
        // To set the writes of others aside, ours were undone and made again, so the indexes must learn the new nodes.
        verify(datastore.tree, new Diagnostics(datastore.limits));
        return settle(origin, options, serial);
      };
      return finish(datastore, transaction, datastore.replay.apart(transaction, since, settleVerified));
    }
    for (const cursor of due) {
      done.add(cursor.identifier);
      await callBinding(cursor, options, transaction);
      ran.push(cursor);
      while (transaction.inner.held) await transaction.drain();
    }
  }
  const message = `The commit bindings were still writing new nodes after ${MOST_ROUNDS} rounds.`;
  throw new YangError({ code: 'endless-commit', tag: 'operation-failed', ...faultAt(ran.at(-1)!.path), message });
}

function commitInOrder(origin: Cursor, options: WriteOptions): Promise<void> {
  const { datastore } = origin;
  const { replay } = datastore;
  const waiting = replay.enqueue();
  const committing = inTransaction(datastore, undefined, options, async (transaction) => {
    replay.waiting.delete(waiting);
    // What is pending by now is not this commit's, so it neither stores that nor fails with it.
    if (waiting.isStored || waiting.loss?.isWhole) {
      await finish(datastore, transaction);
      if (waiting.loss) throw waiting.loss.error;
      return;
    }
    const { serial } = replay;
    const ran: Cursor[] = [];
    transaction.start = 0;
    try {
      if (waiting.loss) throw waiting.loss.error;
      await commitIn(origin, options, transaction, ran);
    } catch (thrown) {
      const error = rewrite(thrown);
      replay.reverted(serial, error);
      await abandon(datastore, transaction, options, ran, error);
      throw error;
    }
  });
  return committing.catch((error) => {
    // It may have timed out or found the database down, after another commit stored its writes.
    replay.waiting.delete(waiting);
    if (!waiting.isStored || waiting.loss) throw error;
  });
}

/** A setter may ask for a commit, a revert or a transaction, which must not see the write half done. */
function afterWrite<R>(action: () => R | Promise<R>): Promise<R> {
  return Promise.resolve().then(action);
}

/** Inside a transaction or a commit binding it does nothing, since the writes are committed with that. */
export function commit(origin: Cursor, options: WriteOptions, claimed?: Transaction): Promise<void> | undefined {
  const { datastore } = origin;
  datastore.transactions.refuseLate(claimed);
  if (datastore.transactions.inside(claimed)) return undefined;
  if (datastore.isWriting) return afterWrite(() => commit(origin, options, claimed));
  datastore.observer.collectEdits(true);
  if (!datastore.transactions.isIdle || datastore.persist || hasCommitBindings(datastore, options))
    return commitInOrder(origin, options);
  try {
    check(datastore);
  } catch (error) {
    datastore.undoing(0, () => datastore.rewind(0), options);
    throw rewrite(error);
  }
  settle(origin, options)();
  return undefined;
}

export async function transact<R>(
  origin: Cursor,
  options: WriteOptions,
  action: (transaction: Transaction) => R | PromiseLike<R>,
  claimed?: Transaction,
): Promise<R> {
  const { datastore } = origin;
  datastore.transactions.refuseLate(claimed);
  if (datastore.isWriting) return afterWrite(() => transact(origin, options, action, claimed));
  datastore.observer.collectEdits(true);
  return inTransaction(datastore, datastore.transactions.inside(claimed), options, async (transaction) => {
    const ran: Cursor[] = [];
    try {
      transaction.defers = true;
      const result = await transaction.deadline.bound(
        datastore.transactions.call(transaction, () => {
          // It may have waited for its turn inside a transaction that was given up meanwhile.
          datastore.transactions.refuseLate();
          return action(transaction);
        }),
      );
      while (transaction.inner.held) await transaction.drain();
      datastore.transactions.call(transaction, () => datastore.observer.collectEdits(true));
      transaction.defers = false;
      if (!transaction.outer?.defers) datastore.checkDeferred(transaction.start);
      await (transaction.outer ? finish(datastore, transaction) : commitIn(origin, options, transaction, ran));
      return result;
    } catch (error) {
      await abandon(datastore, transaction, options, ran, error);
      throw rewrite(error);
    }
  });
}

export async function revert(cursor: Cursor, options: WriteOptions, claimed?: Transaction): Promise<void> {
  const { datastore } = cursor;
  datastore.transactions.refuseLate(claimed);
  if (datastore.isWriting) return afterWrite(() => revert(cursor, options, claimed));
  datastore.observer.collectEdits(true);
  const outer = datastore.transactions.inside(claimed);
  // No commit binding is called inside a transaction, where one that reverts its own node would call itself for ever.
  if (outer) return restore(cursor, true, options);
  if (datastore.transactions.isIdle && !hasCommitBindings(datastore, options)) return restore(cursor, false, options);
  return inTransaction(datastore, undefined, options, async (transaction) => {
    try {
      await undoAndTell(boundChanges(cursor, options), options, transaction, () => {
        restore(cursor, false, options);
        transaction.start = datastore.tree.journal.length;
      });
    } finally {
      await finish(datastore, transaction);
    }
  });
}
