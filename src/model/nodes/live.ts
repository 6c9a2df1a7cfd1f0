import type { Cursor } from '../../datastore/cursor';
import type { Mirrors } from '../mirrors/mirrors';
import type { Snapshots } from '../snapshots/snapshots';
import type { Subscribers } from '../snapshots/subscribers';
import type { ViewHost } from '../views/host';
import type { Model } from './model';
import type { Property } from './property';
import type { Store } from './store';

export interface Listeners {
  /** @param args Any paths to filter by, and then the function to call. */
  add(cursor: Cursor, event: string, args: readonly unknown[], once: boolean): void;
  remove(cursor: Cursor, event: string | undefined, callback?: unknown): void;
  /** Calls the listeners at `origin` and above it, and answers whether there were any. */
  emit(origin: Cursor, events: readonly string[], args: readonly unknown[]): boolean;
}

/** What nodes use of the live data that they belong to. `LiveData` is the one implementation. */
export interface Live extends ViewHost {
  readonly events: Listeners;
  readonly mirrors: Mirrors;
  readonly snapshots: Snapshots;
  readonly subscribers: Subscribers;
  /** The models that have been made for its modules, by name. */
  readonly models: Map<string, Model>;
  /** The store over its data, if one has been made. */
  store: Store | undefined;
  handleOf(cursor: Cursor): Property;
  newModel(): Model;
  newStore(): Store;
}

/** Every datastore that has nodes is observed by their live data. */
export function liveOf({ datastore }: Cursor): Live {
  return datastore.observer as object as Live;
}

/** The public object of the node at a cursor. It is made on first use. */
export function propertyOf(cursor: Cursor): Property {
  return liveOf(cursor).handleOf(cursor);
}

/** The address of a node in its datastore. */
export function cursorOf(property: Property): Cursor {
  return property.cursor;
}
