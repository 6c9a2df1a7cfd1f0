import { PlainWriter } from '../codec/plain';
import { STORED } from '../codec/selection';
import type { Cursor } from './cursor';
import { PROPERTY } from './kinds';
import type { Property } from './property';

export function cursorOfView(value: unknown): Cursor | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  return (value as { [PROPERTY]?: Property })[PROPERTY]?.cursor;
}

/** A data object given as input means the data that it stores, without the defaults and bound values that it shows. */
export function unwrap(input: object): unknown {
  const cursor = cursorOfView(input);
  return cursor
    ? (new PlainWriter(cursor.session.tree, STORED).slot(cursor.shape, cursor.stored) ?? (cursor.isList ? [] : {}))
    : input;
}
