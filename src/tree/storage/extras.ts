import type { Branch } from './branch';
import type { Annotations } from './metadata';

/** What few branches have, kept in one slot. It is never changed in place. */
export interface Extras {
  /** Members that the schema does not define, which the default dialect keeps. */
  readonly unknown: ReadonlyMap<string, unknown>;
  /** By label. */
  readonly metadata: ReadonlyMap<string, Annotations>;
}

export const NO_EXTRAS: Extras = { unknown: new Map(), metadata: new Map() };

export function extrasOf(branch: Branch): Extras {
  return (branch[branch[0].layout.extras.slot] as Extras | undefined) ?? NO_EXTRAS;
}

/** `extras` with some unknown members set or, for `undefined`, removed. */
export function withUnknown(extras: Extras, changes: readonly (readonly [string, unknown])[]): Extras {
  const unknown = new Map(extras.unknown);
  for (const [name, value] of changes) {
    if (value === undefined) unknown.delete(name);
    else unknown.set(name, value);
  }
  return { ...extras, unknown };
}
