import { mustNotRepeat } from '../../tree/edit/builder';
import { type Editor, Given } from '../../tree/edit/editor';
import type { Slot } from '../../tree/storage/branch';
import { duplicateValue } from '../../tree/validate/faults';
import { Refusal, textOf, type Value } from '../../types/codec';
import { ArrayView } from './array-view';
import type { ItemRules } from './draft';
import type { InputReader } from './input';

type Item = Value | Given;

/** The view of a leaf-list, or of the names in a leaf of the type `bits`. */
export class ValuesView extends ArrayView<Item> {
  /** Code that moves values reads them first. Until then, a repeat is a mistake that can be refused at once. */
  private wasRead = false;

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
    return this.wasRead && this.itemsIn(this.stored).some((other) => this.textOf(other) === text);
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
    const { cursor } = this;
    const before = this.itemsIn(cursor.stored);
    const items = [...before];
    change(items);
    const edit = (editor: Editor): void => {
      const now = this.itemsIn(cursor.stored);
      const input = (now === before ? items : this.rebased(items, before, now)).map((item) => this.showRemoved(item));
      editor.editValues(cursor.openHolder(editor), cursor.shape, input);
    };
    cursor.datastore.write(cursor, {}, edit, { build: { dropRepeats: false }, done: () => reader.finish() });
  }

  /** Defaults come back when the last value goes. They are not values to add to, and cannot be taken out in turn. */
  protected override mutate(method: string, args: unknown[]): unknown {
    const stored = this.look();
    if (!this.isEmpty(stored) || this.isRemoved(stored) || this.items.length === 0) return super.mutate(method, args);
    if (method === 'push' || method === 'unshift') return this.append(args);
    throw this.showsDefaults();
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
