import type { Cursor } from '../../datastore/cursor';
import { evaluate, evaluateAt } from '../../datastore/read/query';
import { isPlainPath, keyInStep, type PathStep, splitSteps } from '../../path/short-form';
import type { Pair, Past } from '../../tree/storage/before';
import type { Branch } from '../../tree/storage/branch';
import { positionOf } from '../../tree/storage/branch-path';

export interface Change {
  readonly cursor: Cursor;
  readonly pair: Pair;
}

export function changesIn(past: Past, { cursor, pair }: Change): Change[] {
  return past.changes(pair).map((child) => ({ cursor: cursor.below(child), pair: child }));
}

/** A removed entry is judged by the data that it had. */
function passes({ cursor, pair }: Change, predicates: string): boolean {
  if (predicates === '') return true;
  if (pair.shape.isTerminal) return (evaluate(cursor, `self::node()${predicates}`) as Cursor[]).length > 0;
  const branch = (pair.after ?? pair.before) as Branch;
  if (pair.isEntry && /^\[\d+\]$/.test(predicates)) return `[${positionOf(branch)}]` === predicates;
  return (evaluateAt(cursor, branch, `self::node()${predicates}`) as unknown[]).length > 0;
}

function follow(past: Past, from: Change, { name, predicates }: PathStep): Change[] {
  const { cursor, pair } = from;
  const shape = pair.shape.isTerminal ? undefined : pair.shape.layout.find(name);
  let found: Change[] = [];
  if (name === '.') found = [from];
  else if (name === '..') found = cursor.owner ? [{ cursor: cursor.owner, pair: cursor.owner.pair(past) }] : [];
  else if (cursor.isList && shape)
    return changesIn(past, from).flatMap((entry) => follow(past, entry, { name, predicates }));
  else if (cursor.isList) {
    const { host } = cursor.session.tree;
    found = changesIn(past, from).filter((entry) => host.hasKey(entry.cursor.site, keyInStep(name)));
  } else if (shape) found = [{ cursor: cursor.child(shape), pair: past.child(pair, shape) }];
  if (predicates === '') return found;
  const instances = found.flatMap((change) => (change.cursor.isList ? changesIn(past, change) : [change]));
  return instances.filter((change) => past.differs(change.pair) && passes(change, predicates));
}

/** The changed nodes that a listener's filter selects. A plain path costs what changed, and sees removed nodes too. */
export function matchingChanges(past: Past, from: Cursor, filter: string): Change[] {
  const start = filter.startsWith('/') ? from.session.root : from;
  const change = (cursor: Cursor): Change => ({ cursor, pair: cursor.pair(past) });
  if (isPlainPath(filter)) {
    const ends = splitSteps(filter).reduce(
      (changes, step) => changes.flatMap((each) => follow(past, each, step)),
      [change(start)],
    );
    return ends.filter(({ pair }) => past.differs(pair));
  }
  const selected = evaluate(from, filter);
  return (typeof selected === 'object' ? selected.map(change) : []).filter(({ pair }) => past.differs(pair));
}
