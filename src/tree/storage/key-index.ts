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

/**
 * A list's entries by key, in an open-addressed table. Unlike a `Map` it is made at its full size and stores no keys,
 * which makes it several times quicker to fill and half as large.
 */
export class KeyIndex {
  /** A hash and then its entry, for each place. */
  private table: (number | Branch)[];
  private size = 0;

  constructor(capacity: number) {
    this.table = emptyTable(capacity);
  }

  get(key: Key): Branch | undefined {
    const place = this.find(key, hashOf(key));
    return this.table[place] === 0 ? undefined : (this.table[place + 1] as Branch);
  }

  /** It answers false if the key is taken. */
  add(entry: Branch): boolean {
    if (8 * this.size >= 3 * this.table.length) this.grow();
    const key = keyOf(entry);
    const hash = hashOf(key);
    const place = this.find(key, hash);
    if (this.table[place] !== 0) return false;
    this.table[place] = hash;
    this.table[place + 1] = entry;
    this.size++;
    return true;
  }

  /** @param key The one that `entry` was added under. */
  delete(key: Key, entry: Branch): void {
    const { table } = this;
    const mask = table.length - 2;
    let gap = hashOf(key) & mask;
    for (; table[gap + 1] !== entry; gap = (gap + 2) & mask) if (table[gap] === 0) return;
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

  /** The place of the key, or the free one where it would go. */
  private find(key: Key, hash: number): number {
    const { table } = this;
    const mask = table.length - 2;
    let place = hash & mask;
    while (table[place] !== 0 && (table[place] !== hash || keyOf(table[place + 1] as Branch) !== key)) {
      place = (place + 2) & mask;
    }
    return place;
  }

  private grow(): void {
    const old = this.table;
    this.table = emptyTable(old.length / 2);
    this.size = 0;
    for (let place = 0; place < old.length; place += 2) if (old[place] !== 0) this.add(old[place + 1] as Branch);
  }
}

/** A power of two places, at most three quarters of them needed. */
function emptyTable(capacity: number): (number | Branch)[] {
  return new Array(2 << Math.ceil(Math.log2((4 * capacity) / 3 + 1))).fill(0);
}
