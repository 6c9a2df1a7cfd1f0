import type { Store } from 'yang-ts';
import { cursorOf, FORMATS, SelectedDocument } from '#engine';
import { LONGEST_TIMER } from '../setup/settings';
import type { Commit, ServedStore, Unsubscribe } from '../storage/served-store';
import { type Change, type Filter, type Follower, follow } from './followers';
import { type OnChange, type Periodic, YP } from './terms';

/** Where the updates of one subscription go. */
export interface Receiver {
  readonly id: number;
  readonly maxBacklog: number;
  send(text: string): void;
  /** Ends the subscription. */
  fail(error: unknown): void;
  /** Says that more than `maxBacklog` is waiting. */
  overflow(): void;
}

/** Sends the updates of a subscription until it is stopped. */
export interface Feed {
  stop(): void;
}

/** Calls `action` at a time that may be further off than one timer reaches. */
export function at(time: number, action: () => void): Unsubscribe {
  let timer: NodeJS.Timeout;
  const wait = (): void => {
    timer = setTimeout(
      () => (Date.now() < time ? wait() : action()),
      Math.min(Math.max(time - Date.now(), 0), LONGEST_TIMER),
    );
  };
  wait();
  return () => clearTimeout(timer);
}

function pushUpdate({ id }: Receiver, time: Date, contents: SelectedDocument): string {
  return FORMATS.json.encloseNotification(
    time,
    `{"${YP}:push-update":{"id":${id},"datastore-contents":${contents.encode('json')}}}`,
  );
}

export class PeriodicFeed implements Feed {
  private cancel: Unsubscribe | undefined;
  private stopped = false;
  private readonly anchor: number;

  constructor(
    private readonly served: ServedStore,
    private readonly receiver: Receiver,
    private readonly filter: Filter,
    private readonly trigger: Periodic,
  ) {
    this.anchor = trigger.anchor ?? Date.now();
    if (trigger.anchor === undefined) this.cancel = at(this.anchor, () => this.update());
    else this.schedule();
  }

  stop(): void {
    this.stopped = true;
    this.cancel?.();
  }

  /** An update that outlasts the period skips the times that it missed. */
  private schedule(): void {
    const { anchor, trigger } = this;
    const periods = Math.floor((Date.now() - anchor) / trigger.periodMs) + 1;
    this.cancel = at(anchor + periods * trigger.periodMs, () => this.update());
  }

  private async update(): Promise<void> {
    const { receiver, filter } = this;
    const time = new Date();
    let text: string;
    try {
      const contents = await this.served.read((store) =>
        new SelectedDocument(cursorOf(store), { ...filter, bound: true }).settled(),
      );
      text = pushUpdate(receiver, time, contents);
    } catch (error) {
      if (this.stopped) return;
      if ((error as { code?: unknown } | undefined)?.code === 'too-costly') return receiver.fail(error);
      // A getter or the database may work again by the next period.
      text = FORMATS.json.encloseNotification(
        time,
        `{"${YP}:push-update":{"id":${receiver.id},"incomplete-update":[null]}}`,
      );
    }
    if (this.stopped) return;
    this.schedule();
    receiver.send(text);
  }
}

export class OnChangeFeed implements Feed {
  private readonly follower: Follower;
  private readonly unsubscribe: Unsubscribe;
  /** Edits as JSON without their ids. A replacement is under its target, so that a later one can take its place. */
  private readonly waiting = new Map<string | symbol, string>();
  private waitingSize = 0;
  private cancelDampening: Unsubscribe | undefined;
  private patches = 0;

  /** It must be made inside the `read` that gave `start`. */
  constructor(
    served: ServedStore,
    private readonly receiver: Receiver,
    filter: Filter,
    private readonly trigger: OnChange,
    start: SelectedDocument,
  ) {
    this.follower = follow(served.unsynced.shape, filter, start);
    this.unsubscribe = served.onCommit((commit, store) => {
      try {
        this.committed(commit, store);
      } catch (error) {
        receiver.fail(error);
      }
    });
  }

  sync(contents: SelectedDocument): void {
    this.dampen();
    this.receiver.send(pushUpdate(this.receiver, new Date(), contents));
  }

  stop(): void {
    this.unsubscribe();
    this.cancelDampening?.();
  }

  flush(time = new Date()): void {
    if (this.waiting.size === 0) return;
    const edits = [...this.waiting.values()].map((edit, index) => `{"edit-id":"${index + 1}",${edit.slice(1)}`);
    const changes = `{"yang-patch":{"patch-id":"${this.patches++}","edit":[${edits}]}}`;
    const update = `{"${YP}:push-change-update":{"id":${this.receiver.id},"datastore-changes":${changes}}}`;
    this.waiting.clear();
    this.waitingSize = 0;
    this.dampen();
    this.receiver.send(FORMATS.json.encloseNotification(time, update));
  }

  private committed({ patch, time }: Commit, store: Store): void {
    for (const change of this.follower.changes(patch['ietf-yang-patch:yang-patch'].edit ?? [], cursorOf(store)))
      this.add(change);
    if (!this.cancelDampening) this.flush(time);
    else if (this.waitingSize > this.receiver.maxBacklog) this.receiver.overflow();
  }

  private add({ operation, target, point, where, value }: Change): void {
    // A merge only ever changes annotations, which RFC 8641 has no word for, so it counts as a replacement.
    if (this.trigger.excluded.includes(operation === 'merge' ? 'replace' : operation)) return;
    const key = operation === 'replace' ? target : Symbol();
    const text = JSON.stringify({ operation, target, point, where, value });
    this.waitingSize += text.length - (this.waiting.get(key)?.length ?? 0);
    this.waiting.delete(key);
    this.waiting.set(key, text);
  }

  private dampen(): void {
    if (this.trigger.dampeningMs === 0) return;
    this.cancelDampening?.();
    this.cancelDampening = at(Date.now() + this.trigger.dampeningMs, () => {
      this.cancelDampening = undefined;
      this.flush();
    });
  }
}
