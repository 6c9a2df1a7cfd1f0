import type { LeafrefType, Type, UnionType } from './type';

export type ScalarType = Exclude<Type, UnionType | LeafrefType>;

/** The type of a leaf that states none, in the default dialect. */
export const anyType: ScalarType = { base: 'any', typedefs: [] };

/** The types that a value can have, in order, through unions and leafrefs, each once. */
export function scalarsOf(type: Type | undefined): ScalarType[] {
  const scalars: ScalarType[] = [];
  const seen = new Set<Type>();
  const pending = [type ?? anyType];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (seen.has(next)) continue;
    seen.add(next);
    if (next.base === 'union') for (const member of next.members.toReversed()) pending.push(member);
    else if (next.base === 'leafref') pending.push(next.target ?? anyType);
    else scalars.push(next);
  }
  return scalars;
}
