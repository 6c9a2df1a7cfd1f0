import type { Cursor } from '../../datastore/cursor';
import { rootFor } from '../../datastore/read/locate';
import { evaluate, evaluateAt } from '../../datastore/read/query';
import { isPlainPath, keyInStep, type StepText, splitSteps } from '../../path/short-form';
import type { Before, Pair } from '../../tree/storage/before';
import type { Branch } from '../../tree/storage/branch';
import { positionOf } from '../../tree/storage/branch-path';

export interface Change {
  readonly cursor: Cursor;
  readonly pair: Pair;
}

export function changesIn(earlier: Before, { cursor, pair }: Change): Change[] {
  return earlier.changes(pair).map((child) => ({ cursor: cursor.below(child), pair: child }));
}

/** A removed entry is judged by the data that it had. */
function passes({ cursor, pair }: Change, predicates: string): boolean {
  if (predicates === '') return true;
  if (pair.shape.isTerminal) return (evaluate(cursor, `self::node()${predicates}`) as Cursor[]).length > 0;
  const branch = (pair.after ?? pair.before) as Branch;
  if (pair.isEntry && /^\[\d+\]$/.test(predicates)) return `[${positionOf(branch)}]` === predicates;
  return (evaluateAt(cursor, branch, `self::node()${predicates}`) as unknown[]).length > 0;
}

function follow(earlier: Before, from: Change, { name, predicates }: StepText): Change[] {
  const { cursor, pair } = from;
  const shape = pair.shape.isTerminal ? undefined : cursor.names.find(name);
  let found: Change[] = [];
  if (name === '.') found = [from];
  else if (name === '..') found = cursor.owner ? [{ cursor: cursor.owner, pair: cursor.owner.pair(earlier) }] : [];
  else if (cursor.isList && shape)
    return changesIn(earlier, from).flatMap((entry) => follow(earlier, entry, { name, predicates }));
  else if (cursor.isList) {
    const { host } = cursor.datastore.tree;
    found = changesIn(earlier, from).filter((entry) => host.hasKey(entry.cursor.anchor, keyInStep(name)));
  } else if (shape) found = [{ cursor: cursor.child(shape), pair: earlier.child(pair, shape) }];
  if (predicates === '') return found;
  const instances = found.flatMap((change) => (change.cursor.isList ? changesIn(earlier, change) : [change]));
  return instances.filter((change) => earlier.differs(change.pair) && passes(change, predicates));
}

/** The changed nodes that a listener's filter selects. A plain path costs what changed, and sees removed nodes too. */
export function matchingChanges(earlier: Before, from: Cursor, filter: string): Change[] {
  const start = filter.startsWith('/') ? rootFor(from, filter) : from;
  const change = (cursor: Cursor): Change => ({ cursor, pair: cursor.pair(earlier) });
  if (isPlainPath(filter)) {
    const ends = splitSteps(filter).reduce(
      (changes, step) => changes.flatMap((each) => follow(earlier, each, step)),
      [change(start)],
    );
    return ends.filter(({ pair }) => earlier.differs(pair));
  }
  const selected = evaluate(from, filter);
  return (typeof selected === 'object' ? selected.map(change) : []).filter(({ pair }) => earlier.differs(pair));
}
