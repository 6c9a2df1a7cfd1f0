import type { Store } from 'yang-ts';
import { cursorOf, SelectedDocument } from '#engine';
import type { Commit, ServedStore, Unsubscribe } from '../storage/served-store';
import { type Change, type Filter, type Follower, follow } from './followers';

/** How long what getters gave may serve other subscribers. */
const SAMPLE_MS = 50;

export interface PrintedChange extends Pick<Change, 'operation' | 'target'> {
  /** The edit as JSON, without its id. */
  readonly text: string;
}

export interface Watcher {
  changed(changes: readonly PrintedChange[], time: Date): void;
  fail(error: unknown): void;
}

/** A selection as JSON, with what getters give. */
interface Sample {
  readonly time: Date;
  readonly commitId: string;
  readonly contents: Promise<string>;
}

interface Watch {
  readonly watchers: Set<Watcher>;
  readonly unsubscribe: Unsubscribe;
}

const keyOf = ({ state, xpath }: Filter): string => `${state} ${xpath}`;

function print({ operation, target, point, where, value }: Change): PrintedChange {
  return { operation, target, text: JSON.stringify({ operation, target, point, where, value }) };
}

function tell(watchers: ReadonlySet<Watcher>, follower: Follower, { patch, time }: Commit, store: Store): void {
  let changes: PrintedChange[];
  try {
    changes = follower.changes(patch['ietf-yang-patch:yang-patch'].edit ?? [], cursorOf(store)).map(print);
  } catch (error) {
    for (const watcher of watchers) watcher.fail(error);
    return;
  }
  for (const watcher of watchers) {
    try {
      watcher.changed(changes, time);
    } catch (error) {
      watcher.fail(error);
    }
  }
}

/** Evaluates each filter once for all the subscriptions that have it, on any socket. */
export class Selections {
  private readonly watches = new Map<string, Watch>();
  private readonly samples = new Map<string, Sample>();

  constructor(private readonly served: ServedStore) {}

  /** Tells `watcher` how each commit changes a selection. Call it inside the `read` that gave `start`. */
  watch(filter: Filter, start: SelectedDocument, watcher: Watcher): Unsubscribe {
    const key = keyOf(filter);
    const watch = this.watches.get(key) ?? this.startWatch(filter, start);
    this.watches.set(key, watch);
    watch.watchers.add(watcher);
    return () => {
      if (!watch.watchers.delete(watcher) || watch.watchers.size > 0) return;
      watch.unsubscribe();
      this.watches.delete(key);
    };
  }

  /**
   * The selection at the last commit. It is shared with those who asked a moment before.
   * @param after The time of the caller's last sample, which it is not given again.
   */
  sample(filter: Filter, after: number): Promise<Sample> {
    const { served, samples } = this;
    const key = keyOf(filter);
    const oldest = Math.max(Date.now() - SAMPLE_MS, after + 1);
    return served.read((store) => {
      const { commitId } = served;
      const known = samples.get(key);
      if (known?.commitId === commitId && known.time.getTime() >= oldest) return known;
      const selection = new SelectedDocument(cursorOf(store), { ...filter, bound: true });
      const sample = { time: new Date(), commitId, contents: selection.settled().then((all) => all.encode('json')) };
      samples.set(key, sample);
      setTimeout(() => samples.get(key) === sample && samples.delete(key), SAMPLE_MS).unref();
      return sample;
    });
  }

  private startWatch(filter: Filter, start: SelectedDocument): Watch {
    const { served } = this;
    const follower = follow(served.unsynced.shape, filter, start);
    const watchers = new Set<Watcher>();
    return { watchers, unsubscribe: served.onCommit((commit, store) => tell(watchers, follower, commit, store)) };
  }
}
