// Ways from a parsed path to its cursor. Each gives `undefined` if an entry or a value on the path is missing, and the
// cursor of any other node whether or not that has data.

import type { DataPath, PathStep } from '../../path/data-path';
import type { Shape } from '../../tree/shape/shape';
import { hasData, type Slot } from '../../tree/storage/branch';
import { keyFrom } from '../../tree/storage/keys';
import { hasValue, placeOf } from '../../tree/storage/values';
import type { Cursor } from '../cursor';
import { resolved } from './locate';
import { heldAt } from './nodes';

type Found = Cursor | undefined;

/** The node of a step, which may have been read before the schema last changed, as while a request waited its turn. */
export function childAt(parent: Cursor, { shape }: PathStep<Shape>): Found {
  const current = shape.parent === parent.shape ? shape : parent.names.named(shape.name, shape.module);
  return current?.kind === shape.kind ? parent.child(current) : undefined;
}

/** The instance that a step names in a list or leaf-list, or else the node itself. */
export function instanceIn(node: Found, { values }: PathStep<Shape>): Found {
  const [first] = values;
  if (!node || first === undefined) return node;
  const { shape } = node;
  if (shape.kind === 'leaf-list') {
    const held = node.storedValues ?? [];
    const value = hasValue(held, first) ? first : held[placeOf(held, first)];
    return value === undefined ? undefined : node.value(value);
  }
  const entry = node.storedEntries?.get(keyFrom(shape, values));
  return entry && node.entry(entry);
}

/** Follows a path through the stored data alone. */
export function storedAt(from: Cursor, path: DataPath<Shape>): Found {
  return path.reduce<Found>((cursor, step) => cursor && instanceIn(childAt(cursor, step), step), from);
}

/** Follows a path through what getters give, where they answer at once. */
export function resourceAt(from: Cursor, path: DataPath<Shape>): Found {
  let cursor: Found = from;
  for (const step of path) {
    const node: Found = cursor && childAt(resolved(cursor), step);
    cursor = node && instanceIn(step.values.length > 0 ? resolved(node) : node, step);
  }
  return cursor;
}

/** Follows a path through what any getter gives. It waits only where one of them is async. */
export function findResource(from: Found, [step, ...rest]: DataPath<Shape>): Found | Promise<Found> {
  if (!from || !step) return from;
  const { bindings } = from.datastore;
  const node = childAt(from, step);
  if (!node) return undefined;
  const goesInside = rest.length > 0 || step.values.length > 0;
  const holder = goesInside && bindings?.provides(node.shape) ? from.branch : undefined;
  // RFC 8040 3.5.4: a default that is in use can be read, and so can one of the defaults of a leaf-list.
  const own = goesInside && node.shape.kind === 'leaf-list' ? heldAt(node) : node.stored;
  const held = holder && bindings ? bindings.ask(node, holder) : own;
  const next = (slot: Slot): Found | Promise<Found> =>
    findResource(instanceIn(slot === node.stored ? node : node.showing(slot), step), rest);
  return held instanceof Promise ? held.then(next) : next(held);
}

/** Whether a node has been set. A default that is in use has not. */
export function isStored({ shape, stored, role }: Cursor): boolean {
  return role === 'node' ? hasData(shape, stored) : stored !== undefined;
}
