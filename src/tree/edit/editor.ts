import type { Value } from '../../types/codec';
import { hasMembers, type Members } from '../input';
import { rivalsOf } from '../shape/choice';
import type { Shape } from '../shape/shape';
import { NO_SLOT, PARENT, SHAPE } from '../shape/slots';
import {
  adopt,
  type Branch,
  branchIn,
  entriesAround,
  entriesIn,
  holdsBranch,
  isHeld,
  isPresent,
  newBranch,
  positionIn,
  type Slot,
  slotOf,
  valueIn,
  valuesIn,
  valuesOf,
} from '../storage/branch';
import type { Entries } from '../storage/entries';
import { extrasOf, withUnknown } from '../storage/extras';
import { type Key, keyFrom, keyOf, keyValues } from '../storage/keys';
import { type Annotations, labelsOf, staleLabels, withMetadata } from '../storage/metadata';
import { placeOf } from '../storage/values';
import type { DataTree } from '../validate/data-tree';
import type { Diagnostics } from '../validate/diagnostics';
import * as faults from '../validate/faults';
import { type Builder, mustNotRepeat } from './builder';

export interface EditOptions {
  /** With false, a merge replaces the children that it names. */
  readonly deep?: boolean | undefined;
  /** Makes a merge add to a leaf-list, as NETCONF's does, in place of replacing it. */
  readonly append?: boolean | undefined;
  /** Called before a node is deleted by name. */
  readonly beforeDelete?: ((parent: Branch, shape: Shape, entry?: Branch) => void) | undefined;
  /** Called when the values of a leaf-list are edited, as opposed to replaced. */
  readonly revised?: ((old: Slot, next: readonly Value[]) => void) | undefined;
  /** For a write that may be made again on other data: the entries that a list had when it was first rearranged. */
  readonly seen?: Map<Shape, Set<unknown>> | undefined;
}

/** The input for a new entry or value, among those that are stored already. */
export class Given {
  constructor(readonly input: unknown) {}
}

/** Up to this many entries are moved one by one, which takes less room in the journal than a whole new order. */
const MOST_MOVED = 4;

/** The ways of writing to a tree. It reports faults and carries on, and the caller undoes it all if there are any. */
export class Editor {
  /** The existing branches that were merged into or given new contents. */
  readonly passedThrough: Branch[] = [];

  constructor(
    readonly tree: DataTree,
    readonly diagnostics: Diagnostics,
    readonly builder: Builder,
    readonly options: EditOptions,
  ) {}

  /** The container of this shape below `parent`, made if it is not there. */
  open(parent: Branch, shape: Shape): Branch {
    const held = branchIn(parent, shape);
    if (held) return held;
    const branch = newBranch(shape, parent);
    this.makeRoom(parent, shape);
    this.tree.set(parent, shape, branch, 'open');
    return branch;
  }

  replace(parent: Branch, shape: Shape, input: unknown): void {
    const isDeletion = input === undefined || (input === null && !this.builder.nullIsValue(shape));
    if (isDeletion) this.delete(parent, shape);
    else this.put(parent, shape, this.builder.filtered(parent, shape, input));
  }

  /** Gives the root or an entry new contents, so that it stays the same node. */
  refill(branch: Branch, input: unknown): void {
    const [shape, parent] = branch;
    const { layout } = shape;
    if (parent && !this.builder.mayWrite(parent, shape)) return;
    const fresh = parent ? this.builder.entry(parent, shape, input, 0) : this.builder.branch(undefined, shape, input);
    if (!fresh || (parent && !this.rekey(branch, keyValues(fresh)))) return;
    const operations = layout.operations.filter(({ slot }) => slot !== NO_SLOT);
    for (const child of [...layout.stored, layout.extras, ...operations]) {
      adopt(branch, child, slotOf(fresh, child));
      this.tree.set(branch, child, slotOf(fresh, child));
    }
    this.passedThrough.push(branch);
  }

