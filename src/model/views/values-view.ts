import { mustNotRepeat } from '../../tree/edit/builder';
import { type Editor, Given } from '../../tree/edit/editor';
import { sameData } from '../../tree/storage/before';
import type { Slot } from '../../tree/storage/branch';
import { placeOf } from '../../tree/storage/values';
import { duplicateValue } from '../../tree/validate/faults';
import { Refusal, textOf, type Value } from '../../types/codec';
import { applyMethod, mutator } from './array-methods';
import { ArrayView } from './array-view';
import type { ItemRules } from './draft';
import { InputReader } from './input';
import type { Key } from './view';

type Item = Value | Given;

/** What an array method does, as the arguments of `splice`, if it leaves the other items alone. */
function asSplice(method: string, args: unknown[], length: number): [number, number, unknown[]] | undefined {
  if (method === 'push' || method === 'unshift') return [method === 'push' ? length : 0, 0, args];
  if (method === 'pop' || method === 'shift') return [method === 'pop' ? length - 1 : 0, 1, []];
  const [start, count] = args as number[];
  if (method !== 'splice' || !Number.isInteger(start) || !Number.isInteger(count)) return undefined;
  const index = start! < 0 ? Math.max(length + start!, 0) : Math.min(start!, length);
  return [index, Math.max(Math.min(count!, length - index), 0), args.slice(2)];
}

/** The view of a leaf-list, or of the names in a leaf of the type `bits`. */
export class ValuesView extends ArrayView<Item> {
  /** Code that moves values reads them first. Until then, a repeat is a mistake that can be refused at once. */
  private wasRead = false;

  override get(target: object, key: Key, receiver: unknown): unknown {
    if (key !== 'includes' && key !== 'indexOf') return super.get(target, key, receiver);
    return mutator(this.proxy, key, (args) => {
      const place = args.length === 1 ? this.indexOf(args[0]) : undefined;
      if (place === undefined) return applyMethod(this.proxy as unknown[], key, args);
      return key === 'includes' ? place >= 0 : place;
    });
  }

  /** Where it shows `sought`, if the index of the values can tell. */
  private indexOf(sought: unknown): number | undefined {
    const { shape } = this.cursor;
    if (this.isBits || !mustNotRepeat(shape) || this.draft || typeof sought === 'object') return undefined;
    const value = sought === undefined ? undefined : shape.codec.read(sought);
    if (value === undefined || value instanceof Refusal) return undefined;
    const values = this.items as readonly Value[];
    const place = placeOf(values, value);
    this.wasRead = true;
    return place >= 0 && this.show(values[place]!) === sought ? place : -1;
  }

  protected override isEmpty(held: Slot): boolean {
    return Array.isArray(held) && held.length === 0;
  }

  /** Where nothing is stored it gives the defaults that it shows. */
  protected override ownInput(): unknown {
    const { content } = this;
    const isDefault = content === undefined || this.isEmpty(content);
    return this.itemsIn(isDefault ? (this.cursor.shape.defaultValue ?? []) : content).map((item) =>
      this.showRemoved(item),
    );
  }

  protected itemsIn(held: Slot): readonly Item[] {
    const { shape, owner, datastore } = this.cursor;
    const holder = held === undefined || this.isEmpty(held) ? owner!.branch : undefined;
    const shown = holder ? datastore.tree.host.implied(holder, shape) : held;
    if (shown === undefined) return [];
    return (this.isBits ? shape.codec.present(shown as Value) : shown) as Value[];
  }

  protected show(item: Item): unknown {
    this.wasRead = true;
    return this.showRemoved(item);
  }

  protected showRemoved(item: Item): unknown {
    if (item instanceof Given) return item.input;
    return this.isBits ? item : this.cursor.shape.codec.present(item);
  }

  protected itemFor(value: unknown, reader: InputReader): Item {
    return new Given(reader.read(value));
  }

  protected isMoved(item: Item): boolean {
    const text = this.textOf(item);
    return this.wasRead && text !== undefined && placeOf(this.itemsIn(this.stored) as Value[], text) >= 0;
  }

  protected rules(): ItemRules<Item> {
    const stored = new Set<unknown>(this.itemsIn(this.stored).map((item) => this.textOf(item)));
    return {
      nameOf: (item) => (mustNotRepeat(this.cursor.shape) || this.isBits ? this.textOf(item) : undefined),
      isStored: (name) => stored.has(name),
      repeated: (item) => duplicateValue(this.showRemoved(item) as Value),
      plain: (item) => this.showRemoved(item),
    };
  }

