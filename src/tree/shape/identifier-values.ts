// The values of the type `instance-identifier`, which are paths into the data of a set of shapes.

import type { Prefixes } from '../../base/names';
import type { DataPath } from '../../path/data-path';
import { notAnIdentifier, printIdentifier, readIdentifier, startsBelow } from '../../path/instance-identifier';
import { Refusal } from '../../types/codec';
import type { Shape, Side } from './shape';
import type { ShapeSet } from './shape-set';

/**
 * Reads a value in the JSON form or, given `prefixes`, in the XML form.
 * @param side Given for a value inside a message, which may point into that message (RFC 7950 6.4.1).
 */
export function parseIdentifier(
  shapes: ShapeSet,
  text: string,
  side: Side,
  prefixes?: Prefixes,
): DataPath<Shape> | Refusal {
  const { root, datastore, standalone } = shapes;
  // A value in a structure (RFC 8791) may point into the datastore beside it.
  if (datastore && !startsBelow(root, text, prefixes)) return parseIdentifier(datastore, text, side, prefixes);
  const { steps, refusal } = readIdentifier(root, text, { prefixes, side: side ?? (standalone ? 0 : undefined) });
  // RFC 8528 4: a mounted value may point at what a parent reference selects.
  const lender = refusal && shapes.mount?.lender;
  const borrowed = lender && parseIdentifier(lender, text, undefined, prefixes);
  return refusal && Array.isArray(borrowed) ? borrowed : (refusal ?? steps);
}

/** The JSON form of a value, with its keys in their order and their canonical text. */
export function canonicalIdentifier(
  shapes: ShapeSet,
  text: string,
  side: Side,
  prefixes: Prefixes | undefined,
): string | Refusal {
  // A fragment lacks the rest of its module, so what its identifiers point at cannot be looked up.
  if (shapes.isFragment) return text.startsWith('/') ? text : notAnIdentifier('it does not start with "/"');
  // XML is often laid out with the path on a line of its own.
  const path = parseIdentifier(shapes, prefixes ? text.trim() : text, side, prefixes);
  return path instanceof Refusal ? path : printIdentifier(path);
}
