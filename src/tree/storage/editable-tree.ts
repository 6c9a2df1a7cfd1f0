import type { Value } from '../../types/codec';
import type { Shape } from '../shape/shape';
import type { Branch, Slot } from './branch';
import { entriesAround, entriesIn, positionIn, putSlot, slotOf } from './branch';
import { Entries } from './entries';
import { keyOf } from './keys';
import { replaceValues } from './splice';

import { StoredTree } from './stored-tree';

/** The only place that changes instance data. Every change can be undone until it is settled. */
export class EditableTree extends StoredTree {
  set(parent: Branch, shape: Shape, value: Slot, kind: 'set' | 'open' = 'set'): void {
    const old = slotOf(parent, shape);
    if (old === value) return;
    this.journal.push({ kind, parent, shape, old });
    this.assign(parent, shape, value);
  }

  /** Puts `added` in the place of `count` values of a leaf-list, which must have others. */
  splice(parent: Branch, shape: Shape, index: number, count: number, added: readonly Value[]): void {
    if (count + added.length === 0) return;
    const values = slotOf(parent, shape) as Value[];
    const removed = values.slice(index, index + count);
    this.journal.push({ kind: 'splice', parent, shape, values, index, removed, added });
    replaceValues(values, index, removed, added);
    this.touch(parent, shape);
  }

  /** @param hole The position of an entry that the last write removed, for one that takes its place. */
  add(entry: Branch, hole?: number): void {
    const [shape, parent] = entry as [Shape, Branch];
    if (slotOf(parent, shape) === undefined) this.set(parent, shape, new Entries(), 'open');
    const entries = entriesAround(entry);
    const position = hole ?? entries.end;
    this.journal.push({ kind: 'add', parent, shape, entries, entry, position });
    entries.put(entry, position);
    this.touch(parent, shape);
  }

  remove(entry: Branch): void {
    const [shape, parent] = entry as [Shape, Branch];
    const entries = entriesAround(entry);
    this.journal.push({ kind: 'remove', parent, shape, entries, entry, position: positionIn(entry) });
    entries.take(entry);
    this.touch(parent, shape);
  }

  /** Moves an entry to just before or after `point`, or else to the start or the end of its list. */
  move(entry: Branch, after: boolean, point: Branch | undefined): void {
    const [shape, parent] = entry as [Shape, Branch];
    const entries = entriesAround(entry);
    const position = positionIn(entry);
    const gap = point ? positionIn(point) + Number(after) : after ? entries.end : 0;
    const to = gap > position ? gap - 1 : gap;
    if (to === position) return;
    this.journal.push({ kind: 'move', parent, shape, entries, entry, position, to });
    entries.move(entry, to);
    this.touch(parent, shape);
  }

  /** Puts all the entries of a list in the order given. */
  arrange(parent: Branch, shape: Shape, order: Branch[]): void {
    const entries = entriesIn(parent, shape);
    if (!entries || entries.all().every((entry, position) => entry === order[position])) return;
    this.journal.push({ kind: 'arrange', parent, shape, entries, old: entries.positions() });
    entries.arrange(order);
    this.touch(parent, shape);
  }

  /** Undoes the journal back to a length that it had. */
  undo(length: number): void {
    if (this.journal.length <= length) return;
    while (this.journal.length > length) {
      const write = this.journal.pop()!;
      const isWhole = write.kind === 'set' || write.kind === 'open';
      const gone = write.kind === 'add' ? write.entry : isWhole ? slotOf(write.parent, write.shape) : undefined;
      if (write.kind === 'add') write.entries.takeBack(write.entry);
      else if (write.kind === 'remove') write.entries.put(write.entry, write.position);
      else if (write.kind === 'move') write.entries.move(write.entry, write.position);
      else if (write.kind === 'arrange') write.entries.arrange(write.old);
      else if (write.kind === 'splice') replaceValues(write.values, write.index, write.added, write.removed);
      else if (isWhole) this.assign(write.parent, write.shape, write.old);
      if (!isWhole) this.touch(write.parent, write.shape);
      this.observer?.undone(write.shape, gone, isWhole ? write.old : undefined);
    }
    this.epoch++;
  }

  /** Makes the writes permanent. */
  settle(): void {
    for (const write of this.journal.splice(0)) if (write.kind === 'remove') write.entries.compact();
    this.epoch++;
  }

  private assign(parent: Branch, shape: Shape, value: Slot): void {
    const oldKey = shape.isKey ? keyOf(parent) : undefined;
    putSlot(parent, shape, value);
    if (oldKey !== undefined) entriesAround(parent).rekey(parent, oldKey);
    this.touch(parent, shape);
  }

  private touch(parent: Branch, shape: Shape): void {
    shape.touched = ++this.shapes.clock;
    for (let above = shape.parent; above; above = above.parent) above.touchedBelow = shape.touched;
    this.observer?.changed(parent, shape);
  }
}
