import { YangError } from '../../base/error';
import { Trace } from '../../base/trace';
import { priorOf } from '../../datastore/copies';
import type { Cursor } from '../../datastore/cursor';
import type { WriteOptions } from '../../datastore/options';
import { select } from '../../datastore/read/locate';
import { Before } from '../../tree/storage/before';
import { Context } from '../nodes/context';
import type { Listeners } from '../nodes/live';
import { propertyOf } from '../nodes/live';
import { type Change, changesIn, matchingChanges } from './change-filters';
import { mayReadSecondArgument } from './listener-arity';

export type Callback = (this: Context, ...args: never[]) => unknown;

interface Listener {
  readonly event: string;
  readonly cursor: Cursor;
  readonly filters: readonly string[];
  readonly callback: Callback;
  readonly once: boolean;
  /** A listener that writes does not hear of its own writes, which would never end. */
  running: boolean;
}

const trace = new Trace('yang:events');

const NOTHING = (): void => {};

/** The topmost nodes of a change that have only the given side. A list is never one itself: its entries are. */
function onlyWith(committed: Before, change: Change, side: 'before' | 'after'): Cursor[] {
  const { cursor, pair } = change;
  if (pair[side] === undefined) return [];
  if (!cursor.isList && pair[side === 'before' ? 'after' : 'before'] === undefined) return [cursor];
  return changesIn(committed, change).flatMap((child) => onlyWith(committed, child, side));
}

/** The listeners of one datastore. */
export class Events implements Listeners {
  private listeners: readonly Listener[] = [];

  get isEmpty(): boolean {
    return this.listeners.length === 0;
  }

  add(cursor: Cursor, event: string, args: readonly unknown[], once: boolean): void {
    const callback = args.at(-1) as Callback;
    const filters = args.slice(0, -1).flat().map(String);
    if (typeof callback !== 'function') {
      throw new YangError({ code: 'bad-listener', message: 'The last argument must be the function to call.' });
    }
    // A filter that is no XPath is refused here, and not at some later write.
    for (const filter of filters) select(cursor, filter);
    this.listeners = [...this.listeners, { event, cursor, filters, callback, once, running: false }];
  }

  remove(cursor: Cursor, event: string | undefined, callback?: unknown): void {
    const goes = (each: Listener): boolean =>
      each.cursor.isAt(cursor) && each.event === (event ?? each.event) && (callback ?? each.callback) === each.callback;
    this.listeners = this.listeners.filter((each) => !goes(each));
  }

  /** Calls the listeners at `origin` and above it whose filters take it in, and answers whether there were any. */
  emit(origin: Cursor, events: readonly string[], args: readonly unknown[]): boolean {
    const selects = (from: Cursor, filter: string): boolean => {
      const selected = select(from, filter);
      return typeof selected === 'object' && selected.cursors.some((cursor) => cursor.contains(origin));
    };
    const hearing = this.listeners.filter(
      ({ event, cursor, filters }) =>
        events.includes(event) &&
        cursor.contains(origin) &&
        (filters.length === 0 || filters.some((each) => selects(cursor, each))),
    );
    for (const listener of hearing) this.call(listener, args);
    return hearing.length > 0;
  }

  /** Gives `error` listeners a failure that has no caller to go to. */
  report(error: unknown): void {
    trace.log('%O', error);
    for (const listener of this.listeners) if (listener.event === 'error') this.call(listener, [error]);
  }

  /** Takes over the listeners of a datastore whose data moved here. */
  adopt(other: Events): void {
    this.listeners = [...this.listeners, ...other.listeners];
  }

