import { PlainWriter } from '../../codec/output/plain-writer';
import type { Cursor } from '../../datastore/cursor';
import type { Datastore } from '../../datastore/datastore';
import { heldAt } from '../../datastore/read/nodes';
import { isFree, type Members, putMember } from '../../tree/input';
import type { Shape } from '../../tree/shape/shape';
import { PARENT, SHAPE } from '../../tree/shape/slots';
import { sameData } from '../../tree/storage/before';
import {
  ancestorAt,
  type Branch,
  branchesIn,
  entriesIn,
  holdsBranch,
  holdsValues,
  positionIn,
  type Slot,
  slotOf,
} from '../../tree/storage/branch';
import { Entries } from '../../tree/storage/entries';
import { type Watcher, watchersOf } from '../../tree/validate/watchers';

/** What is known of one branch or list. */
interface Record {
  /** Goes up with each change at or below it. */
  version: number;
  /** The version that `value` shows. */
  shown: number;
  value: unknown;
  /** For a list: the entries that `value` was made from, an unfrozen copy of it, and the entries changed since. */
  list?: { entries: readonly Branch[]; items: readonly unknown[]; changed: Set<Branch> };
}

/** What was last given at each address, which the next snapshot there shares parts with. */
const lastSnapshots = new WeakMap<Cursor, unknown>();

/** Freezes `next`, and gives it with each part that equals the same part of `previous` replaced by that. */
export function share(previous: unknown, next: unknown): unknown {
  if (!isFree(next)) return typeof next === 'object' && sameData(previous, next) ? previous : next;
  if (Object.isFrozen(next)) return next;
  const before =
    isFree(previous) && Array.isArray(previous) === Array.isArray(next) ? (previous as Members) : undefined;
  const names = Object.keys(next);
  let isSame = before !== undefined && Object.keys(before).length === names.length;
  for (const name of names) {
    const isKnown = before !== undefined && Object.hasOwn(before, name);
    const member = share(isKnown ? before[name] : undefined, (next as Members)[name]);
    putMember(next as Members, name, member);
    isSame &&= isKnown && Object.is(member, before![name]);
  }
  return isSame ? previous : Object.freeze(next);
}

/** Writes one branch, and takes the snapshots of its children from `child`. */
class ShallowWriter extends PlainWriter {
  constructor(
    datastore: Datastore,
    private readonly child: (shape: Shape, held: Slot) => unknown,
  ) {
    super(datastore.tree, { ...datastore.outputRules(), provided: 'none', drafted: undefined });
  }

  override slot(shape: Shape, held: Slot): unknown {
    if (held === undefined || shape.kind === 'leaf') return super.slot(shape, held);
    const value = this.child(shape, held);
    // The annotations of anydata are added inside it.
    return shape.kind === 'any' && isFree(value) && !Array.isArray(value) ? { ...value } : value;
  }
}

/** Makes frozen copies of a datastore's data. It keeps them, and after a change copies only the way down to it. */
export class Snapshots {
  private readonly records = new WeakMap<object, Record>();
  private readonly terminals = new WeakMap<object, unknown>();
  /** Where each `when` last marked its nodes. They stay marked until something is read. */
  private readonly marked = new Map<Watcher, Branch>();

  constructor(private readonly datastore: Datastore) {}

  at(cursor: Cursor): unknown {
    this.marked.clear();
    const { shape } = cursor;
    const lastSnapshot = lastSnapshots.get(cursor);
    const held = heldAt(cursor);
    if (cursor.role === 'value') return share(lastSnapshot, held === undefined ? undefined : shape.codec.present(held));
    const value = held === undefined && cursor.isList ? share(lastSnapshot, []) : this.slot(shape, held, lastSnapshot);
    lastSnapshots.set(cursor, value);
    return value;
  }

  /** A number that changes whenever anything in a branch, a list or a leaf-list does. For other data it is always 0. */
  versionOf(shape: Shape, held: Slot): number {
    this.marked.clear();
    const hasParts = held instanceof Entries || (shape.kind !== 'any' && Array.isArray(held));
    return hasParts ? this.recordOf(held).version : 0;
  }

  /** Notes a write to a child of `parent`, or the undoing of one. */
  changed(parent: Branch, shape: Shape): void {
    const held = slotOf(parent, shape);
    const list = held instanceof Entries || holdsValues(shape, held) ? this.records.get(held) : undefined;
    if (holdsValues(shape, held)) this.terminals.delete(held);
    if (list) list.version++;
    this.mark(parent);
    // A default shows only while its `when` holds, and that may read a node anywhere.
    for (const watcher of shape.kind === 'extras' || shape.kind === 'operation' ? [] : watchersOf(shape)) {
      const { kind, subject, scope } = watcher;
      if (kind !== 'when' || !subject.implied || subject.nonPresence) continue;
      const top = ancestorAt(parent, Math.min(scope, subject.depth - 1));
      if (this.marked.get(watcher) === top) continue;
      this.marked.set(watcher, top);
      this.markAlong(top, subject.parent!.lineage(top[SHAPE].depth));
    }
  }

  private markAlong(branch: Branch, [shape, ...rest]: Shape[]): void {
    if (!shape) this.mark(branch);
    else for (const child of branchesIn(shape, slotOf(branch, shape))) this.markAlong(child, rest);
  }

