import type { Builder } from '../../tree/edit/builder';
import type { Branch } from '../../tree/storage/branch';
import { Entries } from '../../tree/storage/entries';

/** The entries read so far of every list that is still open, so that each list can be made at its final size. */
export class PendingEntries {
  count = 0;
  /**
   * Those of the innermost list come last, and what lies beyond `count` means nothing. It does not start empty, since V8
   * would take it for an array of numbers, and discard its compiled code at the first entry.
   */
  private readonly pending: (Branch | undefined)[] = [undefined];

  constructor(private readonly builder: Builder) {}

  add(entry: Branch): void {
    this.pending[this.count++] = entry;
  }

  /** Makes a list of the entries that were added since `count` was `start`. */
  takeFrom(start: number): Entries {
    const { pending, builder, count } = this;
    const entries = new Entries(count - start);
    for (let index = start; index < count; index++) builder.enlist(entries, pending[index]!);
    this.count = start;
    return entries.finishLoading();
  }
}
