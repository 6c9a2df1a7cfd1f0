import { isExhausted, type PathPattern, patternsBelow } from '../../path/pattern';
import type { Shape } from '../../tree/shape/shape';
import { PARENT, SHAPE } from '../../tree/shape/slots';
import {
  type Branch,
  holdsBranch,
  holdsEntries,
  holdsValues,
  putSlot,
  type Slot,
  slotOf,
} from '../../tree/storage/branch';
import { Entries } from '../../tree/storage/entries';
import { keyValues } from '../../tree/storage/keys';
import type { Value } from '../../types/codec';

/** Copies trees without the nodes that a diff is to ignore. What no pattern can reach is shared, and not copied. */
export class Pruner {
  /** The shapes at or below which a pattern has taken something away. */
  readonly cut = new Set<Shape>();

  constructor(
    private readonly ignored: readonly PathPattern[],
    private readonly dropsState: boolean,
  ) {}

  copy(root: Branch): Branch {
    return this.branch(root, undefined, this.ignored);
  }

  private branch(branch: Branch, parent: Branch | undefined, patterns: readonly PathPattern[]): Branch {
    const copy = branch.slice() as Branch;
    copy[PARENT] = parent;
    if (patterns.length === 0 && !this.dropsState) return copy;
    for (const shape of branch[SHAPE].layout.stored) {
      const held = slotOf(branch, shape);
      // An entry cannot do without its keys.
      if (held !== undefined && !shape.isKey) putSlot(copy, shape, this.slot(copy, shape, held, patterns));
    }
    return copy;
  }

  private slot(parent: Branch, shape: Shape, held: Slot, patterns: readonly PathPattern[]): Slot {
    if (shape.state && this.dropsState) return undefined;
    if (holdsValues(shape, held)) {
      const values = held.filter((value) => this.enter(patterns, shape, [value]));
      return values.length === held.length ? held : values;
    }
    if (holdsEntries(shape, held)) {
      const entries = new Entries(held.size);
      for (const entry of held.all()) {
        const below = this.enter(patterns, shape, keyValues(entry));
        if (below) entries.load(this.branch(entry, parent, below));
      }
      return entries.finishLoading();
    }
    const below = this.enter(patterns, shape, []);
    return below && (holdsBranch(shape, held) ? this.branch(held, parent, below) : held);
  }

  /** The patterns for the children of an instance, unless the instance itself is ignored. */
  private enter(patterns: readonly PathPattern[], shape: Shape, values: readonly Value[]): PathPattern[] | undefined {
    const below = patternsBelow(patterns, { shape, values });
    if (!below.some(isExhausted)) return below;
    for (const above of shape.lineage()) this.cut.add(above);
    return undefined;
  }
}
