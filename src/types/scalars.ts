import type { LeafrefType, Type, UnionType } from './type';

export type ScalarType = Exclude<Type, UnionType | LeafrefType>;

const ANY: ScalarType = { base: 'any', typedefs: [] };

/** The types that a value can have, through unions and leafrefs, each once. */
export function scalarsOf(type: Type | undefined): ScalarType[] {
  const scalars: ScalarType[] = [];
  const seen = new Set<Type>();
  const pending = [type ?? ANY];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (seen.has(next)) continue;
    seen.add(next);
    if (next.base === 'union') for (const member of next.members.toReversed()) pending.push(member);
    else if (next.base === 'leafref') pending.push(next.target ?? ANY);
    else scalars.push(next);
  }
  return scalars;
}