  private mark(start: Branch): void {
    for (let branch: Branch | undefined = start; branch; branch = branch[PARENT]) {
      const record = this.records.get(branch);
      if (record) record.version++;
      const entries = branch[SHAPE].kind === 'list' ? entriesIn(branch[PARENT]!, branch[SHAPE]) : undefined;
      const list = entries && this.records.get(entries);
      if (list) list.version++;
      // An entry without a snapshot is new to the list, and is found without this.
      if (record?.value && list?.list) {
        const { changed, entries: known } = list.list;
        // Past that, most are entries that have gone, which must not be kept for a snapshot that may never be taken.
        if (changed.add(branch).size > known.length) list.list = undefined;
      }
    }
  }

  private recordOf(held: object): Record {
    let record = this.records.get(held);
    if (!record) this.records.set(held, (record = { version: 0, shown: -1, value: undefined }));
    return record;
  }

  private slot(shape: Shape, held: Slot, previous: unknown): unknown {
    if (!(held instanceof Entries) && !holdsBranch(shape, held)) return this.terminal(shape, held, previous);
    const record = this.recordOf(held);
    if (record.shown === record.version) return record.value;
    const before = record.value ?? previous;
    record.value =
      held instanceof Entries ? this.list(shape, held, record, before) : this.branch(held, before as Members);
    record.shown = record.version;
    return record.value;
  }

  private terminal(shape: Shape, held: Slot, previous: unknown): unknown {
    if (shape.kind === 'any') return this.free(held, previous);
    const isKept = Array.isArray(held) && shape.kind === 'leaf-list';
    if (isKept && this.terminals.has(held)) return this.terminals.get(held);
    const writer = new PlainWriter(this.datastore.tree, { ...this.datastore.outputRules(), drafted: undefined });
    const value = share(previous, shape.isTerminal ? writer.slot(shape, held) : undefined);
    if (isKept) this.terminals.set(held, value);
    return value;
  }

  /** The objects in anydata are never changed in place, so the snapshot of each holds wherever it moves. */
  private free(held: unknown, previous: unknown): unknown {
    if (!isFree(held)) return held;
    if (this.terminals.has(held)) return this.terminals.get(held);
    const copy = (Array.isArray(held) ? [] : {}) as Members;
    for (const [name, member] of Object.entries(held))
      putMember(copy, name, this.free(member, isFree(previous) ? (previous as Members)[name] : undefined));
    const value = share(previous, copy);
    this.terminals.set(held, value);
    return value;
  }

  private branch(branch: Branch, previous: Members | undefined): unknown {
    const before = ({ member }: Shape): unknown =>
      previous && Object.hasOwn(previous, member) ? previous[member] : undefined;
    const writer = new ShallowWriter(this.datastore, (shape, held) => this.slot(shape, held, before(shape)));
    return share(previous, writer.branch(branch));
  }

  private list(shape: Shape, held: Entries, record: Record, previous: unknown): unknown {
    const entries = held.all().slice();
    const { entries: olds = [], items: oldItems = (previous ?? []) as unknown[], changed } = record.list ?? {};
    const earlier = earlierItems(shape, oldItems as Members[]);
    let isSame = previous !== undefined && oldItems.length === entries.length;
    const snapshotAt = (index: number): unknown => {
      const entry = entries[index]!;
      // An entry that was added to all the others has no earlier self to look for.
      const isNew = !this.records.get(entry)?.value && index < Math.max(oldItems.length, 1);
      const item = this.slot(shape, entry, isNew ? earlier(entry, index) : undefined);
      isSame &&= item === oldItems[index];
      return item;
    };
    const items = entries.map((entry, index) => (entry === olds[index] ? oldItems[index] : snapshotAt(index)));
    for (const entry of changed ?? []) {
      if (!held.has(entry)) continue;
      const index = indexOf(entries, entry);
      items[index] = snapshotAt(index);
    }
    record.list = { entries, items, changed: new Set() };
    return isSame ? previous : Object.freeze(items.slice());
  }
}

/** Finds, among the items of an earlier snapshot, the one with the keys of an entry. */
function earlierItems(
  { layout: { keys } }: Shape,
  items: readonly Members[],
): (entry: Branch, index: number) => unknown {
  const nameOf = (item: Members | undefined): string => keys.map(({ member }) => `${item?.[member]}`).join('\0');
  let byName: Map<string, Members> | undefined;
  return (entry, index) => {
    const name = keys.map((key) => `${key.codec.present(slotOf(entry, key)!)}`).join('\0');
    if (nameOf(items[index]) === name) return items[index];
    byName ??= new Map(items.map((item) => [nameOf(item), item]));
    return byName.get(name);
  };
}

/** Positions go up along a list, and pass its indexes only where it has holes. */
function indexOf(entries: readonly Branch[], entry: Branch): number {
  let [low, high] = [0, Math.min(positionIn(entry), entries.length - 1)];
  while (entries[high] !== entry) {
    const middle = (low + high) >> 1;
    if (positionIn(entries[middle]!) < positionIn(entry)) low = middle + 1;
    else high = middle;
  }
  return high;
}
