import type { Datastore } from '../../datastore/datastore';

/**
 * A time in which no container or entry of a datastore comes or goes, and its schema stays the same. A view that has
 * found its content in place need not look again until the lull is over.
 */
export class Lull {
  isOver = false;

  constructor(readonly datastore: Datastore) {}

  get lasts(): boolean {
    return !this.isOver && this.datastore.isUpToDate;
  }
}