  merge(parent: Branch, shape: Shape, given: unknown): void {
    const held = slotOf(parent, shape);
    if (given === undefined) return;
    if (given === null && this.builder.nullIsAbsent) this.delete(parent, shape);
    else if (given === null) this.put(parent, shape, this.builder.filtered(parent, shape, given));
    else if (shape.kind === 'list') this.addEntries(parent, shape, given, true);
    else if (shape.kind === 'leaf-list' && this.options.append) this.addValues(parent, shape, given, true);
    else if (shape.kind === 'container' && holdsBranch(shape, held)) this.mergeInto(held, given);
    else this.replace(parent, shape, given);
  }

  mergeInto(branch: Branch, given: unknown): void {
    this.eachMember(branch, given, (child, value) => {
      if (this.options.deep === false && !child.isKey) this.replace(branch, child, value);
      else this.merge(branch, child, value);
    });
  }

  createIn(branch: Branch, given: unknown): void {
    this.eachMember(branch, given, (child, value) => {
      const held = child.nonPresence && branchIn(branch, child);
      if (held) this.createIn(held, value);
      else this.create(branch, child, value);
    });
  }

  private eachMember(branch: Branch, given: unknown, write: (child: Shape, value: unknown) => void): void {
    const [shape, parent] = branch;
    const input = this.builder.unwrap(given);
    if (!hasMembers(input)) {
      this.diagnostics.add({ branch, ...faults.wrongForm(input, 'an object') });
      return;
    }
    if (parent && !this.builder.mayWrite(parent, shape)) return;
    const written: Shape[] = [];
    const unknown: [string, unknown][] = [];
    for (const [member, value] of Object.entries(input)) {
      const child = this.builder.childIn(branch, member);
      if (value === undefined || this.builder.isMetadata(branch, member)) continue;
      if (child) write(child, value);
      else unknown.push([member, this.unknownValue(branch, member, value ?? undefined)]);
      if (!child?.inCase || !isPresent(child, slotOf(branch, child))) continue;
      const rival = rivalsOf(child.inCase).find((other) => written.includes(other));
      if (rival) this.diagnostics.add({ branch, shape: child, ...faults.rivalCases(rival, child) });
      written.push(child);
    }
    if (unknown.length > 0) this.storeUnknown(branch, unknown);
    this.annotate(branch, this.builder.metadata(branch, input));
    this.passedThrough.push(branch);
  }

  /** Like a merge, but what is given must not exist yet. For a leaf-list it adds values. */
  create(parent: Branch, shape: Shape, input: unknown): void {
    const held = slotOf(parent, shape);
    if (shape.kind === 'list') this.addEntries(parent, shape, input, false);
    else if (shape.kind === 'leaf-list') this.addValues(parent, shape, input, false);
    else if (held === undefined) this.replace(parent, shape, input);
    else this.diagnostics.add({ branch: parent, shape, ...faults.exists() });
  }

  delete(parent: Branch, shape: Shape): void {
    const held = slotOf(parent, shape);
    if (held !== undefined && !this.builder.mayWrite(parent, shape)) return;
    if (held !== undefined) this.options.beforeDelete?.(parent, shape);
    this.put(parent, shape, undefined);
  }

  deleteEntry(entry: Branch): void {
    if (!this.builder.mayWrite(entry[PARENT]!, entry[SHAPE])) return;
    this.options.beforeDelete?.(entry[PARENT]!, entry[SHAPE], entry);
    this.tree.remove(entry);
  }

  /** Puts a new entry in the place of `old`, which is the list's entry number `index`. */
  replaceEntry(old: Branch, input: unknown, index: number): void {
    const [shape, parent] = old as [Shape, Branch];
    if (!this.builder.mayWrite(parent, shape)) return;
    this.options.beforeDelete?.(parent, shape, old);
    const entry = this.builder.entry(parent, shape, input, index);
    // A binding may have removed it.
    const hole = isHeld(old) ? positionIn(old) : undefined;
    if (hole !== undefined) this.tree.remove(old);
    if (entry) this.insert(parent, shape, entry, hole);
  }

