import { hasMembers } from '#engine';

/** What became of the values of one node, over all the entries that it is in. */
export interface StoreChange {
  /** The member names from the top, without keys, as in `/m:router/port/mtu`. */
  readonly path: string;
  readonly added: number;
  readonly changed: number;
  readonly removed: number;
  /** One of the old values that are gone, and one of the new ones, as JSON. */
  readonly from: string | undefined;
  readonly to: string | undefined;
}

interface Tally {
  /** For each value, how many more times the new data has it than the old. */
  readonly surplus: Map<string, number>;
  /** A container or an entry is told of by its children, unless it has none. */
  isTold: boolean;
}

/** Stands for a container or a list entry among the values of a node. */
export const BRANCH = '{}';

function count(tallies: Map<string, Tally>, path: string, value: unknown, step: 1 | -1): void {
  if (Array.isArray(value)) {
    for (const item of value) count(tallies, path, item, step);
    return;
  }
  const tally = tallies.get(path) ?? { surplus: new Map<string, number>(), isTold: false };
  tallies.set(path, tally);
  const text = hasMembers(value) ? BRANCH : JSON.stringify(value);
  const members = hasMembers(value) ? Object.entries(value) : [];
  tally.surplus.set(text, (tally.surplus.get(text) ?? 0) + step);
  tally.isTold ||= members.length === 0;
  for (const [name, member] of members) count(tallies, `${path}/${name}`, member, step);
}

/** The paths of all the nodes that a document has, spelt as in a `StoreChange`. */
export function pathsIn(data: object): Set<string> {
  const tallies = new Map<string, Tally>();
  count(tallies, '', data, 1);
  return new Set(tallies.keys());
}

/** Compares two RFC 7951 documents node by node. It needs no schema, since the two may be of different modules. */
export function changesBetween(before: object, after: object): StoreChange[] {
  const tallies = new Map<string, Tally>();
  count(tallies, '', before, -1);
  count(tallies, '', after, 1);
  return [...tallies].flatMap(([path, { surplus, isTold }]) => {
    const [gone, come] = [[...surplus].filter(([, more]) => more < 0), [...surplus].filter(([, more]) => more > 0)];
    const total = (values: [string, number][]): number => values.reduce((sum, [, more]) => sum + Math.abs(more), 0);
    if (!isTold || gone.length + come.length === 0) return [];
    const changed = Math.min(total(gone), total(come));
    const [added, removed] = [total(come) - changed, total(gone) - changed];
    return { path, added, changed, removed, from: gone[0]?.[0], to: come[0]?.[0] };
  });
}
