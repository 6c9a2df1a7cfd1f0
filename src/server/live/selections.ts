import type { PatchEdit } from 'yang-ts';
import { type AccessControl, type Cursor, cursorOf, readableEdits, SelectedDocument } from '#engine';
import type { User } from '../setup/user';
import type { Commit, ServedStore, Unsubscribe } from '../storage/served-store';
import { type Change, changesBetween, type Filter, follow, storedSelection } from './followers';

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

/** Gives the changes that a commit makes to a selection. */
type Tracker = (commit: Commit, root: Cursor) => Change[];

const editsOf = ({ patch }: Commit): readonly PatchEdit[] => patch['ietf-yang-patch:yang-patch'].edit ?? [];

function print({ operation, target, point, where, value }: Change): PrintedChange {
  return { operation, target, text: JSON.stringify({ operation, target, point, where, value }) };
}

function tell(watchers: ReadonlySet<Watcher>, track: Tracker, commit: Commit, root: Cursor): void {
  let changes: PrintedChange[];
  try {
    changes = track(commit, root).map(print);
  } catch (error) {
    for (const watcher of watchers) watcher.fail(error);
    return;
  }
  for (const watcher of watchers) {
    try {
      watcher.changed(changes, commit.time);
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

  /** A filter that finds only what a user may read now. */
  limited(filter: Filter, user: User | undefined): Filter {
    return { ...filter, readable: this.served.rightsOf(user)?.readable };
  }

  /** Tells `watcher` how each commit changes a selection. Call it inside the `read` that gave `start`. */
  watch(filter: Filter, user: User | undefined, start: SelectedDocument, watcher: Watcher): Unsubscribe {
    const key = this.keyOf(filter, user);
    const watch = this.watches.get(key) ?? this.startWatch(filter, user, start);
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
  sample(filter: Filter, user: User | undefined, after: number): Promise<Sample> {
    const { served, samples } = this;
    const key = this.keyOf(filter, user);
    const oldest = Math.max(Date.now() - SAMPLE_MS, after + 1);
    return served.read((store) => {
      const { commitId } = served;
      const known = samples.get(key);
      if (known?.commitId === commitId && known.time.getTime() >= oldest) return known;
      const selection = new SelectedDocument(cursorOf(store), { ...this.limited(filter, user), bound: true });
      const sample = { time: new Date(), commitId, contents: selection.settled().then((all) => all.encode('json')) };
      samples.set(key, sample);
      setTimeout(() => samples.get(key) === sample && samples.delete(key), SAMPLE_MS).unref();
      return sample;
    });
  }

  /** Under access control, only the subscriptions of one user can share. */
  private keyOf({ state, xpath }: Filter, user: User | undefined): string {
    return JSON.stringify([state, xpath, this.served.accessControl && user]);
  }

  private startWatch(filter: Filter, user: User | undefined, start: SelectedDocument): Watch {
    const { served } = this;
    const { accessControl } = served;
    const track = accessControl ? this.trackReadable(accessControl, filter, user, start) : this.trackAll(filter, start);
    const watchers = new Set<Watcher>();
    const stop = served.onCommit((commit, store) => tell(watchers, track, commit, cursorOf(store)));
    const release = accessControl?.keepDetails();
    const unsubscribe = (): void => {
      stop();
      release?.();
    };
    return { watchers, unsubscribe };
  }

  private trackAll(filter: Filter, start: SelectedDocument): Tracker {
    const follower = follow(this.served.unsynced.shape, filter, start);
    return (commit, root) => follower.changes(editsOf(commit), root);
  }

  /** RFC 8641 3.9: when the rules change, what can no longer be read is deleted, and what now can is created. */
  private trackReadable(
    control: AccessControl,
    given: Filter,
    user: User | undefined,
    start: SelectedDocument,
  ): Tracker {
    let filter = this.limited(given, user);
    let follower = follow(this.served.unsynced.shape, filter, start);
    return (commit, root) => {
      const { edits, former } = control.lastCommit;
      const { readable } = filter;
      if (!former) return follower.changes(readable ? readableEdits(root, edits, readable) : editsOf(commit), root);
      const before = storedSelection(former, filter);
      filter = this.limited(given, user);
      const after = storedSelection(root, filter);
      follower = follow(root.shape, filter, after);
      return changesBetween(before, after);
    };
  }
}
