import { textOf } from '../../types/codec';
import { alternativesOf } from '../../types/type';
import type { Shape } from '../shape/shape';
import { type Branch, valueIn } from '../storage/branch';
import type { Entries } from '../storage/entries';

/** Up to this many entries, a search beats an index. */
const MOST_SEARCHED = 32;

interface Groups {
  readonly time: number;
  byText?: Map<string, Branch[]>;
}

const known = new WeakMap<Entries, Map<Shape, Groups>>();

/** Whether a leaf is seen just as it is stored, and is equal only to its own text, as an identity is not. */
function isPlain({ kind, implied, whens, node }: Shape): boolean {
  if (kind !== 'leaf' || implied || whens.length > 0 || !node.type) return false;
  return alternativesOf(node.type).every((member) => {
    let type = member;
    while (type.base === 'leafref' && type.target) type = type.target;
    return type.base !== 'identityref' && type.base !== 'union' && type.base !== 'leafref';
  });
}

/**
 * The entries of a long list by the text of one of their leaves, in order. They are grouped only at the second request
 * since the last write, because one search is cheaper than that.
 */
export function groupsOf(entries: Entries, leaf: Shape): ReadonlyMap<string, readonly Branch[]> | undefined {
  if (entries.size <= MOST_SEARCHED) return undefined;
  const time = Math.max(leaf.touched, leaf.parent!.touched);
  const groups = known.get(entries)?.get(leaf);
  if (groups?.time !== time) known.set(entries, (known.get(entries) ?? new Map()).set(leaf, { time }));
  else if (!groups.byText && isPlain(leaf)) {
    groups.byText = new Map();
    for (const entry of entries.all()) {
      const value = valueIn(entry, leaf);
      if (value !== undefined && groups.byText.get(textOf(value))?.push(entry) === undefined)
        groups.byText.set(textOf(value), [entry]);
    }
  }
  return groups?.time === time ? groups.byText : undefined;
}
