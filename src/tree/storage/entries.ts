import { POSITION, SHAPE } from '../shape/slots';
import type { Branch } from './branch';
import { positionIn } from './branch';
import { KeyIndex } from './key-index';
import { type Key, keyOf } from './keys';

/** Up to this many entries, a search is as quick as a hash index and takes no memory. */
const SEARCHED = 6;

function isKeyed(entry: Branch): boolean {
  return entry[SHAPE].layout.keys.length > 0;
}

/** The entries of one list, in order. A removal leaves a hole, so that it and its undoing cost the same at any size. */
export class Entries {
  size = 0;
  readonly beganEmpty: boolean;
  private items: (Branch | undefined)[];
  private index: KeyIndex | undefined = undefined;
  private withoutHoles: Branch[] | undefined = undefined;

  /** @param capacity How many entries are about to be appended, which saves the slack of a growing array. */
  constructor(capacity = 0) {
    this.items = new Array(capacity);
    this.beganEmpty = capacity === 0;
  }

  /** Places the next of the entries that the constructor was told of. It answers false if the key is taken. */
  load(entry: Branch): boolean {
    const keyed = isKeyed(entry);
    if (keyed && this.items.length > SEARCHED) {
      this.index ??= new KeyIndex(this.items.length);
      if (!this.index.add(entry)) return false;
    } else if (keyed && this.size > 0 && this.search(keyOf(entry))) return false;
    entry[POSITION] = this.size;
    this.items[this.size++] = entry;
    return true;
  }

  finishLoading(): this {
    if (this.items.length > this.size) this.items.length = this.size;
    return this;
  }

  get(key: Key): Branch | undefined {
    return this.index ? this.index.get(key) : this.search(key);
  }

  has(entry: Branch): boolean {
    return this.items[positionIn(entry)] === entry;
  }

  all(): readonly Branch[] {
    if (this.items.length === this.size) return this.items as Branch[];
    this.withoutHoles ??= this.items.filter((entry) => entry !== undefined);
    return this.withoutHoles;
  }

  /** The entries that a check of the list must visit. */
  get unchecked(): readonly Branch[] {
    return this.all();
  }

  before(entry: Branch): Branch | undefined {
    let position = positionIn(entry) - 1;
    while (position > 0 && this.items[position] === undefined) position--;
    return this.items[position];
  }

  /** The entries at their positions, with the holes. */
  positions(): (Branch | undefined)[] {
    return this.items.slice();
  }

  get end(): number {
    return this.items.length;
  }

  /** Puts an entry into a hole, or at the end. */
  put(entry: Branch, position: number): void {
    entry[POSITION] = position;
    this.items[position] = entry;
    this.size++;
    this.withoutHoles = undefined;
    if (this.index) this.index.add(entry);
    else if (this.items.length > SEARCHED && isKeyed(entry)) {
      this.index = new KeyIndex(this.size);
      for (const each of this.all()) this.index.add(each);
    }
  }

  take(entry: Branch): void {
    this.items[positionIn(entry)] = undefined;
    this.size--;
    this.withoutHoles = undefined;
    this.index?.delete(keyOf(entry), entry);
  }

  /** Undoes a `put`, and so leaves no hole at the end. */
  takeBack(entry: Branch): void {
    this.take(entry);
    if (entry[POSITION] === this.items.length - 1) this.items.pop();
  }

  /** Follows a change to one of an entry's keys. */
  rekey(entry: Branch, oldKey: Key): void {
    this.index?.delete(oldKey, entry);
    this.index?.add(entry);
  }

  /** Moves an entry to a position, and shifts those between. */
  move(entry: Branch, position: number): void {
    const { items } = this;
    const step = Math.sign(position - positionIn(entry));
    for (let at = positionIn(entry); at !== position; at += step) {
      const shifted = (items[at] = items[at + step]);
      if (shifted) shifted[POSITION] = at;
    }
    items[position] = entry;
    entry[POSITION] = position;
    this.withoutHoles = undefined;
  }

  /** Takes the same entries in another order. */
  arrange(items: (Branch | undefined)[]): void {
    this.items = items;
    this.withoutHoles = undefined;
    items.forEach((entry, position) => {
      if (entry) entry[POSITION] = position;
    });
  }

  /** Closes the holes once they are the majority. No undo may be pending, since that would need them. */
  compact(): void {
    if (this.items.length > 2 * this.size) this.arrange(this.all().slice());
  }

  private search(key: Key): Branch | undefined {
    for (const entry of this.items) if (entry !== undefined && keyOf(entry) === key) return entry;
    return undefined;
  }
}