  /** Makes a list hold exactly `given`, in that order. The entries that stay where they are cost next to nothing. */
  rearrange(parent: Branch, shape: Shape, given: readonly (Branch | Given)[]): void {
    if (!this.builder.mayWrite(parent, shape)) return;
    const entries = entriesIn(parent, shape);
    const items = [...this.rebased(shape, entries, given)];
    const [displaced, places] = differences(entries?.all() ?? [], items);
    const staying = new Set<unknown>(places.map((place) => items[place]));
    for (const entry of displaced) if (!staying.has(entry)) this.deleteEntry(entry);
    const unplaced = new Set(displaced);
    for (const place of places) {
      const item = items[place]!;
      if (item instanceof Given) items[place] = this.addEntry(parent, shape, item.input, place)!;
      else if (!unplaced.delete(item)) this.diagnostics.add({ branch: item, ...faults.duplicateKey() });
    }
    if (this.diagnostics.count > 0) return;
    // By now each input has become an entry.
    const order = items as Branch[];
    if (places.length > MOST_MOVED) this.tree.arrange(parent, shape, order);
    else for (const place of places) this.tree.move(order[place]!, place > 0, order[place - 1]);
  }

  /** A rearrangement that is made again keeps the entries that it never saw, and skips those that have gone. */
  private rebased(
    shape: Shape,
    entries: Entries | undefined,
    items: readonly (Branch | Given)[],
  ): readonly (Branch | Given)[] {
    if (!this.options.seen) return items;
    const nameOf = (entry: Branch): unknown => (shape.layout.keys.length > 0 ? keyOf(entry) : entry);
    const present = new Map(entries?.all().map((entry) => [nameOf(entry), entry]));
    const seen = this.options.seen.get(shape) ?? new Set(present.keys());
    this.options.seen.set(shape, seen);
    const current = items.map((item) => (item instanceof Given ? item : present.get(nameOf(item))));
    const unseen = [...present].filter(([name]) => !seen.has(name)).map(([, entry]) => entry);
    return [...current.filter((item) => item !== undefined), ...unseen];
  }

  /** Puts `old`, if any, right after `predecessor` and in the place of `current`, if any. */
  restoreEntry(parent: Branch, shape: Shape, current?: Branch, old?: Branch, predecessor?: Branch): void {
    if (current) this.tree.remove(current);
    if (!old || !this.insert(parent, shape, old)) return;
    const order = entriesAround(old).all().slice(0, -1);
    this.tree.arrange(parent, shape, order.toSpliced(predecessor ? order.indexOf(predecessor) + 1 : 0, 0, old));
  }

  setUnknown(branch: Branch, member: string, input: unknown): void {
    this.storeUnknown(branch, [[member, this.unknownValue(branch, member, input)]]);
  }

  private unknownValue(branch: Branch, member: string, input: unknown): unknown {
    return input === undefined ? undefined : this.builder.unknownValue(branch, member, input);
  }

  private storeUnknown(branch: Branch, changes: readonly (readonly [string, unknown])[]): void {
    const extras = extrasOf(branch);
    if (changes.every(([member, value]) => value === extras.unknown.get(member))) return;
    this.tree.set(branch, branch[SHAPE].layout.extras, withUnknown(extras, changes));
  }

  /** Replaces the annotations under some labels of a branch. */
  annotate(branch: Branch, changes: readonly (readonly [string, Annotations | undefined])[]): void {
    const isChange = changes.some(([label, annotations]) => annotations?.size || extrasOf(branch).metadata.has(label));
    if (isChange) this.tree.set(branch, branch[SHAPE].layout.extras, withMetadata(extrasOf(branch), changes));
  }

  /** Stores what was built, or with `undefined` removes what is there. */
  put(parent: Branch, shape: Shape, value: Slot): void {
    if (this.diagnostics.wasRefused(parent, shape)) return;
    if (!shape.isKey) {
      if (isPresent(shape, value)) this.makeRoom(parent, shape);
      this.annotate(
        parent,
        staleLabels(parent, shape, value).map((label) => [label, undefined]),
      );
      this.tree.set(parent, shape, value);
    } else if (value === undefined) this.diagnostics.add({ branch: parent, ...faults.missingKey(shape) });
    else {
      const { keys } = parent[SHAPE].layout;
      this.rekey(
        parent,
        keys.map((key) => (key === shape ? value : valueIn(parent, key)!)),
      );
    }
    // It may have been kept as an unknown member from before the schema had this node.
    if (extrasOf(parent).unknown.has(shape.member)) this.setUnknown(parent, shape.member, undefined);
  }

