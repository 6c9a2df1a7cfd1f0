import { plainCopy, storedCopy } from '../../datastore/copies';
import type { Cursor } from '../../datastore/cursor';
import { entryByJoinedKey } from '../../datastore/read/locate';
import { keyInStep } from '../../path/short-form';
import { type Editor, Given } from '../../tree/edit/editor';
import { SHAPE } from '../../tree/shape/slots';
import type { Branch, Slot } from '../../tree/storage/branch';
import { Entries } from '../../tree/storage/entries';
import { duplicateKey } from '../../tree/validate/faults';
import { indexIn } from './array-methods';
import { ArrayView } from './array-view';
import type { Draft, ItemRules } from './draft';
import { handleOf, lastViewAt, viewsOf } from './host';
import type { InputReader } from './input';
import { ObjectView } from './object-view';
import { type Key, type View, viewBehind } from './view';

/** An entry that the list has, or the input for a new one. */
type Item = Branch | Given;

function isKeyForm(key: Key): key is `key(${string})` {
  return typeof key === 'string' && key.startsWith('key(');
}

/** The view of a list. Its entries are also members by key, as in `list['key(a)']`. */
export class ListView extends ArrayView<Item> {
  override get(target: object, key: Key, receiver: unknown): unknown {
    const known = this.knownEntry(key);
    if (known) return known.proxy;
    if (!isKeyForm(key)) return super.get(target, key, receiver);
    const entry = this.named(key);
    return entry && this.show(entry.storedBranch!);
  }

  override has(target: object, key: Key): boolean {
    return isKeyForm(key) ? this.named(key) !== undefined : super.has(target, key);
  }

  protected override isEmpty(held: Slot): boolean {
    return held instanceof Entries && held.size === 0;
  }

  protected override isDataName(key: string): boolean {
    return isKeyForm(key) || super.isDataName(key);
  }

  protected override assign(key: string, value: unknown): void {
    if (!isKeyForm(key)) super.assign(key, value);
    else this.writing(() => this.assignNamed(this.named(key), value));
  }

  protected override remove(key: string): void {
    if (isKeyForm(key)) this.writing(() => this.removeNamed(this.named(key)));
    else super.remove(key);
  }

  protected itemsIn(held: Slot): readonly Branch[] {
    return held instanceof Entries ? held.all() : [];
  }

  protected show(item: Item): unknown {
    if (item instanceof Given) return item.input;
    const { cursor } = this;
    const views = viewsOf(cursor);
    const entries = this.isInPlace ? (this.seen as Entries) : cursor.storedEntries;
    if (entries?.has(item)) return views.at(cursor.entry(item)).proxy;
    return (item[SHAPE] === cursor.shape ? views.of(cursor.entry(item), item) : views.at(this.source.entry(item)))
      .proxy;
  }

  protected showRemoved(item: Item): unknown {
    return item instanceof Given ? item.input : plainCopy(this.cursor.entry(item));
  }

  protected itemFor(value: unknown, reader: InputReader): Item {
    const view = viewBehind(value);
    const entry =
      view instanceof ObjectView &&
      view.cursor.role === 'entry' &&
      view.cursor.parent!.isAt(this.cursor) &&
      view.look();
    return entry && view.hasContent(entry) ? (entry as Branch) : new Given(reader.read(value));
  }

  protected isMoved(item: Item): boolean {
    return !(item instanceof Given);
  }

  protected rules(): ItemRules<Item> {
    return {
      nameOf: (item) => (item instanceof Given ? undefined : item),
      isStored: () => true,
      repeated: duplicateKey,
      plain: (item) => this.showRemoved(item),
    };
  }

  /** A list without keys may hold the same data twice, so the place that an entry leaves gets a copy of it. */
  protected override makeRoomFor(draft: Draft<Item>, index: number, item: Item): void {
    const from = this.hasKeys ? -1 : draft.items.indexOf(item);
    if (from >= 0 && from !== index) draft.put(from, this.copyOf(item as Branch));
  }

  /** Adding at the end and removing one entry are the common changes, and need no copy of the list. */
  protected override mutate(method: string, args: unknown[]): unknown {
    const removesOne = method === 'splice' && args.length === 2 && args[1] === 1 && Number.isInteger(args[0]);
    if (this.draft || !(removesOne || method === 'push' || method === 'pop' || method === 'shift'))
      return super.mutate(method, args);
    return this.writing(() => {
      if (method === 'push') return this.append(args);
      const entries = this.itemsIn(this.stored);
      const entry = entries.at(removesOne ? Math.max(args[0] as number, -entries.length) : method === 'pop' ? -1 : 0);
      const removed = entry ? [this.showRemoved(entry)] : [];
      if (entry) handleOf(this.cursor.entry(entry)).delete();
      return removesOne ? removed : removed[0];
    });
  }

  protected override replaceItem(index: number, item: Item, reader: InputReader): void {
    const { cursor } = this;
    const { datastore } = cursor;
    // Only a rearrangement can be made again on a list that has changed meanwhile.
    if (datastore.replay.wants(datastore.transactions.writer)) super.replaceItem(index, item, reader);
    else {
      const old = this.itemsIn(this.stored)[index]!;
      const done = (): void => reader.finish();
      datastore.write(
        cursor,
        {},
        (editor) => editor.replaceEntry(cursor.entry(old).open(editor), (item as Given).input, index),
        { done },
      );
    }
  }

  protected store(change: (items: Item[]) => void, reader: InputReader): void {
    const items = this.itemsIn(this.stored).slice();
    change(items);
    const met = new Set<Item>();
    const order = this.hasKeys
      ? items
      : items.map((item) => (item instanceof Given || met.size < met.add(item).size ? item : this.copyOf(item)));
    this.rearrange(order, reader);
  }

  protected override storeDraft({ items, reader }: Draft<Item>): void {
    this.rearrange(items as Item[], reader);
  }

  /** The view of the entry at an index, if that was given out before and needs no look. */
  private knownEntry(key: Key): View | undefined {
    const index = indexIn(key);
    if (index === undefined || !this.isInPlace || this.draft) return undefined;
    const entry = (this.seen as Entries).all()[index];
    const cursor = entry && this.cursor.knownEntry(entry);
    const view = cursor && lastViewAt(cursor);
    return view?.isInPlace ? view : undefined;
  }

  private rearrange(order: readonly Item[], reader: InputReader): void {
    const { cursor } = this;
    const edit = (editor: Editor): void => editor.rearrange(cursor.openHolder(editor), cursor.shape, order);
    cursor.datastore.write(cursor, {}, edit, { done: () => reader.finish() });
  }

  private get hasKeys(): boolean {
    return this.cursor.shape.layout.keys.length > 0;
  }

  private copyOf(entry: Branch): Given {
    return new Given(storedCopy(this.cursor.datastore, this.cursor.shape, entry));
  }

  private named(key: string): Cursor | undefined {
    return entryByJoinedKey(this.source, keyInStep(key));
  }

  private removeNamed(entry: Cursor | undefined): void {
    if (entry) handleOf(entry).delete();
  }

  private assignNamed(entry: Cursor | undefined, value: unknown): void {
    if (!entry) handleOf(this.cursor).create(value);
    else {
      // The entry gets its new content in place, so the object that was read from it is left a copy of the old.
      const view = viewsOf(this.cursor).at(entry);
      const old: Branch = [...entry.storedBranch!];
      handleOf(entry).set(value);
      if (value !== view.proxy && entry.stored !== undefined) view.tie(old);
    }
  }
}
