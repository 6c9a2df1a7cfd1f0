import type { Value } from '../../types/codec';
import type { Shape } from '../shape/shape';
import { POSITION, SHAPE } from '../shape/slots';
import {
  type Branch,
  holdsBranch,
  holdsEntries,
  holdsValues,
  isPresent,
  newBranch,
  positionIn,
  putSlot,
  type Slot,
  slotOf,
} from './branch';
import { Entries } from './entries';
import type { Write } from './journal';
import { joinValues } from './keys';
import { type Splice, unspliced } from './splice';
import type { StoredTree } from './stored-tree';

/** One node as it was and as it is. For an entry, the two are branches. What was edited in place is on both sides. */
export interface Pair<Held extends Slot = Slot> {
  readonly shape: Shape;
  readonly before: Held | undefined;
  readonly after: Held | undefined;
  readonly isEntry: boolean;
}

interface ListHistory {
  readonly writes: Write[];
  /** The entries that were added, removed or written in. */
  readonly touched: Set<Branch>;
  readonly added: Set<Branch>;
}

/** Marks a slot that still holds the same object, with something written inside it. */
const WRITTEN_IN = {};

/** Whether two stored values of a leaf, a leaf-list, anydata or extras are equal. */
export function sameData(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return false;
  if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b) || a instanceof Date) return false;
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, index) => sameData(item, b[index]));
  const [ours, theirs] = [a, b].map((side) => (side instanceof Map ? side : new Map(Object.entries(side))));
  return ours!.size === theirs!.size && [...ours!].every(([name, value]) => sameData(value, theirs!.get(name)));
}

/** The tree as it was before some point in the journal, read through the writes made since. */
export class Before {
  private read: number;
  private readonly oldValues = new Map<Branch, Map<Shape, Slot>>();
  private readonly lists = new Map<Entries, ListHistory>();
  private readonly splices = new Map<readonly Value[], Splice[]>();
  private readonly pairings = new Map<Entries, Map<Branch, Pair<Branch>>>();
  readonly epoch: number;

  constructor(
    private readonly tree: StoredTree,
    start: number,
  ) {
    this.read = start;
    this.epoch = tree.epoch;
  }

  /** Takes in the writes made since it was last used. The journal must not have been cut meanwhile. */
  catchUp(): this {
    const { journal } = this.tree;
    if (this.read < journal.length) this.pairings.clear();
    for (; this.read < journal.length; this.read++) {
      const write = journal[this.read]!;
      this.keep(write.parent, write.shape, write.kind === 'set' || write.kind === 'open' ? write.old : WRITTEN_IN);
      if (write.kind === 'splice' && this.splices.get(write.values)?.push(write) === undefined)
        this.splices.set(write.values, [write]);
      if ('entries' in write) {
        const history = this.historyOf(write.entries);
        history.writes.push(write);
        if (write.kind !== 'arrange') history.touched.add(write.entry);
        if (write.kind === 'add') history.added.add(write.entry);
      }
      for (let branch = write.parent, [shape, parent] = branch; parent; branch = parent, [shape, parent] = branch) {
        const held = slotOf(parent, shape);
        this.keep(parent, shape, WRITTEN_IN);
        if (holdsEntries(shape, held)) this.historyOf(held).touched.add(branch);
      }
    }
    return this;
  }

  get root(): Pair<Branch> {
    const { root } = this.tree;
    return { shape: root[SHAPE], before: root, after: root, isEntry: false };
  }

  child(parent: Pair, shape: Shape): Pair {
    const { before, after } = parent as Pair<Branch>;
    return {
      shape,
      before: before && this.slot(before, shape),
      after: after && slotOf(after, shape),
      isEntry: false,
    };
  }

  /** The pair of an entry, which may be one that the list has now or one that it had before. */
  entry(list: Pair, entry: Branch): Pair<Branch> {
    const { shape, before, after } = list as Pair<Entries>;
    const stayed = before === after && after?.has(entry);
    if (stayed && !this.lists.get(after!)?.added.has(entry)) {
      return { shape, before: entry, after: entry, isEntry: true };
    }
    return this.pairEntries(list).get(entry) ?? { shape, before: undefined, after: undefined, isEntry: true };
  }