  /** Gives a leaf-list, or a leaf that shows as an array, its edited items. */
  editValues(parent: Branch, shape: Shape, input: readonly unknown[]): void {
    this.putValues(parent, shape, this.builder.filtered(parent, shape, input));
  }

  /** Whether the write may be made again on other data, where positions would mean other items. */
  get mayBeRepeated(): boolean {
    return this.options.seen !== undefined;
  }

  /**
   * Whether `count` values can be replaced without a look at the others. A setter must see them all, and the
   * annotations of repeated values go by their order.
   */
  maySplice(parent: Branch, shape: Shape, count: number): boolean {
    if (shape.kind !== 'leaf-list' || valuesIn(parent, shape).length <= count) return false;
    return !this.builder.isFiltered(shape) && (mustNotRepeat(shape) || extrasOf(parent).metadata.size === 0);
  }

  /** Puts `input` in the place of `count` values from `index` on, where `maySplice` allows it. */
  spliceValues(parent: Branch, shape: Shape, index: number, count: number, input: readonly unknown[]): void {
    const held = valuesIn(parent, shape);
    const added = valuesOf(shape, this.builder.slot(parent, shape, input));
    if (this.diagnostics.wasRefused(parent, shape)) return;
    for (const value of mustNotRepeat(shape) ? added : []) {
      const place = placeOf(held, value);
      if (place >= 0 && (place < index || place >= index + count))
        this.diagnostics.add({ branch: parent, shape, value, ...faults.duplicateValue(value) });
    }
    if (this.diagnostics.count === 0) this.splice(parent, shape, index, count, added);
  }

  /** Takes some of the values out of a leaf-list in one pass, where `maySplice` allows it. */
  dropValues(parent: Branch, shape: Shape, goes: (value: Value) => boolean): void {
    const held = valuesIn(parent, shape);
    const [start, end] = [held.findIndex(goes), held.findLastIndex(goes) + 1];
    const staying = held.slice(start, end).filter((value) => !goes(value));
    this.splice(parent, shape, start, end - start, staying);
  }

  private splice(parent: Branch, shape: Shape, index: number, count: number, added: readonly Value[]): void {
    if (extrasOf(parent).metadata.size > 0) {
      const removed = valuesIn(parent, shape).slice(index, index + count);
      const gone = removed.filter((value) => placeOf(added, value) < 0);
      this.annotate(
        parent,
        labelsOf(shape, gone).map((label) => [label, undefined]),
      );
    }
    this.tree.splice(parent, shape, index, count, added);
  }

  /** Deletes a leaf-list because its last value is deleted. */
  removeValues(parent: Branch, shape: Shape): void {
    const old = slotOf(parent, shape);
    this.delete(parent, shape);
    if (slotOf(parent, shape) === undefined) this.options.revised?.(old, []);
  }

  /** As `put`, for a leaf-list that to users is still the same array. */
  putValues(parent: Branch, shape: Shape, values: Slot): void {
    const old = slotOf(parent, shape);
    this.put(parent, shape, values);
    if (shape.kind === 'leaf-list' && slotOf(parent, shape) === values)
      this.options.revised?.(old, valuesOf(shape, values));
  }

  private rekey(entry: Branch, values: readonly Value[]): boolean {
    const [list] = entry;
    if (values.length === 0) return true;
    const other = entriesAround(entry).get(keyFrom(list, values));
    if (other && other !== entry) {
      this.diagnostics.add({ branch: other, ...faults.duplicateKey() });
      return false;
    }
    const { keys } = list.layout;
    const changing = keys.filter((key, index) => slotOf(entry, key) !== values[index]);
    // Keys change one at a time, and halfway they could equal another entry's. So one is first set to NUL, which no
    // value holds.
    if (changing.length > 1) this.tree.set(entry, changing[0]!, '\0');
    for (const key of changing.reverse()) this.tree.set(entry, key, values[keys.indexOf(key)]);
    return true;
  }

