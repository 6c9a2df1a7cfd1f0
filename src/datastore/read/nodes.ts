import { YangError } from '../../base/error';
import { isPastLimit } from '../../base/limits';
import { shown } from '../../codec/output/output-rules';
import type { MountSite } from '../../tree/shape/mount-site';
import type { Slot } from '../../tree/storage/branch';
import { isPresent } from '../../tree/storage/branch';
import type { Cursor } from '../cursor';
import { type PathResult, resolved, select } from './locate';

/** As in yang-js, `in` and `get` take a path that cannot be read for one that leads nowhere. */
export function lenientSelect(
  from: Cursor,
  path: string | number,
  mount?: MountSite,
): PathResult | string | number | boolean | undefined {
  try {
    return select(from, typeof path === 'number' ? `${path}` : path, mount);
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
  return (list.storedEntries?.all() ?? []).map((entry) => list.entry(entry));
}

/** Whether XPath would find the node. An operation is always there to be called. */
export function existing(cursor: Cursor): boolean {
  const { shape, role, datastore } = cursor;
  if (role !== 'node' || shape.kind === 'operation' || shape.kind === 'message') return true;
  if (datastore.bindings?.provides(shape)) return cursor.owner!.branch !== undefined;
  return shape.nonPresence ? cursor.branch !== undefined : isPresent(shape, heldAt(cursor));
}

/** What is stored at a cursor, or else its default. Its own getter is not asked. */
export function heldAt(cursor: Cursor): Slot {
  const { stored, shape, datastore } = cursor;
  if (cursor.role !== 'node' || !shape.implied || isPresent(shape, stored) || cursor.detached) return stored;
  const holder = cursor.owner!.branch;
  if (!holder) return stored;
  if (shape.nonPresence) return datastore.bindings?.surrounds(shape) ? cursor.branch : undefined;
  return shown(datastore.tree, holder, shape, { ...datastore.outputRules(), provided: 'none' });
}