  protected store(change: (items: Item[]) => void, reader: InputReader): void {
    this.write(this.rewriting(change), reader);
  }

  protected override replaceItem(index: number, item: Item, reader: InputReader): void {
    this.splice(index, 1, [item], reader);
  }

  /** The edit that stores all the items anew, as `change` leaves them. */
  private rewriting(change: (items: Item[]) => void): (editor: Editor) => void {
    const { cursor } = this;
    const before = [...this.itemsIn(cursor.stored)];
    const items = [...before];
    change(items);
    return (editor) => {
      const now = this.itemsIn(cursor.stored);
      const current = sameData(now, before) ? items : this.rebased(items, before, now);
      const input = current.map((item) => this.showRemoved(item));
      editor.editValues(cursor.openHolder(editor), cursor.shape, input);
    };
  }

  /** Replaces some items, where it can at a cost that does not depend on the others. */
  private splice(index: number, count: number, added: readonly Item[], reader: InputReader): void {
    const { cursor } = this;
    let rewrite: ((editor: Editor) => void) | undefined;
    this.write((editor) => {
      const holder = cursor.owner?.storedBranch;
      if (holder && !editor.mayBeRepeated && editor.maySplice(holder, cursor.shape, count)) {
        const input = added.map((item) => this.showRemoved(item));
        editor.spliceValues(cursor.openHolder(editor), cursor.shape, index, count, input);
      } else {
        rewrite ??= this.rewriting((items) => items.splice(index, count, ...added));
        rewrite(editor);
      }
    }, reader);
  }

  private write(edit: (editor: Editor) => void, reader: InputReader): void {
    const { cursor } = this;
    cursor.datastore.write(cursor, {}, edit, { build: { dropRepeats: false }, done: () => reader.finish() });
  }

  /** Defaults come back when the last value goes. They are not values to add to, and cannot be taken out in turn. */
  protected override mutate(method: string, args: unknown[]): unknown {
    const stored = this.look();
    const values = Array.isArray(stored) && !this.draft && !this.isRemoved(stored) ? (stored as Value[]) : [];
    const splice = values.length > 0 ? asSplice(method, args, values.length) : undefined;
    if (splice) return this.writing(() => this.mutateInPart(method, values, ...splice));
    if (!this.isEmpty(stored) || this.isRemoved(stored) || this.items.length === 0) return super.mutate(method, args);
    if (method === 'push' || method === 'unshift') return this.append(args);
    throw this.showsDefaults();
  }

  private mutateInPart(method: string, values: Value[], index: number, count: number, given: unknown[]): unknown {
    const reader = new InputReader(this.cursor.datastore);
    const added = given.map((value) => this.itemFor(value, reader));
    const removed = values.slice(index, index + count).map((value) => this.showRemoved(value));
    const length = values.length + added.length;
    this.splice(index, count, added, reader);
    if (method === 'splice') return removed;
    return count > 0 ? removed[0] : length;
  }

  protected override assign(key: string, value: unknown): void {
    const stored = this.look();
    if (key === 'length' && value === 0 && this.isEmpty(stored) && !this.isRemoved(stored)) return;
    if (this.isEmpty(stored) && !this.isRemoved(stored) && this.items.length > 0) throw this.showsDefaults();
    super.assign(key, value);
  }

  private showsDefaults(): Error {
    return this.refusal(
      'The leaf-list was emptied, and these are its defaults.',
      'Assign the values that it should have.',
    );
  }

  /** An edit that is made again keeps the values that it never saw, and does not bring back those that have gone. */
  private rebased(items: readonly Item[], before: readonly Item[], now: readonly Item[]): Item[] {
    const [seen, present] = [before, now].map((values) => new Set(values.map((value) => this.textOf(value))));
    const hasGone = (text: string | undefined): boolean => seen!.has(text) && !present!.has(text);
    return [
      ...items.filter((item) => !hasGone(this.textOf(item))),
      ...now.filter((item) => !seen!.has(this.textOf(item))),
    ];
  }

  private get isBits(): boolean {
    return this.cursor.shape.kind === 'leaf';
  }

  /** The canonical text of an item, unless its type refuses it. */
  private textOf(item: Item): string | undefined {
    if (!(item instanceof Given)) return textOf(item);
    const value = this.isBits ? `${item.input}` : this.cursor.shape.codec.read(item.input);
    return value === undefined || value instanceof Refusal ? undefined : textOf(value);
  }
}
