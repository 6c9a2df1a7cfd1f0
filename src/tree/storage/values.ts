// The values of a leaf-list are a bare array. One that is long and is searched gets an index beside it.

import { isSameKey } from '../../path/data-path';
import { textOf, type Value } from '../../types/codec';

/** Up to this many values, a search beats an index. */
export const MOST_SEARCHED = 32;

/**
 * A number for each value, which never falls along the array. Unlike a position, it stays true when other values come
 * and go. An array that repeats a value, as state data may, has more values than ranks.
 */
export type Ranks = Map<string | number, number>;

export const ranksByArray = new WeakMap<readonly Value[], Ranks>();

/** Values with one text have one name. Numbers are not made into text, which would take several times as long. */
export function nameOf(value: Value): string | number {
  if (typeof value === 'number') return value;
  const text = textOf(value);
  return text < ':' && `${Number(text)}` === text ? Number(text) : text;
}

function ranksOf(values: readonly Value[]): Ranks {
  let ranks = ranksByArray.get(values);
  if (!ranks) {
    ranksByArray.set(values, (ranks = new Map()));
    for (let index = 0; index < values.length; index++) ranks.set(nameOf(values[index]!), index);
  }
  return ranks;
}

/** The last position of a value that has the text of `value`, or -1. */
export function placeOf(values: readonly Value[], value: Value): number {
  let place = values.length - 1;
  if (place >= MOST_SEARCHED && values[place] !== value) {
    const ranks = ranksOf(values);
    const rank = ranks.get(nameOf(value));
    if (rank === undefined) return -1;
    // With repeats no edit keeps the index, so a rank is still a position.
    if (ranks.size < values.length) return rank;
    for (let low = 0; low < place; ) {
      const middle = (low + place + 1) >> 1;
      if (ranks.get(nameOf(values[middle]!))! > rank) place = middle - 1;
      else low = middle;
    }
  }
  while (place >= 0 && !isSameKey(values[place]!, value)) place--;
  return place;
}

/** Like `includes`, at any length. */
export function hasValue(values: readonly Value[], value: Value): boolean {
  const place = placeOf(values, value);
  return place >= 0 && values.lastIndexOf(value, place) >= 0;
}
