import { copyFree, isFree, type Members, putMember } from '../../tree/input';
import { sameData } from '../../tree/storage/before';
import { isVersionOf } from './identity';

/** One step on the way down to an object, with what it led to when the edit was first made. */
export interface FreeStep {
  readonly name: string;
  readonly value: unknown;
}

/** Changes a shallow copy of an object or an array. It gives an object or an array of just what it added. */
export type FreeEdit = (copy: Members, old: object) => object;

export interface Edited {
  /** Each object on the way down with its copy, the top one first. */
  readonly copies: [old: object, next: object][];
  /** What was added, at its depth. The rest has been checked before. */
  readonly added: object;
}

/** When an edit is made again, an item may have moved in its array. */
function nameNow(parent: object, { name, value }: FreeStep): string {
  if (!Array.isArray(parent) || isVersionOf(parent[Number(name)], value)) return name;
  const index = parent.findIndex((item) => isVersionOf(item, value));
  return `${index >= 0 ? index : parent.findIndex((item) => sameData(item, value))}`;
}

/** Applies `change` to the object that `steps` lead to, if there is one, without changing anything in place. */
export function editAt(top: unknown, [step, ...rest]: readonly FreeStep[], change: FreeEdit): Edited | undefined {
  if (!isFree(top)) return undefined;
  const copy = (Array.isArray(top) ? top.slice() : { ...top }) as Members;
  if (step === undefined) {
    const added = change(copy, top);
    // What an array may hold depends on its other items, which are all of a kind.
    const hasOthers = Array.isArray(added) && added.length > 0 && Array.isArray(copy) && copy.length > 1;
    return { copies: [[top, copy]], added: hasOthers ? [...added, ...Object.values(copy.slice(0, 2))] : added };
  }
  const name = nameNow(top, step);
  const below = Object.hasOwn(top, name) ? editAt((top as Members)[name], rest, change) : undefined;
  if (!below) return undefined;
  putMember(copy, name, below.copies[0]![1]);
  return {
    copies: [[top, copy], ...below.copies],
    added: Array.isArray(top) ? [below.added] : { [name]: below.added },
  };
}

/** Gives each further place of an object in an array a copy. */
export function copyRepeats(items: unknown[]): void {
  const met = new Set<unknown>();
  items.forEach((item, place) => {
    if (isFree(item) && met.size === met.add(item).size) items[place] = copyFree(item);
  });
}

/** Puts an item at an index. If it is an object that the array has elsewhere, that place gets a copy. */
export function moveItem(items: unknown[], index: number, item: unknown): void {
  const from = isFree(item) ? items.indexOf(item) : -1;
  if (from >= 0) items[from] = copyFree(item);
  items[index] = item;
}
