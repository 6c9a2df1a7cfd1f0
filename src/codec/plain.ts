import { type Branch, SHAPE, type Slot, slotOf } from '../tree/branch';
import type { Entries } from '../tree/entries';
import { extrasOf } from '../tree/extras';
import { copyFree, type Members, putMember } from '../tree/input';
import type { Shape } from '../tree/shape';
import type { DataTree } from '../tree/tree';
import type { Value } from '../types/codec';
import { messageIn, type Selection, STORED, shown } from './selection';

/** Copies stored data into ordinary objects, in the forms of the tree's dialect. */
export class PlainWriter {
  constructor(
    private readonly tree: DataTree,
    private readonly selection: Selection,
  ) {}

  /** For a list, `held` may be all its entries or one. */
  slot(shape: Shape, held: Slot): unknown {
    if (held === undefined) return undefined;
    if (shape.kind === 'leaf') return copyFree(shape.codec.present(held));
    if (shape.kind === 'leaf-list') return (held as Value[]).map((value) => shape.codec.present(value));
    if (shape.kind === 'any') return copyFree(held);
    if (shape.holdsBranch(held)) return this.branch(held);
    return shape.kind === 'list' ? (held as Entries).all().map((entry) => this.branch(entry)) : held;
  }

  branch(branch: Branch): Members {
    const out: Members = {};
    const { children, operations } = branch[SHAPE].layout;
    for (const shape of children) {
      const value = this.slot(shape, shown(this.tree, branch, shape, this.selection));
      if (value !== undefined) putMember(out, shape.member, value);
    }
    const message = messageIn(this.tree, branch);
    if (message) putMember(out, message[SHAPE].member, this.branch(message));
    for (const shape of this.selection === STORED ? operations : []) {
      if (typeof slotOf(branch, shape) === 'function') putMember(out, shape.member, slotOf(branch, shape));
    }
    for (const [name, value] of extrasOf(branch).unknown) putMember(out, name, copyFree(value));
    return out;
  }
}
