import { YangError } from '../../base/error';
import { quote } from '../../base/wording';
import type { Cursor } from '../../datastore/cursor';
import { heldAt } from '../../datastore/read/nodes';
import type { Shape } from '../../tree/shape/shape';
import { PARENT } from '../../tree/shape/slots';
import { type Branch, holdsBranch } from '../../tree/storage/branch';
import { extrasOf } from '../../tree/storage/extras';
import { watchersOf } from '../../tree/validate/watchers';
import type { Snapshots } from './snapshots';

interface Subscriber {
  readonly cursor: Cursor;
  readonly listener: () => unknown;
  /** What `stateAt` gave when it last heard. */
  state: readonly unknown[];
}

/** Subscribers that answer each other's writes are stopped after this many rounds. */
const MOST_ROUNDS = 100;

/** The nearest stored branch at or above a cursor. */
function branchAround(cursor: Cursor): Branch {
  const { stored } = cursor;
  return holdsBranch(cursor.shape, stored) ? stored : branchAround(cursor.owner!);
}

/** Those who asked, with `subscribe`, to hear of every change to a node. */
export class Subscribers {
  private readonly all = new Set<Subscriber>();
  /** By the branch around their node. It is dropped when branches come or go. */
  private byBranch: Map<Branch, Subscriber[]> | undefined = undefined;
  private readonly changedBranches = new Set<Branch>();
  private isDue = false;
  private isNotifying = false;
  /** Those of the store that its data has moved to. */
  private successor: Subscribers | undefined = undefined;

  /** @param snapshots It counts the changes to each branch, and is made only once somebody needs that. */
  constructor(private readonly snapshots: () => Snapshots) {}

  /** Gives the function that ends the subscription. */
  add(cursor: Cursor, listener: () => unknown): () => void {
    if (typeof listener !== 'function')
      throw new YangError({ code: 'bad-listener', message: `Found ${quote(listener)}. Expected a function.` });
    const subscriber = { cursor, listener, state: this.stateAt(cursor) };
    this.all.add(subscriber);
    this.byBranch = undefined;
    return () => (this.successor ?? this).remove(subscriber);
  }

  /** Notes a write to a child of `parent`, or without them, that anything may have changed. */
  changed(parent?: Branch, shape?: Shape): void {
    if (this.all.size === 0) return;
    this.isDue = true;
    // A change of a value concerns only the nodes around it, unless a `when` may read it.
    if (!shape?.isTerminal || shape.isKey || watchersOf(shape).some(({ kind }) => kind === 'when'))
      this.byBranch = undefined;
    for (let branch = parent; branch && this.byBranch; branch = branch[PARENT]) this.changedBranches.add(branch);
  }

  /** Calls those whose node has changed since they last heard. None hears of its own writes. */
  notify(): void {
    if (!this.isDue || this.isNotifying) return;
    this.isNotifying = true;
    try {
      for (let round = 0; this.isDue && round < MOST_ROUNDS; round++) {
        for (const subscriber of this.concerned()) {
          const { state, cursor, listener } = subscriber;
          if (!this.all.has(subscriber) || this.stateAt(cursor).every((value, index) => value === state[index]))
            continue;
          void cursor.datastore.guard(listener);
          subscriber.state = this.stateAt(cursor);
        }
      }
    } finally {
      this.isNotifying = false;
    }
  }

  /** After a write that was refused and undone, of which nobody needs to hear. */
  skip(): void {
    if (!this.isDue || this.isNotifying) return;
    for (const subscriber of this.concerned()) subscriber.state = this.stateAt(subscriber.cursor);
  }

  /** Takes over the subscribers of a datastore whose data moved here. */
  adopt(other: Subscribers): void {
    other.successor = this;
    for (const subscriber of other.all) this.all.add(subscriber);
    this.changed();
  }

  /** A few values, one of which changes whenever a reader of the node could see a change. */
  private stateAt(cursor: Cursor): unknown[] {
    const { shape } = cursor;
    const held = shape.isTerminal ? heldAt(cursor) : cursor.stored;
    const holder = shape.isTerminal ? cursor.owner!.storedBranch : undefined;
    const annotations = holder && extrasOf(holder).metadata;
    return [held, this.snapshots().versionOf(shape, held), annotations?.size ? annotations : undefined];
  }

  private remove(subscriber: Subscriber): void {
    this.all.delete(subscriber);
    this.byBranch = undefined;
  }

  /** Those whose node may have changed since this was last asked. */
  private concerned(): Subscriber[] {
    const { byBranch } = this;
    const branches = [...this.changedBranches];
    this.changedBranches.clear();
    this.isDue = false;
    if (byBranch) return branches.flatMap((branch) => byBranch.get(branch) ?? []);
    this.byBranch = new Map();
    for (const subscriber of this.all) {
      const branch = branchAround(subscriber.cursor);
      if (this.byBranch.get(branch)?.push(subscriber) === undefined) this.byBranch.set(branch, [subscriber]);
    }
    return [...this.all];
  }
}
