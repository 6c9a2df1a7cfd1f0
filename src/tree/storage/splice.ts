import type { Value } from '../../types/codec';
import { nameOf, ranksByArray } from './values';

/** One edit inside the values of a leaf-list. At least one value stays, so the leaf-list is present throughout. */
export interface Splice {
  readonly index: number;
  readonly removed: readonly Value[];
  readonly added: readonly Value[];
}

/** More arguments than this could overflow the call stack. */
const MOST_SPREAD = 1000;

/** Puts `added` in the place of `removed`, and keeps the index of the array true. */
export function replaceValues(
  values: Value[],
  index: number,
  removed: readonly Value[],
  added: readonly Value[],
): void {
  const ranks = ranksByArray.get(values);
  const hadRepeats = ranks?.size !== values.length;
  values.splice(index, removed.length, ...added.slice(0, MOST_SPREAD));
  if (added.length > MOST_SPREAD)
    for (const value of added.slice(MOST_SPREAD).concat(values.splice(index + MOST_SPREAD))) values.push(value);
  if (!ranks) return;
  const rankAt = (place: number): number | undefined =>
    place >= 0 && place < values.length ? ranks.get(nameOf(values[place]!)) : undefined;
  for (const value of removed) ranks.delete(nameOf(value));
  const [before, after] = [rankAt(index - 1), rankAt(index + added.length)];
  const low = before ?? (after ?? 0) - added.length - 1;
  const step = after === undefined ? 1 : (after - low) / (added.length + 1);
  for (const [offset, value] of added.entries())
    ranks.set(nameOf(value), Math.min(low + step * (offset + 1), after ?? Infinity));
  if (hadRepeats || ranks.size !== values.length) ranksByArray.delete(values);
}

/** A copy of `values` as they were before `splices`. */
export function unspliced(values: readonly Value[], splices: readonly Splice[]): Value[] {
  const copy = values.slice();
  for (const { index, removed, added } of splices.toReversed()) replaceValues(copy, index, added, removed);
  return copy;
}
