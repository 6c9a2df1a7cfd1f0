import type { Shape } from '../../tree/shape/shape';
import { PARENT, SHAPE } from '../../tree/shape/slots';
import { Before } from '../../tree/storage/before';
import { type Branch, branchIn, entriesIn, isHeld, positionIn, type Slot, slotOf } from '../../tree/storage/branch';
import type { EditableTree } from '../../tree/storage/editable-tree';
import type { Entries } from '../../tree/storage/entries';
import type { Write } from '../../tree/storage/journal';
import { type Key, keyOf } from '../../tree/storage/keys';
import type { StoredTree } from '../../tree/storage/stored-tree';

/** What was written in one slot of a branch. */
interface Change {
  readonly writes: Write[];
  /** The containers and entries there that were written in. */
  readonly inside: Set<Branch>;
  /** The entries that came, went or got other keys, each with whether the list had it before. */
  readonly renewed: Map<Branch, boolean>;
}

/** Brings a copy of a tree's committed data up to that tree's pending writes, at the cost of what they changed. */
class WriteCopier {
  private readonly changes = new Map<Branch, Map<Shape, Change>>();
  private readonly present: Before;

  constructor(
    source: StoredTree,
    private readonly copy: EditableTree,
  ) {
    this.present = new Before(source, source.journal.length);
    for (const write of source.journal) this.note(write);
  }

  branch(from: Branch, to: Branch): void {
    for (const [shape, change] of this.changes.get(from) ?? []) {
      const isList = shape.kind === 'list';
      const isReplaced = change.writes.some(({ kind }) => kind === 'set' || kind === 'open');
      // Entries without keys cannot be told apart, so such a list is copied whole.
      if (isReplaced || (isList && shape.layout.keys.length === 0)) {
        this.copy.set(to, shape, this.copyOf(shape, slotOf(from, shape), to));
      } else if (isList) this.list(shape, entriesIn(from, shape)!, to, change);
      else if (shape.kind !== 'leaf-list') this.branch(branchIn(from, shape)!, branchIn(to, shape)!);
      else {
        for (const write of change.writes) {
          if (write.kind === 'splice') this.copy.splice(to, shape, write.index, write.removed.length, write.added);
        }
      }
    }
  }

  private list(shape: Shape, entries: Entries, parent: Branch, { writes, inside, renewed }: Change): void {
    const copies = entriesIn(parent, shape)!;
    const twinOf = (entry: Branch | undefined): Branch | undefined => entry && copies.get(keyOf(entry));
    const holes = new Map<Key, number>();
    for (const [entry, wasThere] of renewed) {
      if (!wasThere) continue;
      const key = this.committedKeyOf(entry);
      const twin = copies.get(key)!;
      holes.set(key, positionIn(twin));
      this.copy.remove(twin);
    }
    let isInOrder = !writes.some(({ kind }) => kind === 'move' || kind === 'arrange');
    const come = [...renewed.keys()].filter((entry) => entries.has(entry));
    for (const entry of come.sort((a, b) => positionIn(a) - positionIn(b))) {
      const twin = this.copyOf(shape, entry, parent) as Branch;
      // An entry that replaces another takes its place, and one that is new goes to the end.
      const hole = holes.get(keyOf(entry));
      const follows = twinOf(entries.before(entry));
      this.copy.add(twin, hole);
      isInOrder &&= copies.before(twin) === follows;
    }
    if (!isInOrder)
      this.copy.arrange(
        parent,
        shape,
        entries.all().map((entry) => twinOf(entry)!),
      );
    for (const entry of inside) if (!renewed.has(entry)) this.branch(entry, twinOf(entry)!);
  }

  private committedKeyOf(entry: Branch): Key {
    const old = entry.slice() as Branch;
    for (const key of entry[SHAPE].layout.keys) {
      const [first] = this.changes.get(entry)?.get(key)?.writes ?? [];
      if (first && 'old' in first) old[key.slot] = first.old;
    }
    return keyOf(old);
  }

  private copyOf(shape: Shape, held: Slot, parent: Branch): Slot {
    return this.present.copy({ shape, before: held, after: held, isEntry: false }, parent);
  }

  private note(write: Write): void {
    const { parent, shape } = write;
    const change = this.changeAt(parent, shape);
    change.writes.push(write);
    const renew = ({ renewed }: Change, entry: Branch, wasThere: boolean): unknown =>
      renewed.has(entry) || renewed.set(entry, wasThere);
    if (write.kind === 'add' || write.kind === 'remove') renew(change, write.entry, write.kind === 'remove');
    if (shape.isKey) renew(this.changeAt(parent[PARENT]!, parent[SHAPE]), parent, true);
    // What was written in a node that has since been taken out is of no interest.
    for (let branch = parent; branch[PARENT] && isHeld(branch); branch = branch[PARENT]) {
      const { inside } = this.changeAt(branch[PARENT], branch[SHAPE]);
      if (inside.has(branch)) break;
      inside.add(branch);
    }
  }

  private changeAt(parent: Branch, shape: Shape): Change {
    const slots = this.changes.get(parent) ?? new Map<Shape, Change>();
    const change = slots.get(shape) ?? { writes: [], inside: new Set(), renewed: new Map() };
    this.changes.set(parent, slots.set(shape, change));
    return change;
  }
}

/** Makes in `copy`, which holds what `source` has committed, the writes that `source` has pending. */
export function copyWrites(source: StoredTree, copy: EditableTree): void {
  new WriteCopier(source, copy).branch(source.root, copy.root);
}
