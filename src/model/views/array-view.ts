import { YangError } from '../../base/error';
import { quote } from '../../base/wording';
import type { Cursor } from '../../datastore/cursor';
import { faultAt } from '../../path/errors';
import type { Slot } from '../../tree/storage/branch';
import { applyMethod, indexIn, isLoop, MUTATORS, mutator, withItems, withRemoved } from './array-methods';
import { Draft, GAP, type ItemRules } from './draft';
import { handleOf, viewsOf } from './host';
import { InputReader } from './input';
import { NodeView } from './node-view';
import type { Key } from './view';

/** How far past its end an item may be moved. Generic code makes room for as many items as it has arguments. */
const LONGEST_GAP = 2 ** 20;

/** Makes a list or a leaf-list act as an array, each change to which is one checked write. */
export abstract class ArrayView<Item> extends NodeView {
  constructor(cursor: Cursor) {
    super(cursor, []);
  }

  /** The items of what a slot holds or held. The array must not be changed. */
  protected abstract itemsIn(held: Slot): readonly Item[];
  /** What users see of an item. */
  protected abstract show(item: Item): unknown;
  /** The item for a value that a user gave. */
  protected abstract itemFor(value: unknown, reader: InputReader): Item;
  /** What a method gives for an item that it removed. */
  protected abstract showRemoved(item: Item): unknown;
  protected abstract rules(): ItemRules<Item>;
  /** Stores what `change` makes of a copy of the items. */
  protected abstract store(change: (items: Item[]) => void, reader: InputReader): void;

  get(target: object, key: Key, receiver: unknown): unknown {
    const index = indexIn(key);
    if (index !== undefined) return this.itemAt(this.items, index);
    if (key === 'length') return this.items.length;
    if (MUTATORS.has(key)) return mutator(this.proxy, key as string, (args) => this.mutate(key as string, args));
    if (!isLoop(key) || this.draft) return this.other(target, key, receiver);
    return this.looping(key, () =>
      this.iterate(
        (held) => this.itemsIn(held),
        (item) => this.show(item),
      ),
    );
  }

  override toInput(): unknown {
    return (this.hasContent(this.look()) && this.draft?.plain()) || this.ownInput();
  }

  protected ownInput(): unknown {
    return super.toInput();
  }

  protected get draft(): Draft<Item> | undefined {
    return viewsOf(this.cursor).drafts.at(this.cursor);
  }

  protected get items(): readonly (Item | typeof GAP)[] {
    const stored = this.look();
    return this.isRemoved(stored) ? this.itemsIn(this.content) : (this.draft?.items ?? this.itemsIn(stored));
  }

  protected owns(key: string): boolean {
    const index = indexIn(key);
    const { items } = this;
    return index !== undefined && index < items.length && items[index] !== GAP;
  }

  protected memberNames(): string[] {
    return this.items.flatMap((item, index) => (item === GAP ? [] : `${index}`));
  }

  protected isDataName(key: string): boolean {
    return key === 'length' || indexIn(key) !== undefined;
  }

  protected assign(key: string, value: unknown): void {
    const index = indexIn(key);
    const { length } = this.items;
    if (index !== undefined) this.writing(() => this.assignItem(index, value));
    else if (key === 'length' && Number.isInteger(Number(value)) && Number(value) >= 0 && Number(value) <= length)
      this.shorten(Number(value), length, true);
    else throw this.noGaps(key);
  }

  protected remove(key: string): void {
    if (this.owns(key)) this.shorten(indexIn(key)!, 1, false);
  }

  /** Runs an array method on a copy, and writes the outcome back. */
  protected mutate(method: string, given: unknown[]): unknown {
    return this.writing(() => {
      const { draft } = this;
      if (draft?.items.includes(GAP)) throw this.unfinished(draft);
      const reader = draft?.reader ?? new InputReader(this.cursor.datastore);
      const args = withItems(method, given, (value) => this.itemFor(value, reader));
      let result: unknown;
      const change = (items: Item[]): void => {
        if (draft) replaceAll(items, draft.items as Item[]);
        const outcome = method === 'sort' ? this.sort(items, args[0]) : applyMethod(items, method, args);
        result =
          outcome === items ? this.proxy : withRemoved(method, outcome, (item) => this.showRemoved(item as Item));
      };
      this.withoutDraft(draft, () => this.store(change, reader));
      return result;
    });
  }

