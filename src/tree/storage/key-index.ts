import type { Branch } from './branch';
import { type Key, keyOf } from './keys';

/** It differs from process to process, so that no document can be written to make its keys collide. */
const SEED = (Math.random() * 2 ** 32) | 0;

/** Never 0, which marks a free place. */
export function hashOf(key: Key): number {
  let hash = SEED;
  if (typeof key === 'string') {
    for (let index = 0; index < key.length; index++) {
      hash = Math.imul(hash ^ key.charCodeAt(index), 0x5bd1e995);
      hash ^= hash >>> 15;
    }
  } else hash ^= key as number;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >> 2 || 1;
}

/** The entries of a shorter list lie close together in memory in any order. */
const FEWEST_NUMBERED = 512;

/** For each place, a hash and then its entry, or the number of that entry. */
type Table = { [index: number]: number | Branch; readonly length: number };

/**
 * A list's entries by key, in an open-addressed table. Unlike a `Map` it is made at its full size and stores no keys,
 * which makes it several times quicker to fill and half as large.
 */
export class KeyIndex {
  private table: Table;
  /**
   * The entries of a long list, by number. Were they in the table, the garbage collector would move them into the order
   * of their hashes, and each walk of the list would jump about in memory. A free item has the number of the next one.
   */
  private readonly entries: (Branch | number)[] | undefined;
  private firstFree = -1;
  private size = 0;

  constructor(capacity: number) {
    this.entries = capacity < FEWEST_NUMBERED ? undefined : new Array(capacity);
    this.table = this.emptyTable(capacity);
  }

  get(key: Key): Branch | undefined {
    const place = this.find(key, hashOf(key));
    return this.table[place] === 0 ? undefined : this.entryAt(place);
  }

  /** It answers false if the key is taken. */
  add(entry: Branch): boolean {
    if (8 * this.size >= 3 * this.table.length) this.grow();
    const key = keyOf(entry);
    const hash = hashOf(key);
    const place = this.find(key, hash);
    if (this.table[place] !== 0) return false;
    this.table[place] = hash;
    this.table[place + 1] = this.entries ? this.numberFor(entry, this.entries) : entry;
    this.size++;
    return true;
  }

  /** @param key The one that `entry` was added under. */
  delete(key: Key, entry: Branch): void {
    const { table } = this;
    const mask = table.length - 2;
    let gap = hashOf(key) & mask;
    while (table[gap] !== 0 && this.entryAt(gap) !== entry) gap = (gap + 2) & mask;
    if (table[gap] === 0) return;
    const freed = table[gap + 1];
    if (typeof freed === 'number') [this.entries![freed], this.firstFree] = [this.firstFree, freed];
    // A later entry whose search passes the gap moves into it.
    for (let place = (gap + 2) & mask; table[place] !== 0; place = (place + 2) & mask) {
      if (((place - ((table[place] as number) & mask)) & mask) < ((place - gap) & mask)) continue;
      table[gap] = table[place]!;
      table[gap + 1] = table[place + 1]!;
      gap = place;
    }
    table[gap] = table[gap + 1] = 0;
    this.size--;
  }

  private entryAt(place: number): Branch {
    const held = this.table[place + 1]!;
    return typeof held === 'number' ? (this.entries![held] as Branch) : held;
  }

  private numberFor(entry: Branch, entries: (Branch | number)[]): number {
    const number = this.firstFree < 0 ? this.size : this.firstFree;
    if (this.firstFree >= 0) this.firstFree = entries[number] as number;
    entries[number] = entry;
    return number;
  }

  /** The place of the key, or the free one where it would go. */
  private find(key: Key, hash: number): number {
    const { table } = this;
    const mask = table.length - 2;
    let place = hash & mask;
    while (table[place] !== 0 && (table[place] !== hash || keyOf(this.entryAt(place)) !== key)) {
      place = (place + 2) & mask;
    }
    return place;
  }

  private grow(): void {
    const old = this.table;
    const table = (this.table = this.emptyTable(old.length / 2));
    const mask = table.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === 0) continue;
      let place = (old[from] as number) & mask;
      while (table[place] !== 0) place = (place + 2) & mask;
      table[place] = old[from]!;
      table[place + 1] = old[from + 1]!;
    }
  }

  /** A power of two places, at most three quarters of them needed. */
  private emptyTable(capacity: number): Table {
    const length = 2 << Math.ceil(Math.log2((4 * capacity) / 3 + 1));
    return this.entries ? new Int32Array(length) : new Array(length).fill(0);
  }
}
