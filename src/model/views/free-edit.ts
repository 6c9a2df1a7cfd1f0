import { isFree, type Members, putMember } from '../../tree/input';

/** Changes a shallow copy of an object or an array. */
export type FreeEdit = (copy: Members) => void;

/**
 * Applies `change` to the object that `names` lead to, without changing anything in place. It gives each object on the
 * way with its copy, the top one first, or nothing if there is no such object.
 */
export function editAt(top: unknown, names: readonly string[], change: FreeEdit): [object, object][] | undefined {
  if (!isFree(top)) return undefined;
  const copy = (Array.isArray(top) ? top.slice() : { ...top }) as Members;
  const [name, ...rest] = names;
  if (name === undefined) {
    change(copy);
    return [[top, copy]];
  }
  const old = (top as Members)[name];
  const below = Object.hasOwn(top, name) ? editAt(old, rest, change) : undefined;
  if (!below) return undefined;
  // An array has an object twice while generic code is moving it.
  const places = Array.isArray(top) ? [...top.keys()].filter((index) => top[index] === old) : [name];
  for (const place of places) putMember(copy, `${place}`, below[0]![1]);
  return [[top, copy], ...below];
}

/** What must be checked of `next`, given that `old` was: the members that differ, and of an array one other item. */
export function changedPart(old: unknown, next: unknown): unknown {
  if (!isFree(old) || !isFree(next) || Array.isArray(old) !== Array.isArray(next)) return next;
  if (Array.isArray(next)) {
    const olds = new Set(old as unknown[]);
    const unchanged = next.findIndex((item) => olds.has(item));
    const isChanged = (item: unknown, index: number): boolean =>
      index === unchanged || item === null || !olds.has(item);
    return next.flatMap((item, index) => (isChanged(item, index) ? [item] : []));
  }
  const part: Members = {};
  for (const [name, member] of Object.entries(next)) {
    const before = Object.hasOwn(old, name) ? (old as Members)[name] : undefined;
    if (member !== before) putMember(part, name, changedPart(before, member));
  }
  return part;
}