  /** Works out what to tell `update` listeners of the write at `written`, which starts at `start` in the journal. */
  updating(written: Cursor, start: number): () => void {
    if (this.listeners.length === 0) return NOTHING;
    let committed: Before | undefined;
    const calls = this.listeners.flatMap((listener) => {
      if (listener.event !== 'update' || listener.running) return [];
      committed ??= new Before(written.datastore.tree, start).catchUp();
      return this.matches(committed, listener).map(({ cursor }): [Listener, unknown[]] => {
        const subject = cursor.contains(written) ? written : cursor;
        // The old value of a large list is costly, so it is made only for a listener that takes it.
        return [
          listener,
          [propertyOf(subject), mayReadSecondArgument(listener.callback) ? priorOf(subject, committed!) : undefined],
        ];
      });
    });
    return this.calling(calls);
  }

  /** Works out what to tell `revert` listeners, once the writes at and below `origin` from `start` on are undone. */
  reverting(origin: Cursor, start: number, { suppress }: WriteOptions): () => void {
    const listeners = suppress ? [] : this.listeners.filter(({ event }) => event === 'revert');
    if (listeners.length === 0) return NOTHING;
    const committed = new Before(origin.datastore.tree, start).catchUp();
    if (!committed.differs(origin.pair(committed))) return NOTHING;
    const calls = listeners.flatMap((listener) =>
      this.matches(committed, listener)
        .filter(({ cursor }) => cursor.contains(origin) || origin.contains(cursor))
        .map(({ cursor }): [Listener, unknown[]] => [
          listener,
          [propertyOf(cursor.contains(origin) ? origin : cursor)],
        ]),
    );
    return this.calling(calls);
  }

  /** Works out, while the journal is still there, what to tell the listeners once a commit is done. */
  committing(origin: Cursor, { actor, suppress }: WriteOptions): () => void {
    if (this.listeners.length === 0 || suppress) return NOTHING;
    const calls = ['delete', 'create', 'change', 'commit'].flatMap((event) =>
      this.listeners
        .filter((listener) => listener.event === event)
        .flatMap((listener) => {
          const { committed } = origin.datastore;
          const changes = this.matches(committed, listener);
          let args: unknown[][];
          if (event === 'commit') {
            const nodes = changes.flatMap((change) =>
              listener.filters.length > 0 ? [change] : changesIn(committed, change),
            );
            args = changes.length > 0 ? [[nodes.map(({ cursor }) => propertyOf(cursor)), actor]] : [];
          } else if (event === 'change') {
            args = changes.map(({ cursor }) => [propertyOf(cursor.contains(origin) ? origin : cursor), actor]);
          } else {
            const cursors = changes.flatMap((change) =>
              onlyWith(committed, change, event === 'create' ? 'after' : 'before'),
            );
            args = cursors.map((cursor) => [
              propertyOf(cursor),
              event === 'delete' ? priorOf(cursor, committed) : undefined,
            ]);
          }
          return args.map((each): [Listener, unknown[]] => [listener, each]);
        }),
    );
    return this.calling(calls);
  }

  private calling(calls: readonly [Listener, unknown[]][]): () => void {
    return () => {
      for (const [listener, args] of calls) this.call(listener, args);
    };
  }

  private matches(committed: Before, { cursor, filters }: Listener): Change[] {
    try {
      const changes = (filters.length > 0 ? filters : ['.']).flatMap((filter) =>
        matchingChanges(committed, cursor, filter),
      );
      return [...new Map(changes.map((change) => [change.cursor, change])).values()];
    } catch (error) {
      // A filter may read a node whose getter throws.
      this.report(error);
      return [];
    }
  }

  private call(listener: Listener, args: readonly unknown[]): void {
    if (listener.running || !this.listeners.includes(listener)) return;
    if (listener.once) this.listeners = this.listeners.filter((each) => each !== listener);
    listener.running = true;
    // What it is told of has happened, so its failure must reach neither the writer nor the other listeners.
    const failed = (error: unknown): void => (listener.event === 'error' ? trace.log('%O', error) : this.report(error));
    try {
      const result: unknown = Reflect.apply(listener.callback, new Context(propertyOf(listener.cursor)), args);
      if (result instanceof Promise) result.catch(failed);
    } catch (error) {
      failed(error);
    } finally {
      listener.running = false;
    }
  }
}
