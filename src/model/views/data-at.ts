import type { Cursor } from '../../datastore/cursor';
import { heldAt } from '../../datastore/read/nodes';
import { isFree } from '../../tree/input';
import type { Slot } from '../../tree/storage/branch';
import { extrasOf } from '../../tree/storage/extras';
import { viewsOf } from './host';

function viewOf(cursor: Cursor): object {
  return viewsOf(cursor).at(cursor).proxy;
}

/** The data that users see at a cursor, without its getter. An absent list is an empty array that can be added to. */
export function valueAt(cursor: Cursor): unknown {
  const { shape } = cursor;
  const held = heldAt(cursor);
  if (held === undefined) {
    const holder = cursor.role === 'node' ? cursor.owner?.branch : undefined;
    const unknown = holder && extrasOf(holder).unknown.get(shape.member);
    if (unknown != null) return viewsOf(cursor).unknown(cursor.owner!, shape.member, unknown, holder!);
    return cursor.isList ? viewOf(cursor) : undefined;
  }
  if (shape.kind === 'leaf' || cursor.role === 'value') {
    const value = shape.codec.present(held);
    // The names of bits are an array, which can be edited in place.
    const isBits = Array.isArray(value) && typeof held === 'string' && cursor.role === 'node';
    return isBits && cursor.isLive ? viewOf(cursor) : value;
  }
  if (shape.kind === 'any') return isFree(held) && cursor.isLive ? viewOf(cursor) : held;
  if (shape.kind === 'operation' && Array.isArray(held)) return viewOf(cursor.showing(held, held[0]));
  return shape.kind === 'operation' ? held : viewOf(cursor);
}

/** The data that users see at a cursor. With an async getter it is a promise. */
export function dataAt(cursor: Cursor): unknown {
  const { bindings } = cursor.datastore;
  const holder = cursor.role === 'node' && !cursor.detached && bindings?.provides(cursor.shape) && cursor.owner!.branch;
  if (!holder) return valueAt(cursor);
  const present = (held: Slot): unknown => valueAt(held === cursor.stored ? cursor : cursor.showing(held));
  const held = bindings!.ask(cursor, holder);
  if (!(held instanceof Promise)) return present(held);
  const data = held.then(present);
  // A spread reads the member without anyone waiting for it.
  data.catch((error) => cursor.datastore.observer.report(error));
  return data;
}
