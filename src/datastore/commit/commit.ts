import { YangError } from '../../base/error';
import { compatHooks } from '../../model/compat-hooks';
import { annotator, rewrite } from '../../model/nodes/errors';
import type { WriteOptions } from '../../model/nodes/options';
import { Findings } from '../../tree/validate/diagnostics';
import { verify } from '../../tree/validate/recheck';
import type { Cursor } from '../cursor';
import type { Session } from '../datastore';
import type { Turn } from '../transactions';
import { boundChanges, callBinding, hasCommitBindings, undoAndTell } from './commit-bindings';
import { pendingPatch } from './persist';
import { restore } from './restore';

const MOST_ROUNDS = 100;

export function check(session: Session): void {
  const findings = new Findings(session.limits.errors);
  verify(session.tree, findings);
  if (session.views.drafts.size > 0) session.views.drafts.refuseAll(findings);
  if (findings.count > 0) findings.throwIfAny(annotator(session, 'commit'));
}

/** Makes the writes permanent, and gives the function that tells the listeners. */
function settle(origin: Cursor, options: WriteOptions, serial?: number): () => void {
  const { session } = origin;
  const announce = session.events.committing(origin, options);
  compatHooks.settling?.(session, options);
  session.tree.settle();
  session.savepoint = 0;
  if (serial !== undefined) session.replay.stored(serial);
  session.turns.gate?.settled();
  return announce;
}

function takeTurn<R>(
  session: Session,
  outer: Turn | undefined,
  options: WriteOptions,
  action: (turn: Turn) => Promise<R>,
): Promise<R> {
  const begin = (turn: Turn): Promise<R> => {
    turn.start = session.tree.journal.length;
    turn.logged = session.replay.log.length;
    return action(turn);
  };
  return session.turns.take(outer, begin, options.lockTimeout);
}

/** Ends a turn, and does what was put off until then. No failure here can undo it, so none goes to the caller. */
async function finish(session: Session, turn: Turn, announce?: () => void): Promise<void> {
  while (turn.inner.held) await turn.drain();
  session.turns.close(turn);
  if (turn.outer) {
    for (const step of turn.afterwards) turn.outer.afterwards.push(step);
    return;
  }
  session.replay.log.length = 0;
  announce?.();
  await Promise.all(turn.afterwards.map((step) => session.events.guard(step)));
}

/** Undoes a turn that failed, and tells the bindings that ran, the last first. */
async function abandon(
  session: Session,
  turn: Turn,
  options: WriteOptions,
  ran: Cursor[],
  error: unknown,
): Promise<void> {
  while (turn.inner.held) await turn.drain();
  session.replay.failed(turn, error);
  turn.defers = false;
  turn.afterwards.length = 0;
  await undoAndTell(ran.reverse(), options, turn, () => session.replay.undo(turn));
  await finish(session, turn);
}

/**
 * Checks, runs the bindings and settles. Bindings may write too, so it goes round until none is due. What others write
 * meanwhile has not been through the bindings, and stays pending.
 */
async function commitInTurn(origin: Cursor, options: WriteOptions, turn: Turn, ran: Cursor[]): Promise<void> {
  const { session } = origin;
  const since = session.replay.log.length;
  const { serial } = session.replay;
  // By path, because a binding that replaces an entry gives it another cursor.
  const done = new Set<string>();
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const due = session.replay.apart(turn, since, () => {
      check(session);
      const cursors = boundChanges(session.root, options).filter(({ identifier }) => !done.has(identifier));
      if (cursors.length > 0) return cursors;
      return session.persist ? pendingPatch(session) : settle(origin, options, serial);
    });
    if (typeof due === 'function') return finish(session, turn, due);
    if (!Array.isArray(due)) {
      turn.isSealed = true;
      try {
        if (due['ietf-yang-patch:yang-patch'].edit.length > 0) await session.persist?.(due, options);
      } finally {
        turn.isSealed = false;
      }
      const settleVerified = (): (() => void) => {
        // Setting the writes of others aside has made ours again, and the indexes must know the new nodes.
        verify(session.tree, new Findings());
        return settle(origin, options, serial);
      };
      return finish(session, turn, session.replay.apart(turn, since, settleVerified));
    }
    for (const cursor of due) {
      done.add(cursor.identifier);
      await callBinding(cursor, options, turn);
      ran.push(cursor);
      while (turn.inner.held) await turn.drain();
    }
  }
  const message = `The commit bindings were still writing new nodes after ${MOST_ROUNDS} rounds.`;
  throw new YangError({ code: 'endless-commit', tag: 'operation-failed', path: ran.at(-1)!.identifier, message });
}

function commitInOrder(origin: Cursor, options: WriteOptions): Promise<void> {
  const { session } = origin;
  const { replay } = session;
  const waiting = replay.enqueue();
  const committing = takeTurn(session, undefined, options, async (turn) => {
    replay.waiting.delete(waiting);
    // What is pending by now is not this commit's, so it neither stores that nor fails with it.
    if (waiting.isStored || waiting.loss?.isWhole) {
      await finish(session, turn);
      if (waiting.loss) throw waiting.loss.error;
      return;
    }
    const { serial } = replay;
    const ran: Cursor[] = [];
    turn.start = 0;
    try {
      if (waiting.loss) throw waiting.loss.error;
      await commitInTurn(origin, options, turn, ran);
    } catch (thrown) {
      const error = rewrite(thrown);
      replay.reverted(serial, error);
      await abandon(session, turn, options, ran, error);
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
export function commit(origin: Cursor, options: WriteOptions, claimed?: Turn): Promise<void> | undefined {
  const { session } = origin;
  if (session.turns.inside(claimed)) return undefined;
  if (session.isWriting) return afterWrite(() => commit(origin, options, claimed));
  session.views.mirrors.pullAll();
  if (!session.turns.isIdle || session.persist || hasCommitBindings(session, options))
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
  action: (turn: Turn) => R | PromiseLike<R>,
  claimed?: Turn,
): Promise<R> {
  const { session } = origin;
  if (session.isWriting) return afterWrite(() => transact(origin, options, action, claimed));
  session.views.mirrors.pullAll();
  return takeTurn(session, session.turns.inside(claimed), options, async (turn) => {
    const ran: Cursor[] = [];
    try {
      turn.defers = true;
      const result = await session.turns.call(turn, () => action(turn));
      while (turn.inner.held) await turn.drain();
      session.turns.call(turn, () => session.views.mirrors.pullAll());
      turn.defers = false;
      if (!turn.outer?.defers) session.checkDeferred(turn.start);
      await (turn.outer ? finish(session, turn) : commitInTurn(origin, options, turn, ran));
      return result;
    } catch (error) {
      await abandon(session, turn, options, ran, error);
      throw rewrite(error);
    }
  });
}

export async function revert(cursor: Cursor, options: WriteOptions, claimed?: Turn): Promise<void> {
  const { session } = cursor;
  if (session.isWriting) return afterWrite(() => revert(cursor, options, claimed));
  session.views.mirrors.pullAll();
  const outer = session.turns.inside(claimed);
  // Inside a turn the bindings are that turn's to call. One that reverts its own node would be called without end.
  if (outer) return restore(cursor, true, options);
  if (session.turns.isIdle && !hasCommitBindings(session, options)) return restore(cursor, false, options);
  return takeTurn(session, undefined, options, async (turn) => {
    try {
      await undoAndTell(boundChanges(cursor, options), options, turn, () => {
        restore(cursor, false, options);
        turn.start = session.tree.journal.length;
      });
    } finally {
      await finish(session, turn);
    }
  });
}
