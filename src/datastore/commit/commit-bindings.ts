import { Context } from '../../model/nodes/context';
import { decorate } from '../../model/nodes/errors';
import type { WriteOptions } from '../../model/nodes/options';
import type { Before, Pair } from '../../tree/storage/before';
import { plainCopy } from '../copies';
import type { Cursor } from '../cursor';
import type { Session } from '../datastore';
import type { Transaction } from '../transactions';

export function hasCommitBindings({ bindings, root }: Session, options: WriteOptions): boolean {
  return bindings !== undefined && !options.sync && bindings.commits(root.shape);
}

/** The changed nodes at and below `from` that have a commit binding, children first. */
export function boundChanges(from: Cursor, options: WriteOptions): Cursor[] {
  const { session } = from;
  if (!hasCommitBindings(session, options)) return [];
  const found: Cursor[] = [];
  const collect = (committed: Before, cursor: Cursor, pair: Pair): void => {
    if (!session.bindings!.commits(pair.shape)) return;
    for (const child of committed.changes(pair)) collect(committed, cursor.below(child), child);
    if (session.bindings!.bindingOf(pair.shape).commit) found.push(cursor);
  };
  const pair = from.pair(session.committed);
  if (session.committed.differs(pair)) collect(session.committed, from, pair);
  return found;
}

/** @param givenUp Makes it the news of a revert. */
export async function callBinding(
  cursor: Cursor,
  options: WriteOptions,
  transaction: Transaction,
  givenUp?: { value: unknown },
): Promise<void> {
  const { session, shape } = cursor;
  const context = new Context(cursor.property, options, transaction, givenUp);
  try {
    await session.transactions.call(transaction, () => session.bindings?.bindingOf(shape).commit?.(context));
  } catch (error) {
    throw decorate(error, cursor, givenUp ? 'revert' : 'commit');
  }
}

/** Undoes something, and then runs the commit bindings of `told` with the value that was given up as their `prior`. */
export async function undoAndTell(
  told: Cursor[],
  options: WriteOptions,
  transaction: Transaction,
  undo: () => void,
): Promise<void> {
  const givenUp = told.map((cursor) => ({ value: plainCopy(cursor) }));
  undo();
  for (const [index, cursor] of told.entries()) {
    // The data is back already, and the other bindings must still hear of it.
    await callBinding(cursor, options, transaction, givenUp[index]).catch((error) =>
      cursor.session.events.report(error),
    );
  }
}
