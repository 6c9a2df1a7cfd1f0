import { isFree, type Members } from '../../tree/input';
import { viewBehind } from '../views/view';
import { ArrayMirror, type AssignedMirror, mirrorOf, ObjectMirror } from './assigned-mirror';

/**
 * An object of the user's own that stands for live data. It is no proxy, so `delete` and a change of an array's length
 * go unseen, and have to be looked for.
 */
export interface Mirror {
  /** Writes to the data what was done to the object unseen. With `thorough` it may read all of a long array. */
  pull(thorough?: boolean): void;
  /** Makes the object show the members that the data has now. */
  push(): void;
}

/** How many of the objects of `??=` are kept in step at each write and query. The others are when they are used. */
const MOST_RECENT = 16;

/** How many of those that were not used since the last commit are still searched at each commit. */
const MOST_OLD = 1000;

function addLast<Item>(set: Set<Item>, item: Item, most: number): void {
  set.delete(item);
  set.add(item);
  if (set.size > most) set.delete(set.values().next().value!);
}

/** The mirrors of one datastore. */
export class Mirrors {
  /** Those of the store that its data has moved to. */
  private successor: Mirrors | undefined = undefined;
  private readonly lasting: Mirror[] = [];
  private readonly recent = new Set<AssignedMirror>();
  private readonly usedSinceCommit = new Set<AssignedMirror>();
  private readonly old = new Set<WeakRef<AssignedMirror>>();

  /** Watches an object that data was cast into, for as long as the data lives. */
  add(mirror: Mirror): void {
    this.lasting.push(mirror);
  }

  /**
   * `(o.box ??= {}).a = 1` writes to the object that was assigned, not to `o.box`. So an empty object or array that
   * is assigned where a read has just found nothing becomes a mirror of the node.
   * @param evenIfFilled Whether one that has members does too.
   */
  connect(assigned: unknown, read: () => unknown, evenIfFilled = false): void {
    if (!isFree(assigned) || viewBehind(assigned) || !Object.isExtensible(assigned)) return;
    const isEmpty = Object.keys(assigned).length === 0;
    const view = isEmpty || evenIfFilled ? viewBehind(read()) : undefined;
    if (!view || Array.isArray(view.proxy) !== Array.isArray(assigned)) return;
    mirrorOf(assigned)?.disconnect();
    const used = (mirror: AssignedMirror): void => (this.successor ?? this).watch(mirror);
    const mirror = new (Array.isArray(assigned) ? ArrayMirror : ObjectMirror)(assigned as Members, view, used);
    if (!isEmpty) mirror.start();
    this.watch(mirror);
  }

  /** Looks for unseen changes in the objects that were used last. */
  pull(): void {
    for (const mirror of this.lasting) mirror.pull();
    if (this.recent.size > 0) for (const mirror of [...this.recent]) mirror.pull();
  }

  /** Looks for unseen changes wherever they may be, before a commit or anything else that takes all the data. */
  pullAll(): void {
    for (const mirror of this.lasting) mirror.pull();
    if (this.usedSinceCommit.size + this.old.size === 0) return;
    for (const reference of [...this.old]) {
      const mirror = reference.deref();
      if (mirror) mirror.pull(true);
      else this.old.delete(reference);
    }
    for (const mirror of [...this.usedSinceCommit]) {
      this.usedSinceCommit.delete(mirror);
      addLast(this.old, mirror.reference, MOST_OLD);
      mirror.pull(true);
    }
  }

  /** @param isOnlyRevalued Whether a leaf only got another value, which the accessors of a cast object show anyway. */
  push(isOnlyRevalued: boolean): void {
    if (!isOnlyRevalued) for (const mirror of this.lasting) mirror.push();
    if (this.recent.size > 0) for (const mirror of this.recent) mirror.push();
  }

  /** Takes over the mirrors of a datastore whose data moved here, after its `pullAll`. */
  adopt(other: Mirrors): void {
    other.successor = this;
    this.lasting.push(...other.lasting);
    for (const reference of other.old) addLast(this.old, reference, MOST_OLD);
  }

  private watch(mirror: AssignedMirror): void {
    addLast(this.recent, mirror, MOST_RECENT);
    this.usedSinceCommit.add(mirror);
  }
}
