// A `Map` finds the same entries as the table that it stands in for, and takes more time and memory to fill.
import type { Branch } from '../../tree/storage/branch';
import { type Key, keyOf } from '../../tree/storage/keys';

export class KeyIndex {
  private readonly entries = new Map<Key, Branch>();

  get(key: Key): Branch | undefined {
    return this.entries.get(key);
  }

  add(entry: Branch): boolean {
    const key = keyOf(entry);
    return !this.entries.has(key) && this.entries.set(key, entry).size > 0;
  }

  delete(key: Key, entry: Branch): void {
    if (this.entries.get(key) === entry) this.entries.delete(key);
  }
}
