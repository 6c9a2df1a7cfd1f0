import type { Branch } from '../storage/branch';
import type { Key } from '../storage/keys';

const SMALLEST_SWEEP = 256;

/**
 * Which branches may have a value. It only ever gains candidates between commits, so an undo needs nothing from it,
 * and whoever reads it must confirm each candidate.
 */
export class ValueIndex {
  private readonly buckets = new Map<Key, Branch | Branch[]>();
  private size = 0;
  private sweepAt = SMALLEST_SWEEP;

  /** @param overgrown Where it lists itself when a sweep is due. */
  constructor(
    private readonly stillHas: (branch: Branch, key: Key) => boolean,
    private readonly overgrown: Set<ValueIndex>,
  ) {}

  add(key: Key, branch: Branch): void {
    const bucket = this.buckets.get(key);
    if (bucket === undefined) this.buckets.set(key, branch);
    else if (bucket === branch || bucket[bucket.length - 1] === branch) return;
    else if (isBucket(bucket)) bucket.push(branch);
    else this.buckets.set(key, [bucket, branch]);
    if (++this.size === this.sweepAt) this.overgrown.add(this);
  }

  /** How many branches may have the value. */
  count(key: Key): number {
    const bucket = this.buckets.get(key);
    return bucket && isBucket(bucket) ? bucket.length : Number(bucket !== undefined);
  }

  /** The branches, other than `except`, that have the value now. */
  holders(key: Key, except?: Branch): Branch[] {
    const bucket = this.buckets.get(key);
    if (bucket === undefined || bucket === except) return [];
    const candidates = isBucket(bucket) ? [...new Set(bucket)] : [bucket];
    return candidates.filter((branch) => branch !== except && this.stillHas(branch, key));
  }

  /**
   * Forgets the candidates that no longer have their value. No undo may be pending, since it could give it back.
   * @param fresh Whether the data has only been loaded, so that there is nothing to forget.
   */
  sweep(fresh: boolean): void {
    if (!fresh) {
      this.size = 0;
      for (const key of this.buckets.keys()) {
        const holders = this.holders(key);
        this.size += holders.length;
        if (holders.length === 0) this.buckets.delete(key);
        else this.buckets.set(key, holders.length === 1 ? holders[0]! : holders);
      }
    }
    this.sweepAt = 2 * this.size + SMALLEST_SWEEP;
  }
}

/** A branch starts with its shape, and a bucket with a branch. */
function isBucket(bucket: Branch | Branch[]): bucket is Branch[] {
  return Array.isArray(bucket[0]);
}
