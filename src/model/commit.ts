import type { Branch } from '../tree/branch';
import { Findings } from '../tree/findings';
import type { Pair, Past } from '../tree/past';
import { verify } from '../tree/recheck';
import { Context } from './context';
import type { Cursor } from './cursor';
import { annotator, decorate, rewrite } from './errors';
import type { WriteOptions } from './options';
import type { Session } from './session';
import { snapshot } from './snapshot';
import type { Turn } from './turns';

export function check(session: Session): void {
  const findings = new Findings();
  verify(session.tree, findings);
  if (findings.count > 0) findings.throwIfAny(annotator(session, 'commit'));
}

function hasCommitBindings({ logic, root }: Session, options: WriteOptions): boolean {
  return logic !== undefined && !options.sync && logic.commits(root.shape);
}

/** The changed nodes at and below `from` that have a commit binding, children first. */
function boundChanges(from: Cursor, options: WriteOptions): Cursor[] {
  const { session } = from;
  if (!hasCommitBindings(session, options)) return [];
  const found: Cursor[] = [];
  const collect = (past: Past, cursor: Cursor, pair: Pair): void => {
    if (!session.logic!.commits(pair.shape)) return;
    for (const child of past.changes(pair)) collect(past, cursor.below(child), child);
    if (session.logic!.bindingOf(pair.shape).commit) found.push(cursor);
  };
  const pair = from.pair(session.past);
  if (session.past.differs(pair)) collect(session.past, from, pair);
  return found;
}

function callBinding({ session, shape }: Cursor, context: Context): unknown {
  return session.turns.call(() => session.logic?.bindingOf(shape).commit?.(context));
}

/** Undoes something, and then runs the commit bindings of `told` with the value that was given up as their `prior`. */
async function undoAndTell(session: Session, told: Cursor[], options: WriteOptions, undo: () => void): Promise<void> {
  const givenUp = told.map((cursor) => snapshot(cursor));
  undo();
  for (const [index, cursor] of told.entries()) {
    try {
      await callBinding(
        cursor,
        new Context(cursor.property, options, session.turns.current, { value: givenUp[index] }),
      );
    } catch (error) {
      // The data is back already, and the other bindings must still hear of it.
      session.events.report(decorate(error, cursor, 'revert'));
    }
  }
}

function undoTurn(session: Session, turn: Turn, start: number): void {
  session.undo(start);
  for (const { repeat } of turn.intrusions.splice(0)) {
    try {
      session.turns.call(repeat);
    } catch (error) {
      // It relied on data of the turn that failed.
      session.events.report(error);
    }
  }
}

/** Makes the writes permanent, and gives the function that tells the listeners. */
function settle(origin: Cursor, options: WriteOptions, length?: number): () => void {
  const { session } = origin;
  const announce = session.events.committing(origin, options);
  session.tree.settle(length);
  session.savepoint = 0;
  return announce;
}

/** Checks, runs the bindings and settles. If `prepare` or any of that fails, it undoes the journal back to `start`. */
async function commitInTurn(
  origin: Cursor,
  options: WriteOptions,
  turn: Turn,
  start: number,
  prepare?: () => Promise<void>,
): Promise<() => void> {
  const { session } = origin;
  const { tree } = session;
  const ran = new Set<Cursor>();
  try {
    if (prepare) await prepare();
    check(session);
    const earlier = turn.intrusions.length;
    // Bindings may write too. What others write meanwhile has not been through the bindings, and stays pending.
    for (let version = -1; version !== session.tree.version && turn.intrusions.length === earlier; check(session)) {
      version = session.tree.version;
      for (const cursor of boundChanges(session.root, options)) {
        if (ran.has(cursor)) continue;
        try {
          await callBinding(cursor, new Context(cursor.property, options, turn));
        } catch (error) {
          throw decorate(error, cursor, 'commit');
        }
        ran.add(cursor);
      }
    }
    return settle(origin, options, turn.intrusions[earlier]?.start);
  } catch (error) {
    turn.defers = false;
    // A change of schema meanwhile has rewritten the journal, and left no point to return to but the last commit.
    await undoAndTell(session, [...ran].reverse(), options, () =>
      undoTurn(session, turn, session.tree === tree ? start : 0),
    );
    throw rewrite(error);
  }
}

