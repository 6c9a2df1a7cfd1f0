import { mustNotRepeat } from '../../tree/edit/builder';
import type { Shape } from '../../tree/shape/shape';
import { POSITION, SHAPE } from '../../tree/shape/slots';
import type { Before } from '../../tree/storage/before';
import { type Branch, putSlot, type Slot, slotOf, valuesIn } from '../../tree/storage/branch';
import type { Entries } from '../../tree/storage/entries';
import { extrasOf } from '../../tree/storage/extras';
import { keyValues } from '../../tree/storage/keys';
import { labelsOf } from '../../tree/storage/metadata';
import { nameOf, placeOf } from '../../tree/storage/values';
import type { DataTree } from '../../tree/validate/data-tree';
import type { Diagnostics } from '../../tree/validate/diagnostics';
import type { Value } from '../../types/codec';
import { Differ, type DiffRules, type Instance } from './differ';

/** Finds the changes of a tree's pending writes. It follows the journal, so it visits only what changed. */
export class JournalDiffer extends Differ {
  constructor(
    tree: DataTree,
    diagnostics: Diagnostics,
    private readonly committed: Before,
    rules?: DiffRules,
  ) {
    super(tree, diagnostics, rules);
  }

  override branch(from: Branch, to: Branch): void {
    if (from !== to || this.committed.touches(to)) super.branch(this.committed.outline(from), to);
  }

  protected override child(from: Branch, to: Branch, shape: Shape): void {
    const same = slotOf(from, shape) === slotOf(to, shape) && extrasOf(from) === extrasOf(to);
    if (same && !this.committed.touches(to, shape)) return;
    if (shape.kind === 'leaf-list' && slotOf(from, shape) !== undefined && !(same && this.spliced(to, shape)))
      putSlot(from, shape, this.committed.valuesOf(valuesIn(from, shape)));
    super.child(from, to, shape);
  }

  protected override values(from: Branch, to: Branch, shape: Shape): [Instance[], Instance[]] {
    return (slotOf(from, shape) === slotOf(to, shape) && this.spliced(to, shape)) || super.values(from, to, shape);
  }

  /** The values that edits inside a leaf-list took out and put in, unless one came back and so may have moved. */
  private spliced(parent: Branch, shape: Shape): [gone: Instance[], come: Instance[]] | undefined {
    if (!mustNotRepeat(shape)) return undefined;
    const values = valuesIn(parent, shape);
    const [gone, come] = [new Map<unknown, Value>(), new Map<unknown, Value>()];
    for (const { removed, added } of this.committed.splicesOf(values)) {
      for (const value of removed) if (!come.delete(nameOf(value))) gone.set(nameOf(value), value);
      if (added.some((value) => gone.has(nameOf(value)))) return undefined;
      for (const value of added) come.set(nameOf(value), value);
    }
    const places = [...come.values()].map((value) => placeOf(values, value)).sort((a, b) => a - b);
    const instanceAt = (place: number): Instance => {
      const keys = [values[place]!];
      const annotations = extrasOf(parent).metadata.get(labelsOf(shape, keys)[0]!);
      return { keys, annotations, follows: place > 0 ? [values[place - 1]!] : undefined };
    };
    return [[...gone.values()].map((value) => ({ keys: [value] })), places.map(instanceAt)];
  }

  protected override hadData(shape: Shape, old: Slot): boolean {
    if (old === undefined || (shape.kind !== 'list' && !shape.nonPresence)) return super.hadData(shape, old);
    if (shape.kind === 'list') return this.committed.sizeOf(old as Entries) > 0;
    const outline = this.committed.outline(old as Branch);
    return outline[SHAPE].layout.children.some((child) => this.hadData(child, slotOf(outline, child)));
  }

  protected override whole(from: Branch, shape: Shape, old: Slot): Slot {
    if (shape.kind === 'leaf-list') return old;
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
