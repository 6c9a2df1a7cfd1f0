import type { Branch } from '../storage/branch';
import { EditableTree } from '../storage/editable-tree';
import type { Entries } from '../storage/entries';
import { TreeHost } from '../xpath/host';
import type { Reference } from '../xpath/references';
import type { LookupIndex } from './lookups';
import type { ValueIndex } from './value-index';

/** A tree with what checking it needs: its view for XPath, its indexes, and how much of it is known to be valid. */
export class DataTree extends EditableTree {
  readonly host: TreeHost = new TreeHost(this);
  /** The modules that must have their mandatory top nodes even if they have no data. Without it, all must. */
  demanded: ReadonlySet<string> | undefined = undefined;
  /**
   * Whether nodes may have been left out, as by the filter of a retrieval (RFC 6241 6). Then nothing is mandatory, and
   * no `must`, `when` or reference is judged, since each may read what is missing.
   */
  partial = false;
  /** How much of the journal is known to leave the tree valid; -1 if not even the settled data is known to be. */
  verified = -1;
  /** For each leafref, the branches that hold each of its values. */
  readonly referrers = new Map<Reference, ValueIndex>();
  /** For each list, an index for each of its `unique` statements. */
  readonly uniques = new WeakMap<Entries, ValueIndex[]>();
  /** The indexes that have grown enough for their stale candidates to be swept out. */
  readonly overgrown = new Set<ValueIndex>();
  /** What the constraints looked up by key. Only a tree that can be edited has it. */
  lookups: LookupIndex | undefined = undefined;
  /** How much of the journal has had the checks of a write. */
  checked = 0;
  private settledIsValid = false;

  /** Takes a root that was built apart, as data that has yet to be verified. The journal must be empty. */
  plant(root: Branch): void {
    this.root = root;
    this.verified = -1;
    this.referrers.clear();
    this.lookups?.clear();
  }

  override undo(length: number): void {
    if (this.journal.length <= length) return;
    super.undo(length);
    this.checked = Math.min(this.checked, length);
    if (this.verified > length) this.verified = this.settledIsValid ? 0 : -1;
    if (length === 0) this.sweepIndexes(false);
  }

  /** The writes must have been verified. */
  override settle(): void {
    super.settle();
    this.sweepIndexes(!this.settledIsValid);
    this.verified = this.checked = 0;
    this.settledIsValid = true;
  }

  /** The journal must be empty, since an undo could make a stale candidate true again. */
  private sweepIndexes(fresh: boolean): void {
    if (this.overgrown.size === 0) return;
    for (const index of this.overgrown) index.sweep(fresh);
    this.overgrown.clear();
  }
}
