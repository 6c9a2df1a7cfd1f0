import { YangError } from '../../base/error';
import { isPastLimit } from '../../base/limits';
import { XPath } from '../../model/nodes/xpath';
import { heldAt } from '../../model/views/data-at';
import { isPresent } from '../../tree/storage/branch';
import type { Entries } from '../../tree/storage/entries';
import type { Cursor } from '../cursor';
import { type PathResult, resolved, select } from './locate';

/** As in yang-js, `in` and `get` take a path that cannot be read for one that leads nowhere. */
export function lenientSelect(
  from: Cursor,
  path: string | XPath | number,
): PathResult | string | number | boolean | undefined {
  try {
    return select(from, path instanceof XPath || typeof path === 'number' ? `${path}` : path);
  } catch (error) {
    // An error with a path is a binding's, about data.
    if (error instanceof YangError && error.path === undefined && !isPastLimit(error)) return undefined;
    throw error;
  }
}

/** The entries of a list, and any other node itself. */
export function entriesOf(cursor: Cursor): Cursor[] {
  if (!cursor.isList) return [cursor];
  const list = resolved(cursor);
  return ((list.stored as Entries | undefined)?.all() ?? []).map((entry) => list.entry(entry));
}

/** Whether XPath would find the node. An operation is always there to be called. */
export function existing(cursor: Cursor): boolean {
  const { shape, role, session } = cursor;
  if (role !== 'node' || shape.kind === 'operation' || shape.kind === 'message') return true;
  if (session.bindings?.provides(shape)) return cursor.owner!.branch !== undefined;
  return shape.nonPresence ? cursor.branch !== undefined : isPresent(shape, heldAt(cursor));
}
