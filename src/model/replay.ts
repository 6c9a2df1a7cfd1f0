import type { Session } from './session';
import type { Turn } from './turns';
import { unwrap } from './unwrap';

export interface LoggedWrite {
  /** Where it begins in the journal. */
  start: number;
  readonly turn: Turn | undefined;
  /** How many writes had been made outside all turns, itself included. */
  readonly serial: number;
  repeat(): void;
}

/** A commit that is waiting for its turn. It must not succeed if the writes that it was asked for are gone. */
export interface WaitingCommit {
  readonly serial: number;
  loss?: { readonly error: unknown; readonly isWhole: boolean };
}

/** An `unwrap` that shows each object as it was when first seen, since its owner may change it before a replay. */
export function rememberingUnwrap(): (input: unknown) => unknown {
  const copies = new Map<unknown, unknown>();
  return (input) => {
    if (typeof input !== 'object' || input === null) return input;
    if (!copies.has(input)) {
      const data = unwrap(input) as object;
      const isPlain = data && Object.getPrototypeOf(data) === Object.prototype;
      const copy = Array.isArray(data) ? [...data] : isPlain ? { ...data } : data;
      copies.set(input, copy).set(copy, copy);
    }
    return copies.get(input);
  };
}

/**
 * A turn shares the journal with whatever other code writes while it waits. To part the two, the journal is undone and
 * the writes that are to stay are made again.
 */
export class Replay {
  /** The writes since the first that did not belong to the innermost turn. */
  readonly log: LoggedWrite[] = [];
  readonly waiting = new Set<WaitingCommit>();
  serial = 0;

  constructor(private readonly session: Session) {}

  wants(writer: Turn | undefined): boolean {
    const { open } = this.session.turns;
    return open.length > 0 && (this.log.length > 0 || writer !== open.at(-1));
  }

  record(start: number, apply: () => void, serial = this.serial): void {
    const { session } = this;
    const repeat = (): void => {
      const { length } = session.tree.journal;
      apply();
      this.record(length, apply, serial);
      session.onChange?.();
    };
    this.log.push({ start, turn: session.turns.writer, serial, repeat });
  }

  /** Undoes what `turn` wrote from `length` on, and keeps what others wrote. */
  undo(turn: Turn, length = turn.start): void {
    const first = this.log.findIndex(({ start }, index) => index >= turn.logged && start >= length);
    const writes = first < 0 ? [] : this.log.splice(first);
    this.session.rewind(length);
    this.repeatOthers(turn, writes);
  }

  /** Runs `action` on the data as it would be without what others wrote since the log had the length `since`. */
  apart<R>(turn: Turn, since: number, action: () => R): R {
    const { session, log } = this;
    const first = log.findIndex((write, index) => index >= since && !turn.includes(write.turn));
    if (first < 0) return action();
    const { start } = log[first]!;
    const writes = log.splice(first);
    session.rewind(start);
    try {
      turn.defers = true;
      for (const write of writes) if (turn.includes(write.turn)) session.turns.call(turn, write.repeat);
      turn.defers = false;
      session.checkDeferred(start);
      return action();
    } finally {
      turn.defers = false;
      this.repeatOthers(turn, writes);
    }
  }

  /** Fails the waiting commits that had nothing to commit but the first `serial` writes, which were reverted. */
  reverted(serial: number, error: unknown): void {
    for (const commit of this.waiting) if (commit.serial <= serial) commit.loss = { error, isWhole: true };
  }

  private repeatOthers(turn: Turn, writes: readonly LoggedWrite[]): void {
    for (const write of writes) {
      if (turn.includes(write.turn)) continue;
      try {
        this.session.turns.call(write.turn, write.repeat);
      } catch (error) {
        // It relied on data that is gone.
        for (const commit of this.waiting) if (commit.serial >= write.serial) commit.loss ??= { error, isWhole: false };
        this.session.events.report(error);
      }
    }
  }
}
