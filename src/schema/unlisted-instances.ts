/** Beyond this many it stops counting, because the keys may come from anybody's requests. */
const MOST_KEPT = 4096;

/**
 * The instances of a mount point that were found to have no schema of their own, each by its keys as one text. Any
 * other can be given one without a change to what is known of any data.
 */
export class UnlistedInstances {
  private readonly keys = new Set<string>();

  add(keys: string): void {
    if (this.keys.size < MOST_KEPT) this.keys.add(keys);
  }

  mayHave(keys: string): boolean {
    return this.keys.size >= MOST_KEPT || this.keys.has(keys);
  }
}