  /** Puts an item at an index where no draft is needed for it. */
  protected replaceItem(index: number, item: Item, reader: InputReader): void {
    this.store((items) => items.splice(index, 1, item), reader);
  }

  /** Adds items at the end without reading the others, and gives the new length. */
  protected append(items: unknown[]): number {
    handleOf(this.cursor).create(items);
    return this.itemsIn(this.stored).length;
  }

  protected storeDraft(draft: Draft<Item>): void {
    this.store((items) => replaceAll(items, draft.items as Item[]), draft.reader);
  }

  /** Called before `item` is put at `index` of a draft. */
  protected makeRoomFor(_draft: Draft<Item>, _index: number, _item: Item): void {}

  /** Whether assigning `item` moves it, since the array has it already. */
  protected abstract isMoved(item: Item): boolean;

  private itemAt(items: readonly (Item | typeof GAP)[], index: number): unknown {
    return index >= items.length || items[index] === GAP ? undefined : this.show(items[index] as Item);
  }

  private sort(items: Item[], compare: unknown): Item[] {
    const shown = items.map((item) => this.show(item));
    const order = (compare ?? ((a, b) => (`${a}` < `${b}` ? -1 : Number(`${a}` > `${b}`)))) as (
      a: unknown,
      b: unknown,
    ) => number;
    const places = [...items.keys()].sort((a, b) => order(shown[a], shown[b]));
    return replaceAll(
      items,
      places.map((place) => items[place]!),
    );
  }

  private assignItem(index: number, value: unknown): void {
    const { cursor, items } = this;
    let { draft } = this;
    const reader = draft?.reader ?? new InputReader(cursor.datastore);
    const item = this.itemFor(value, reader);
    const isMoved = this.isMoved(item);
    if (index > items.length + (isMoved ? LONGEST_GAP : 0)) throw this.noGaps(`${index}`);
    if (!draft && !isMoved) {
      if (index === items.length) this.mutate('push', [value]);
      else this.replaceItem(index, item, reader);
      return;
    }
    draft ??= new Draft(cursor, [...items], this.rules());
    this.makeRoomFor(draft, index, item);
    draft.put(index, item);
    this.storeIfWhole(draft);
  }

  /** Generic array methods end by setting the length, so by then the array must be whole. */
  private shorten(index: number, count: number, isLastStep: boolean): void {
    const { draft } = this;
    if (!draft) {
      if (index < this.items.length) this.mutate('splice', [index, count]);
      return;
    }
    draft.take(index, count);
    if (draft.isWhole || !isLastStep) this.writing(() => this.storeIfWhole(draft));
    else {
      viewsOf(this.cursor).drafts.delete(draft);
      throw this.unfinished(draft);
    }
  }

  /** If the write is refused, the array is as it was before the draft. */
  private storeIfWhole(draft: Draft<Item>): void {
    const { drafts } = viewsOf(this.cursor);
    if (!draft.isWhole) drafts.add(draft);
    else {
      drafts.delete(draft);
      this.storeDraft(draft);
    }
  }

  private withoutDraft(draft: Draft<Item> | undefined, write: () => void): void {
    const { drafts } = viewsOf(this.cursor);
    if (draft) drafts.delete(draft);
    try {
      write();
    } catch (error) {
      if (draft) drafts.add(draft);
      throw error;
    }
  }

  private unfinished(draft: Draft<Item>): Error {
    return handleOf(this.cursor).error(new YangError({ ...draft.fault, ...faultAt(this.cursor.path) }), 'set');
  }

  private noGaps(key: string): Error {
    return this.refusal(`Cannot set ${quote(key)}: the array has ${this.items.length} items and no gaps.`);
  }
}

function replaceAll<Item>(items: Item[], others: readonly Item[]): Item[] {
  items.length = others.length;
  for (let index = 0; index < others.length; index++) items[index] = others[index]!;
  return items;
}