  /** The children, or the entries, that differ. */
  changes(pair: Pair): Pair[] {
    return this.candidates(pair).filter((child) => this.differs(child));
  }

  differs(pair: Pair): boolean {
    const { shape, before, after, isEntry } = pair;
    if (shape.kind === 'list' && !isEntry) {
      return this.candidates(pair).some((entry) => this.differs(entry)) || this.wasReordered(pair);
    }
    if (shape.kind === 'leaf-list' && !isPresent(shape, before) && !isPresent(shape, after)) return false;
    if (holdsValues(shape, before) && holdsValues(shape, after)) return this.valuesDiffer(before, after);
    if (!holdsBranch(shape, before) || !holdsBranch(shape, after)) return !sameData(before, after);
    const extras = this.child(pair, shape.layout.extras);
    return !sameData(extras.before, extras.after) || this.candidates(pair).some((child) => this.differs(child));
  }

  /** The edits that were made inside the array of a leaf-list. */
  splicesOf(values: readonly Value[]): readonly Splice[] {
    return this.splices.get(values) ?? [];
  }

  /** What the array of a leaf-list held, as an array of its own. */
  valuesOf(values: readonly Value[]): Value[] {
    return unspliced(values, this.splicesOf(values));
  }

  private valuesDiffer(before: readonly Value[], after: readonly Value[]): boolean {
    const splices = this.splicesOf(before);
    if (before === after && splices.length === 0) return false;
    const length = splices.reduce((sum, { removed, added }) => sum + removed.length - added.length, before.length);
    return length !== after.length || !sameData(this.valuesOf(before), after);
  }

  /** Whether the entries that a list had and still has stand in another order. */
  wasReordered(list: Pair): boolean {
    const { before, after } = list as Pair<Entries>;
    if (!before || !after) return false;
    const moves = (write: Write): boolean =>
      write.kind === 'arrange' ||
      write.kind === 'move' ||
      (write.kind === 'add' && this.entry(list, write.entry).before !== undefined);
    if (before === after && !this.lists.get(after)?.writes.some(moves)) return false;
    const positions = this.entriesOf(before).flatMap((entry) => {
      const now = this.entry(list, entry).after;
      return now ? [positionIn(now)] : [];
    });
    return positions.some((position, index) => index > 0 && position < positions[index - 1]!);
  }

  /** Where a removed entry goes back to: after the nearest entry that stood before it and is still in the list. */
  predecessor(list: Pair, pair: Pair<Branch>): Branch | undefined {
    const olds = holdsEntries(list.shape, list.before) ? this.entriesOf(list.before) : [];
    const earlier = olds.slice(0, Math.max(olds.indexOf(pair.before!), 0));
    return earlier.map((old) => this.entry(list, old).after).findLast((now) => now !== undefined);
  }

  /** What a node held, as data of its own below `parent`. */
  copy({ shape, before }: Pair, parent: Branch | undefined): Slot {
    if (holdsEntries(shape, before)) {
      const items = this.entriesOf(before);
      const entries = new Entries(items.length);
      for (const entry of items) entries.load(this.copyBranch(entry, parent));
      return entries.finishLoading();
    }
    if (holdsValues(shape, before)) return this.valuesOf(before);
    return holdsBranch(shape, before) ? this.copyBranch(before, parent) : before;
  }

  /** A copy of all the data as it was. */
  copyRoot(): Branch {
    return this.copyBranch(this.tree.root, undefined);
  }

  /** Whether anything was written in a branch, or in one of its children. */
  touches(branch: Branch, shape?: Shape): boolean {
    return shape ? (this.oldValues.get(branch)?.has(shape) ?? false) : this.oldValues.has(branch);
  }

  /** A branch with what its own slots held. The lists, values and branches in them are not copied, and may have changed. */
  outline(branch: Branch): Branch {
    const copy = branch.slice() as Branch;
    for (const shape of this.oldValues.get(branch)?.keys() ?? []) putSlot(copy, shape, this.slot(branch, shape));
    return copy;
  }

  sizeOf(entries: Entries): number {
    const writes = this.lists.get(entries)?.writes ?? [];
    return writes.reduce((size, { kind }) => size + Number(kind === 'remove') - Number(kind === 'add'), entries.size);
  }

