import type { Bounds } from '../../types/type';

/** Ascending and disjoint. */
export type Intervals = Bounds['parts'];

export function contains(intervals: Intervals, value: bigint): boolean {
  return intervals.some(([low, high]) => low <= value && value <= high);
}

/** The values of `intervals` that `taken` lacks. */
export function without(intervals: Intervals, taken: Intervals): Intervals {
  return intervals.flatMap(([low, high]) => {
    const left: [bigint, bigint][] = [];
    let next = low;
    for (const [from, to] of taken) {
      if (to < next || from > high) continue;
      if (from > next) left.push([next, from - 1n]);
      next = to + 1n;
    }
    return next <= high ? [...left, [next, high] as const] : left;
  });
}