async function takeTurn(session: Session, action: (turn: Turn) => Promise<() => void>): Promise<void> {
  let afterwards: (() => unknown)[] = [];
  const announce = await session.turns.take((turn) => {
    afterwards = turn.afterwards;
    return action(turn);
  });
  announce();
  for (const step of afterwards) await step();
}

/** Inside a transaction or a commit binding it does nothing, since the writes are committed with that. */
export function commit(origin: Cursor, options: WriteOptions, claimed?: Turn): Promise<void> | undefined {
  const { session } = origin;
  if (session.turns.isInside(claimed)) return undefined;
  if (!session.turns.isIdle || hasCommitBindings(session, options)) {
    return takeTurn(session, (turn) => commitInTurn(origin, options, turn, 0));
  }
  try {
    check(session);
  } catch (error) {
    session.undo(0);
    throw rewrite(error);
  }
  settle(origin, options)();
  return undefined;
}

async function runDeferred<R>(session: Session, turn: Turn, action: () => R | PromiseLike<R>): Promise<R> {
  const { tree } = session;
  const [start, outer] = [tree.journal.length, turn.defers];
  turn.defers = true;
  try {
    const result = await session.turns.call(action);
    const findings = new Findings();
    if (!outer) session.checkWritten(session.tree === tree ? start : 0, findings);
    findings.throwIfAny(annotator(session, 'commit'));
    return result;
  } finally {
    turn.defers = outer;
  }
}

export async function transact<R>(
  origin: Cursor,
  options: WriteOptions,
  action: () => R | PromiseLike<R>,
  claimed?: Turn,
): Promise<R> {
  const { session } = origin;
  if (session.turns.isInside(claimed)) {
    const turn = session.turns.current!;
    const [start, queued] = [session.tree.journal.length, turn.afterwards.length];
    try {
      return await runDeferred(session, turn, action);
    } catch (error) {
      session.undo(start);
      turn.afterwards.length = queued;
      throw error;
    }
  }
  let result: R;
  await takeTurn(session, (turn) =>
    commitInTurn(origin, options, turn, session.tree.journal.length, async () => {
      result = await runDeferred(session, turn, action);
      session.onChange?.();
    }),
  );
  return result!;
}

/** Gives one node what it held at the last commit, and leaves the other pending writes. */
function restore(cursor: Cursor): void {
  const { session, shape, role } = cursor;
  if (!cursor.parent) {
    session.undo(0);
    return;
  }
  const { past } = session;
  const pair = cursor.pair(past);
  if (!past.differs(pair)) return;
  if (role === 'value') restore(cursor.parent!);
  else {
    const unchecked = (): void => {};
    session.write(
      cursor,
      { suppress: true, force: true },
      (editor) => {
        const holder = cursor.openHolder(editor);
        const old = past.copy(pair, holder);
        if (role === 'node') editor.put(holder, shape, old);
        else
          editor.restoreEntry(
            holder,
            shape,
            pair.after as Branch | undefined,
            old as Branch | undefined,
            past.predecessor(cursor.parent!.pair(past), pair),
          );
      },
      undefined,
      unchecked,
    );
    if (!session.past.differs(session.past.root)) session.undo(0);
  }
}

export function revert(cursor: Cursor, options: WriteOptions, claimed?: Turn): Promise<void> {
  const { session } = cursor;
  const action = (): Promise<void> =>
    undoAndTell(session, boundChanges(cursor, options), options, () => restore(cursor));
  const atOnce = session.turns.isInside(claimed) || (session.turns.isIdle && !hasCommitBindings(session, options));
  return atOnce ? action() : session.turns.take(action);
}
