import type { Shape } from '../../tree/shape/shape';
import { POSITION, SHAPE } from '../../tree/shape/slots';
import type { Before } from '../../tree/storage/before';
import { type Branch, type Slot, slotOf } from '../../tree/storage/branch';
import type { Entries } from '../../tree/storage/entries';
import { extrasOf } from '../../tree/storage/extras';
import { keyValues } from '../../tree/storage/keys';
import type { DataTree } from '../../tree/validate/data-tree';
import type { Diagnostics } from '../../tree/validate/diagnostics';
import { Differ, type Instance } from './differ';

/** Finds the changes of a tree's pending writes. It follows the journal, so it visits only what changed. */
export class JournalDiffer extends Differ {
  constructor(
    tree: DataTree,
    diagnostics: Diagnostics,
    private readonly committed: Before,
  ) {
    super(tree, diagnostics);
  }

  override branch(from: Branch, to: Branch): void {
    if (from !== to || this.committed.touches(to)) super.branch(this.committed.outline(from), to);
  }

  protected override child(from: Branch, to: Branch, shape: Shape): void {
    const same = slotOf(from, shape) === slotOf(to, shape) && extrasOf(from) === extrasOf(to);
    if (!same || this.committed.touches(to, shape)) super.child(from, to, shape);
  }

  protected override hadData(shape: Shape, old: Slot): boolean {
    if (old === undefined || (shape.kind !== 'list' && !shape.nonPresence)) return super.hadData(shape, old);
    if (shape.kind === 'list') return this.committed.sizeOf(old as Entries) > 0;
    const outline = this.committed.outline(old as Branch);
    return outline[SHAPE].layout.children.some((child) => this.hadData(child, slotOf(outline, child)));
  }

  protected override whole(from: Branch, shape: Shape, old: Slot): Slot {
    return this.committed.copy({ shape, before: old, after: old, isEntry: false }, from);
  }

  protected override entries(
    shape: Shape,
    old: Entries | undefined,
    held: Entries | undefined,
  ): [Instance[], Instance[]] {
    const { committed } = this;
    const list = { shape, before: old, after: held, isEntry: false };
    const wasEntry = (entry: Branch): Instance => ({ keys: keyValues(committed.outline(entry)), entry });
    if (!old || old !== held || (shape.node.orderedByUser && committed.wasReordered(list))) {
      return [(old ? committed.entriesOf(old) : []).map(wasEntry), super.entries(shape, undefined, held)[1]];
    }
    const changes = committed.changes(list);
    const inOrder = (side: 'before' | 'after'): Branch[] =>
      changes
        .flatMap((pair) => (pair[side] ? [pair[side] as Branch] : []))
        .sort((a, b) => (a[POSITION] as number) - (b[POSITION] as number));
    const isEntry = (entry: Branch): Instance => {
      const previous = old.before(entry);
      return { keys: keyValues(entry), entry, follows: previous && keyValues(previous) };
    };
    const [olds, news] = [inOrder('before').map(wasEntry), inOrder('after').map(isEntry)];
    // An entry that takes over another's key has that key at a new place, among entries that are not listed here.
    const renames = changes.some(
      ({ before, after }) =>
        before && after && `${wasEntry(before as Branch).keys}` !== `${keyValues(after as Branch)}`,
    );
    if (renames && shape.node.orderedByUser)
      return [committed.entriesOf(old).map(wasEntry), super.entries(shape, undefined, held)[1]];
    return [olds, news];
  }
}