  /** RFC 7950 7.9: writing to one case removes the others. */
  private makeRoom(parent: Branch, shape: Shape): void {
    if (shape.inCase) for (const rival of rivalsOf(shape.inCase)) this.tree.set(parent, rival, undefined);
  }

  private addValues(parent: Branch, shape: Shape, input: unknown, merging: boolean): void {
    const given = valuesOf(shape, this.builder.filtered(parent, shape, Array.isArray(input) ? input : [input]));
    const held = valuesIn(parent, shape);
    const isHeldValue = (value: Value): boolean => (shape.node.config || merging) && placeOf(held, value) >= 0;
    const value = merging ? undefined : given.find(isHeldValue);
    const added = given.filter((each) => !isHeldValue(each));
    if (value !== undefined) this.diagnostics.add({ branch: parent, shape, value, ...faults.duplicateValue(value) });
    else if (held.length === 0) this.putValues(parent, shape, added);
    else if (!this.diagnostics.wasRefused(parent, shape)) this.tree.splice(parent, shape, held.length, 0, added);
  }

  private addEntries(parent: Branch, shape: Shape, given: unknown, merging: boolean): void {
    if (!this.builder.mayWrite(parent, shape)) return;
    const input = this.builder.unwrap(given);
    const named = new Set<Branch | undefined>();
    (Array.isArray(input) ? input : [input]).forEach((view, index) => {
      const item = this.builder.unwrap(view);
      const key = merging && hasMembers(item) ? this.keyIn(parent, shape, item) : undefined;
      const existing = key === undefined ? undefined : entriesIn(parent, shape)?.get(key);
      if (existing && named.has(existing)) this.diagnostics.add({ branch: existing, ...faults.duplicateKey() });
      else if (existing) this.mergeInto(existing, item);
      named.add(existing ?? this.addEntry(parent, shape, item, index));
    });
  }

  private keyIn(parent: Branch, list: Shape, item: Members): Key | undefined {
    const { keys } = list.layout;
    const values = keys.map((key) => {
      const member = Object.keys(item).find((name) => this.builder.childNamed(list, name) === key);
      return member === undefined ? undefined : this.builder.peek(parent, key, item[member]);
    });
    return keys.length > 0 && values.every((value) => value !== undefined) ? keyFrom(list, values) : undefined;
  }

  private addEntry(parent: Branch, shape: Shape, input: unknown, index: number): Branch | undefined {
    const entry = this.builder.entry(parent, shape, input, index);
    return entry && this.insert(parent, shape, entry);
  }

  private insert(parent: Branch, shape: Shape, entry: Branch, hole?: number): Branch | undefined {
    if (shape.layout.keys.length > 0 && entriesIn(parent, shape)?.get(keyOf(entry))) {
      this.diagnostics.add({ branch: entry, ...faults.duplicateKey() });
      return undefined;
    }
    this.makeRoom(parent, shape);
    this.tree.add(entry, hole);
    return entry;
  }
}

/**
 * The items of `olds` that do not stay where they are, and the places in `news` that hold something else than before.
 */
function differences<Item>(olds: readonly Item[], news: readonly unknown[]): [displaced: Item[], places: number[]] {
  let [start, oldEnd, newEnd] = [0, olds.length, news.length];
  while (start < oldEnd && start < newEnd && olds[start] === news[start]) start++;
  for (; start < oldEnd && start < newEnd && olds[oldEnd - 1] === news[newEnd - 1]; oldEnd--) newEnd--;
  const places: number[] = [];
  for (let place = start; place < newEnd; place++)
    if (oldEnd !== newEnd || olds[place] !== news[place]) places.push(place);
  return [oldEnd === newEnd ? places.map((place) => olds[place]!) : olds.slice(start, oldEnd), places];
}
