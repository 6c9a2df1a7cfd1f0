import type { Before, Pair } from '../../tree/storage/before';
import type { GivenUp } from '../bindings';
import { plainCopy } from '../copies';
import type { Cursor } from '../cursor';
import type { Datastore } from '../datastore';
import { decorate } from '../errors';
import type { WriteOptions } from '../options';
import type { Transaction } from '../transactions';

export function hasCommitBindings({ bindings, root, isVersion }: Datastore, options: WriteOptions): boolean {
  return bindings !== undefined && !options.sync && !isVersion && bindings.commits(root.shape);
}

/** The changed nodes at and below `from` that have a commit binding, children first. */
export function boundChanges(from: Cursor, options: WriteOptions): Cursor[] {
  const { datastore } = from;
  if (!hasCommitBindings(datastore, options)) return [];
  const found: Cursor[] = [];
  const collect = (committed: Before, cursor: Cursor, pair: Pair): void => {
    if (!datastore.bindings!.commits(pair.shape)) return;
    for (const child of committed.changes(pair)) collect(committed, cursor.below(child), child);
    if (datastore.bindings!.bindingOf(pair.shape).commit) found.push(cursor);
  };
  const pair = from.pair(datastore.committed);
  if (datastore.committed.differs(pair)) collect(datastore.committed, from, pair);
  return found;
}

/** @param givenUp Makes it the news of a revert. */
export async function callBinding(
  cursor: Cursor,
  options: WriteOptions,
  transaction: Transaction,
  givenUp?: GivenUp,
): Promise<void> {
  const { datastore } = cursor;
  try {
    const call = (): unknown => datastore.bindings?.commit(cursor, options, transaction, givenUp);
    await transaction.deadline.bound(datastore.transactions.call(transaction, call));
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
      cursor.datastore.observer.report(error),
    );
  }
}
