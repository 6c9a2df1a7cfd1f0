import { copyFree, isFree, type Members, putMember } from '../../tree/input';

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
  const below = Object.hasOwn(top, name) ? editAt((top as Members)[name], rest, change) : undefined;
  if (!below) return undefined;
  putMember(copy, name, below[0]![1]);
  return [[top, copy], ...below];
}

/** Gives each further place of an object in an array a copy. It stays itself at `index`, or else at its first place. */
export function copyRepeats(items: unknown[], index?: number): void {
  const met = new Set(index === undefined ? [] : [items[index]]);
  items.forEach((item, place) => {
    if (place !== index && isFree(item) && met.size === met.add(item).size) items[place] = copyFree(item);
  });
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
