import type { Fault } from '../../base/error';
import type { Cursor } from '../../datastore/cursor';
import { type Slot, slotOf } from '../../tree/storage/branch';
import type { Write } from '../../tree/storage/journal';
import type { Diagnostics } from '../../tree/validate/diagnostics';
import { identityOf } from './identity';
import { InputReader } from './input';

export const GAP = Symbol('gap');

/** What a draft needs to know of the array that it is for. */
export interface ItemRules<Item> {
  /** Items with the same name may not both stay. Without a name, an item clashes with none. */
  nameOf(item: Item): unknown;
  isStored(name: unknown): boolean;
  /** The fault of an array that has an item twice. */
  repeated(item: Item): Fault;
  plain(item: Item): unknown;
}

/**
 * An array that is being rearranged by index. A swap, and generic code such as `Array.prototype.splice`, pass through
 * states in which an item is there twice or a place is empty. Those cannot be stored, so they are kept here, and the
 * array is written once it is whole again.
 */
export class Draft<Item> {
  readonly reader: InputReader;
  /** What was stored when it began. */
  readonly base: Slot;
  private readonly counts = new Map<unknown, number>();
  private repeats = 0;
  private gaps = 0;

  constructor(
    readonly cursor: Cursor,
    readonly items: (Item | typeof GAP)[],
    private readonly rules: ItemRules<Item>,
  ) {
    this.reader = new InputReader(cursor.datastore, true);
    this.base = cursor.stored;
  }

  get isWhole(): boolean {
    return this.repeats + this.gaps === 0;
  }

  get fault(): Fault {
    const hint = 'It was assigned to a second index, and its first index was not assigned again.';
    const isRepeated = (item: Item | typeof GAP): boolean =>
      item !== GAP && (this.counts.get(this.rules.nameOf(item)) ?? 0) > 1;
    if (this.repeats > 0) return { ...this.rules.repeated(this.items.find(isRepeated) as Item), hint };
    return { code: 'wrong-form', tag: 'invalid-value', message: 'The array has a gap.' };
  }

  put(index: number, item: Item): void {
    for (; this.items.length <= index; this.gaps++) this.items.push(GAP);
    this.count(this.items[index]!, -1);
    this.count(item, 1);
    this.items[index] = item;
  }

  take(index: number, count: number): void {
    for (const item of this.items.splice(index, count)) this.count(item, -1);
  }

  plain(): unknown[] {
    return this.items.map((item) => (item === GAP ? undefined : this.rules.plain(item)));
  }

  private count(item: Item | typeof GAP, step: 1 | -1): void {
    if (item === GAP) {
      this.gaps += step;
      return;
    }
    const name = this.rules.nameOf(item);
    if (name === undefined) return;
    const before = this.counts.get(name) ?? Number(this.rules.isStored(name));
    this.counts.set(name, before + step);
    this.repeats += Math.max(before + step - 1, 0) - Math.max(before - 1, 0);
  }
}

/** The drafts of one datastore. Nearly always there are none. */
export class Drafts {
  private readonly open = new Set<Draft<unknown>>();

  get size(): number {
    return this.open.size;
  }

  at<Item>(cursor: Cursor): Draft<Item> | undefined {
    if (this.open.size === 0) return undefined;
    return this.current().find((draft) => draft.cursor.isAt(cursor)) as Draft<Item> | undefined;
  }

  /** The plain items of the draft of what a slot holds, if it has one. */
  readonly plainFor = (held: Slot): unknown[] | undefined =>
    this.current()
      .find(({ base }) => base === held)
      ?.plain();

  add<Item>(draft: Draft<Item>): void {
    this.open.add(draft);
  }

  delete<Item>(draft: Draft<Item>): void {
    this.open.delete(draft);
  }

  clear(): void {
    this.open.clear();
  }

  /** Reports each draft, since none can be committed. */
  refuseAll(diagnostics: Diagnostics): void {
    for (const draft of this.current()) refuse(draft, diagnostics);
  }

  /** Reports each draft whose array `writes` edited by other means, which would lose one edit or the other. */
  refuseCrossed(writes: readonly Write[], diagnostics: Diagnostics): void {
    for (const draft of this.open) {
      const { shape, owner } = draft.cursor;
      const holder = owner!.storedBranch;
      const isSameArray = holder && identityOf(shape, slotOf(holder, shape)) === identityOf(shape, draft.base);
      if (isSameArray && writes.some((write) => write.parent === holder && write.shape === shape))
        refuse(draft, diagnostics);
    }
  }

  /** A draft ends when its array is replaced or removed. */
  private current(): Draft<unknown>[] {
    for (const draft of this.open) if (draft.cursor.stored !== draft.base) this.open.delete(draft);
    return [...this.open];
  }
}

function refuse({ cursor, fault }: Draft<unknown>, diagnostics: Diagnostics): void {
  diagnostics.add({ branch: cursor.owner!.anchor, shape: cursor.shape, ...fault });
}
