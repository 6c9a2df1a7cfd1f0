import type { Value } from '../../types/codec';
import type { Shape } from '../shape/shape';
import type { Branch, Slot } from './branch';
import type { Entries } from './entries';
import { type Splice, unspliced } from './splice';

/** One write, with what it takes to undo it. */
export type Write = {
  readonly parent: Branch;
  readonly shape: Shape;
} & (
  | {
      /** `open` makes an empty container or list, only because something is about to be written inside it. */
      readonly kind: 'set' | 'open';
      readonly old: Slot;
    }
  | { readonly kind: 'add' | 'remove'; readonly entries: Entries; readonly entry: Branch; readonly position: number }
  | {
      readonly kind: 'move';
      readonly entries: Entries;
      readonly entry: Branch;
      readonly position: number;
      readonly to: number;
    }
  | { readonly kind: 'arrange'; readonly entries: Entries; readonly old: (Branch | undefined)[] }
  | ({ readonly kind: 'splice'; readonly values: Value[] } & Splice)
);

function splicesByArray(writes: readonly Write[]): Map<readonly Value[], Splice[]> {
  const splices = new Map<readonly Value[], Splice[]>();
  for (const write of writes)
    if (write.kind === 'splice' && splices.get(write.values)?.push(write) === undefined)
      splices.set(write.values, [write]);
  return splices;
}

/**
 * Drops, from `start` on, each write to a slot that an earlier one already covers. Only the oldest value is needed to
 * undo them all, so a program that keeps setting values and never commits does not grow without bound.
 */
export function condense(journal: Write[], start: number): void {
  const seen = new Map<Shape, Set<Branch>>();
  const splices = splicesByArray(journal.slice(start));
  let kept = start;
  for (let index = start; index < journal.length; index++) {
    let write = journal[index]!;
    if (write.kind === 'splice') {
      const { values } = write;
      const all = splices.get(values)!;
      // Once the edits outnumber the values, one edit of them all takes less room.
      if (all.length > values.length) {
        if (write !== all[0]) continue;
        write = { ...write, index: 0, removed: unspliced(values, all), added: values.slice() };
      }
    }
    if (write.kind === 'set' && write.shape.kind !== 'list' && !write.shape.isKey && write.old !== undefined) {
      let parents = seen.get(write.shape);
      if (!parents) seen.set(write.shape, (parents = new Set()));
      if (parents.size === parents.add(write.parent).size) continue;
    }
    journal[kept++] = write;
  }
  journal.length = kept;
}

/** Whether the last two writes each replaced the same leaf-list, anydata or unknown members. */
export function repeatsArrayWrite(journal: readonly Write[]): boolean {
  if (journal.length < 2) return false;
  const { kind, parent, shape } = journal[journal.length - 1]!;
  const previous = journal[journal.length - 2]!;
  const isCopied = shape.kind === 'leaf-list' || shape.kind === 'any' || shape.kind === 'extras';
  return (
    isCopied && kind === 'set' && previous.kind === 'set' && previous.shape === shape && previous.parent === parent
  );
}
