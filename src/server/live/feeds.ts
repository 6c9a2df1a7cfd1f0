import { FORMATS, type SelectedDocument } from '#engine';
import { LONGEST_TIMER } from '../setup/settings';
import type { User } from '../setup/user';
import type { Unsubscribe } from '../storage/served-store';
import type { Filter } from './followers';
import { BACKLOG_FACTOR, PATIENCE_SECONDS } from './outbox';
import type { PrintedChange, Selections } from './selections';
import { type OnChange, type Periodic, YP } from './terms';

/** Where the updates of one subscription go. */
export interface Receiver {
  readonly id: number;
  readonly user: User | undefined;
  readonly maxBacklog: number;
  send(text: string): void;
  /** Ends the subscription. */
  fail(error: unknown): void;
  /** Says that too much is being held back. */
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

function pushUpdate({ id }: Receiver, time: Date, contents: string): string {
  return FORMATS.json.encloseNotification(time, `{"${YP}:push-update":{"id":${id},"datastore-contents":${contents}}}`);
}

export class PeriodicFeed implements Feed {
  private cancel: Unsubscribe | undefined;
  private stopped = false;
  private lastSampled = 0;
  private readonly anchor: number;

  constructor(
    private readonly selections: Selections,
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
      const sample = await this.selections.sample(filter, receiver.user, this.lastSampled);
      this.lastSampled = sample.time.getTime();
      text = pushUpdate(receiver, sample.time, await sample.contents);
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
  private readonly unsubscribe: Unsubscribe;
  /** Edits as JSON without their ids. A replacement is under its target, so that a later one can take its place. */
  private readonly waiting = new Map<string | symbol, string>();
  private waitingSize = 0;
  private cancelDampening: Unsubscribe | undefined;
  private dampenedUntil = 0;
  private patches = 0;

  /** It must be made inside the `read` that gave `start`. */
  constructor(
    selections: Selections,
    private readonly receiver: Receiver,
    filter: Filter,
    private readonly trigger: OnChange,
    start: SelectedDocument,
  ) {
    this.unsubscribe = selections.watch(filter, receiver.user, start, {
      changed: (changes, time) => this.changed(changes, time),
      fail: (error) => receiver.fail(error),
    });
  }

  sync(contents: SelectedDocument): void {
    this.dampen();
    this.receiver.send(pushUpdate(this.receiver, new Date(), contents.encode('json')));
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

  private changed(changes: readonly PrintedChange[], time: Date): void {
    for (const change of changes) this.add(change);
    if (!this.cancelDampening) this.flush(time);
    else if (this.holdsTooMuch) this.receiver.overflow();
  }

  /** A burst that will soon be sent is no fault of the subscriber. */
  private get holdsTooMuch(): boolean {
    const isLarge = this.waitingSize > this.receiver.maxBacklog * BACKLOG_FACTOR;
    return isLarge && this.dampenedUntil - Date.now() > PATIENCE_SECONDS * 1000;
  }

  private add({ operation, target, text }: PrintedChange): void {
    // A merge only ever changes annotations, which RFC 8641 has no word for, so it counts as a replacement.
    if (this.trigger.excluded.includes(operation === 'merge' ? 'replace' : operation)) return;
    const key = operation === 'replace' ? target : Symbol();
    this.waitingSize += text.length - (this.waiting.get(key)?.length ?? 0);
    this.waiting.delete(key);
    this.waiting.set(key, text);
  }

  private dampen(): void {
    if (this.trigger.dampeningMs === 0) return;
    this.cancelDampening?.();
    this.dampenedUntil = Date.now() + this.trigger.dampeningMs;
    this.cancelDampening = at(this.dampenedUntil, () => {
      this.cancelDampening = undefined;
      this.flush();
    });
  }
}
