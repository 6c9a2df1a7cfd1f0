import { YangError } from '../base/error';
import { quote } from '../base/wording';
import type { Branch } from '../tree/branch';
import { extrasOf } from '../tree/extras';
import type { Cursor } from './cursor';
import { heldAt } from './read';

interface Subscriber {
  readonly cursor: Cursor;
  readonly listener: () => unknown;
  /** What `stateAt` gave when it last heard. */
  state: readonly unknown[];
  /** A subscriber that writes does not hear of its own writes, which would never end. */
  running: boolean;
}

/** A few values, one of which changes whenever a reader of the node could see a change. */
function stateAt(cursor: Cursor): unknown[] {
  const { shape, session } = cursor;
  const held = shape.isTerminal ? heldAt(cursor) : cursor.stored;
  const holder = shape.isTerminal ? (cursor.owner!.stored as Branch | undefined) : undefined;
  const annotations = holder && extrasOf(holder).metadata;
  return [held, session.snapshots.versionOf(shape, held), annotations?.size ? annotations : undefined];
}

/** Those who asked, with `subscribe`, to hear of every change to a node. */
export class Subscribers {
  private readonly all = new Set<Subscriber>();

  /** Gives the function that ends the subscription. */
  add(cursor: Cursor, listener: () => unknown): () => void {
    if (typeof listener !== 'function')
      throw new YangError({ code: 'bad-listener', message: `Found ${quote(listener)}. Expected a function.` });
    const subscriber = { cursor, listener, state: stateAt(cursor), running: false };
    this.all.add(subscriber);
    return () => void cursor.session.subscribers.all.delete(subscriber);
  }

  /** Calls those whose node has changed since they last heard. */
  notify(): void {
    if (this.all.size === 0) return;
    for (const subscriber of [...this.all]) {
      const { state, cursor, listener } = subscriber;
      if (!this.all.has(subscriber)) continue;
      subscriber.state = stateAt(cursor);
      if (subscriber.running || subscriber.state.every((value, index) => value === state[index])) continue;
      subscriber.running = true;
      void cursor.session.events.guard(listener);
      subscriber.running = false;
    }
  }

  /** After a write that was refused and undone, of which nobody needs to hear. */
  skip(): void {
    for (const subscriber of this.all) subscriber.state = stateAt(subscriber.cursor);
  }

  /** Takes over the subscribers of a session whose data moved here. */
  adopt(other: Subscribers): void {
    for (const subscriber of other.all) this.all.add(subscriber);
  }
}
