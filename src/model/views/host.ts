import type { Cursor } from '../../datastore/cursor';
import type { View } from './view';
import type { Views } from './views';

/** What views use of a node's `Property`. */
export interface Handle {
  readonly key: string | undefined;
  readonly data: unknown;
  readonly value: unknown;
  set(value: unknown): unknown;
  create(value: unknown): unknown;
  delete(): unknown;
  toJSON(tagged?: unknown, state?: boolean): unknown;
  error(error: unknown, doing: unknown): Error;
}

/** What views use of the live data that they belong to. */
export interface ViewHost {
  readonly views: Views;
  /** Ties the object that a `??=` assigned to the data object that `read` gives. */
  readonly mirrors: { connect(assigned: unknown, read: () => unknown, evenIfFilled?: boolean): void };
  handleOf(cursor: Cursor): Handle;
}

/** Every datastore that has views is observed by their host. */
export function hostOf({ datastore }: Cursor): ViewHost {
  return datastore.observer as object as ViewHost;
}

export function viewsOf(cursor: Cursor): Views {
  return hostOf(cursor).views;
}

export function handleOf(cursor: Cursor): Handle {
  return hostOf(cursor).handleOf(cursor);
}

/** The view that was last given out for a cursor. */
export function lastViewAt(cursor: Cursor): View | undefined {
  return cursor.view as View | undefined;
}
