import { YangError } from '../../base/error';
import { compatHooks } from '../../model/compat-hooks';
import { annotator, rewrite } from '../../model/nodes/errors';
import type { WriteOptions } from '../../model/nodes/options';
import { Diagnostics } from '../../tree/validate/diagnostics';
import { verify } from '../../tree/validate/recheck';
import type { Cursor } from '../cursor';
import type { Session } from '../datastore';
import type { Transaction } from '../transactions';
import { boundChanges, callBinding, hasCommitBindings, undoAndTell } from './commit-bindings';
import { pendingPatch } from './persist';
import { restore } from './restore';

const MOST_ROUNDS = 100;

export function check(session: Session): void {
  const diagnostics = new Diagnostics(session.limits.errors);
  verify(session.tree, diagnostics);
  if (session.views.drafts.size > 0) session.views.drafts.refuseAll(diagnostics);
  if (diagnostics.count > 0) diagnostics.throwIfAny(annotator(session, 'commit'));
}

/** Makes the writes permanent, and gives the function that tells the listeners. */
function settle(origin: Cursor, options: WriteOptions, serial?: number): () => void {
  const { session } = origin;
  const announce = session.events.committing(origin, options);
  compatHooks.settling?.(session, options);
  session.tree.settle();
  session.savepoint = 0;
  if (serial !== undefined) session.replay.stored(serial);
  session.transactions.gate?.settled();
  return announce;
}

function inTransaction<R>(
  session: Session,
  outer: Transaction | undefined,
  options: WriteOptions,
  action: (transaction: Transaction) => Promise<R>,
): Promise<R> {
  const begin = (transaction: Transaction): Promise<R> => {
    transaction.start = session.tree.journal.length;
    transaction.logged = session.replay.log.length;
    return action(transaction);
  };
  return session.transactions.take(outer, begin, options.lockTimeout);
}

/** Ends a turn, and does what was put off until then. No failure here can undo it, so none goes to the caller. */
async function finish(session: Session, transaction: Transaction, announce?: () => void): Promise<void> {
  while (transaction.inner.held) await transaction.drain();
  session.transactions.close(transaction);
  if (transaction.outer) {
    for (const step of transaction.afterwards) transaction.outer.afterwards.push(step);
    return;
  }
  session.replay.log.length = 0;
  announce?.();
  await Promise.all(transaction.afterwards.map((step) => session.events.guard(step)));
}

/** Undoes a turn that failed, and tells the bindings that ran, the last first. */
async function abandon(
  session: Session,
  transaction: Transaction,
  options: WriteOptions,
  ran: Cursor[],
  error: unknown,
): Promise<void> {
  while (transaction.inner.held) await transaction.drain();
  session.replay.failed(transaction, error);
  transaction.defers = false;
  transaction.afterwards.length = 0;
  await undoAndTell(ran.reverse(), options, transaction, () => session.replay.undo(transaction));
  await finish(session, transaction);
}

/**
 * Checks, runs the bindings and settles. Bindings may write too, so it goes round until none is due. What others write
 * meanwhile has not been through the bindings, and stays pending.
 */
async function commitIn(origin: Cursor, options: WriteOptions, transaction: Transaction, ran: Cursor[]): Promise<void> {
  const { session } = origin;
  const since = session.replay.log.length;
  const { serial } = session.replay;
  // By path, because a binding that replaces an entry gives it another cursor.
  const done = new Set<string>();
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const due = session.replay.apart(transaction, since, () => {
      check(session);
      const cursors = boundChanges(session.root, options).filter(({ identifier }) => !done.has(identifier));
      if (cursors.length > 0) return cursors;
      return session.persist ? pendingPatch(session) : settle(origin, options, serial);
    });
    if (typeof due === 'function') return finish(session, transaction, due);
    if (!Array.isArray(due)) {
      transaction.isSealed = true;
      try {
        if (due['ietf-yang-patch:yang-patch'].edit.length > 0) await session.persist?.(due, options);
      } finally {
        transaction.isSealed = false;
      }
      const settleVerified = (): (() => void) => {
        // Setting the writes of others aside has made ours again, and the indexes must know the new nodes.
        verify(session.tree, new Diagnostics());
        return settle(origin, options, serial);
      };
      return finish(session, transaction, session.replay.apart(transaction, since, settleVerified));
    }
    for (const cursor of due) {
      done.add(cursor.identifier);
      await callBinding(cursor, options, transaction);
      ran.push(cursor);
      while (transaction.inner.held) await transaction.drain();
    }
  }
  const message = `The commit bindings were still writing new nodes after ${MOST_ROUNDS} rounds.`;
  throw new YangError({ code: 'endless-commit', tag: 'operation-failed', path: ran.at(-1)!.identifier, message });
}

function commitInOrder(origin: Cursor, options: WriteOptions): Promise<void> {
  const { session } = origin;
  const { replay } = session;
  const waiting = replay.enqueue();
  const committing = inTransaction(session, undefined, options, async (transaction) => {
    replay.waiting.delete(waiting);
    // What is pending by now is not this commit's, so it neither stores that nor fails with it.
    if (waiting.isStored || waiting.loss?.isWhole) {
      await finish(session, transaction);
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
      await abandon(session, transaction, options, ran, error);
      throw error;
    }
  });
  return committing.catch((error) => {
    // It may have failed to get its turn, after another commit stored its writes.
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
  const { session } = origin;
  if (session.transactions.inside(claimed)) return undefined;
  if (session.isWriting) return afterWrite(() => commit(origin, options, claimed));
  session.views.mirrors.pullAll();
  if (!session.transactions.isIdle || session.persist || hasCommitBindings(session, options))
    return commitInOrder(origin, options);
  try {
    check(session);
  } catch (error) {
    session.undoing(0, () => session.rewind(0), options);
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
  const { session } = origin;
  if (session.isWriting) return afterWrite(() => transact(origin, options, action, claimed));
  session.views.mirrors.pullAll();
  return inTransaction(session, session.transactions.inside(claimed), options, async (transaction) => {
    const ran: Cursor[] = [];
    try {
      transaction.defers = true;
      const result = await session.transactions.call(transaction, () => action(transaction));
      while (transaction.inner.held) await transaction.drain();
      session.transactions.call(transaction, () => session.views.mirrors.pullAll());
      transaction.defers = false;
      if (!transaction.outer?.defers) session.checkDeferred(transaction.start);
      await (transaction.outer ? finish(session, transaction) : commitIn(origin, options, transaction, ran));
      return result;
    } catch (error) {
      await abandon(session, transaction, options, ran, error);
      throw rewrite(error);
    }
  });
}

export async function revert(cursor: Cursor, options: WriteOptions, claimed?: Transaction): Promise<void> {
  const { session } = cursor;
  if (session.isWriting) return afterWrite(() => revert(cursor, options, claimed));
  session.views.mirrors.pullAll();
  const outer = session.transactions.inside(claimed);
  // Inside a turn the bindings are that turn's to call. One that reverts its own node would be called without end.
  if (outer) return restore(cursor, true, options);
  if (session.transactions.isIdle && !hasCommitBindings(session, options)) return restore(cursor, false, options);
  return inTransaction(session, undefined, options, async (transaction) => {
    try {
      await undoAndTell(boundChanges(cursor, options), options, transaction, () => {
        restore(cursor, false, options);
        transaction.start = session.tree.journal.length;
      });
    } finally {
      await finish(session, transaction);
    }
  });
}