  private copyBranch(branch: Branch, parent: Branch | undefined): Branch {
    const shape = branch[SHAPE];
    const copy = newBranch(shape, parent);
    if (shape.kind === 'list') copy[POSITION] = branch[POSITION];
    for (const child of [...shape.layout.children, shape.layout.extras, ...shape.layout.operations]) {
      const before = this.slot(branch, child);
      if (before !== undefined)
        putSlot(copy, child, this.copy({ shape: child, before, after: before, isEntry: false }, copy));
    }
    return copy;
  }

  private keep(parent: Branch, shape: Shape, old: Slot): void {
    const slots = this.oldValues.get(parent) ?? new Map<Shape, Slot>();
    if (!slots.has(shape) || slots.get(shape) === WRITTEN_IN) this.oldValues.set(parent, slots.set(shape, old));
  }

  private historyOf(entries: Entries): ListHistory {
    const history = this.lists.get(entries) ?? { writes: [], touched: new Set(), added: new Set() };
    this.lists.set(entries, history);
    return history;
  }

  private slot(branch: Branch, shape: Shape): Slot {
    const slots = this.oldValues.get(branch);
    return slots?.has(shape) && slots.get(shape) !== WRITTEN_IN ? slots.get(shape) : slotOf(branch, shape);
  }

  entriesOf(entries: Entries): readonly Branch[] {
    const writes = this.lists.get(entries)?.writes ?? [];
    if (writes.length === 0) return entries.all();
    let items = entries.positions();
    for (const write of writes.toReversed()) {
      if (write.kind === 'arrange') items = write.old.slice();
      else if (write.kind === 'move') items.splice(write.position, 0, ...items.splice(write.to, 1));
      else if ('entry' in write) items[write.position] = write.kind === 'add' ? undefined : write.entry;
    }
    return items.filter((entry) => entry !== undefined);
  }

  private candidates(pair: Pair): Pair[] {
    const { shape, before, after, isEntry } = pair;
    if (shape.isTerminal || shape.kind === 'operation' || (before === undefined && after === undefined)) return [];
    if (shape.kind === 'list' && !isEntry) return [...new Set(this.pairEntries(pair).values())];
    const touched =
      before === after && holdsBranch(shape, after) ? (this.oldValues.get(after) ?? new Map()) : undefined;
    const children = shape.layout.children.filter((child) => !touched || touched.has(child));
    return children.map((child) => this.child(pair, child));
  }

  /** Matches the entries that may differ: an entry with itself if it stayed, and otherwise by key or by position. */
  private pairEntries(list: Pair): Map<Branch, Pair<Branch>> {
    const { shape, before, after } = list as Pair<Entries>;
    const known = this.pairings.get((after ?? before)!);
    if (known) return known;
    const history = before === after ? this.lists.get(after!) : undefined;
    const touched = [...(history?.touched ?? [])];
    const olds =
      before === after ? touched.filter((entry) => !history!.added.has(entry)) : before ? this.entriesOf(before) : [];
    const news = before === after ? touched.filter((entry) => after!.has(entry)) : (after?.all() ?? []);
    const { keys } = shape.layout;
    const nameOf = (index: number, read: (key: Shape) => Slot): unknown => {
      if (keys.length > 0) return joinValues(keys.map((key) => read(key)!));
      return before === after ? Symbol() : index;
    };
    const pairs = new Map<Branch, Pair<Branch>>();
    const gone = new Map<unknown, Branch>();
    olds.forEach((old, index) => {
      const stays = after?.has(old) ?? false;
      pairs.set(old, { shape, before: old, after: stays ? old : undefined, isEntry: true });
      if (!stays)
        gone.set(
          nameOf(index, (key) => this.slot(old, key)),
          old,
        );
    });
    news.forEach((entry, index) => {
      if (pairs.has(entry)) return;
      const old = gone.get(nameOf(index, (key) => slotOf(entry, key)));
      const pair = { shape, before: old, after: entry, isEntry: true };
      pairs.set(entry, pair).set(old ?? entry, pair);
    });
    if (after ?? before) this.pairings.set((after ?? before)!, pairs);
    return pairs;
  }
}
