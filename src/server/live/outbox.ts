/** The most that a socket is given at once. Node tells only when a write has left whole, so large ones hide progress. */
export const PIECE_BYTES = 64 * 2 ** 10;
/** How many times `maxBacklog` may wait for a client that is still reading. */
export const BACKLOG_FACTOR = 8;
/** How long more than `maxBacklog` may wait without moving. */
export const PATIENCE_SECONDS = 5;

/** Where the messages of an outbox go. */
export interface Outlet {
  /** Answers true if it has room for more at once. Otherwise it calls `done` once the piece has left. */
  write(piece: string | Buffer, endsMessage: boolean, done: () => void): boolean;
  /** Ends a connection whose client does not keep up. */
  drop(): void;
}

interface Message {
  rest: string | Buffer;
  bytes: number;
  next: Message | undefined;
}

let turn: object | undefined;

/** Stands for this turn of the event loop. No client can have read what was sent earlier in the same one. */
function currentTurn(): object {
  if (!turn) setImmediate(() => (turn = undefined));
  turn ??= {};
  return turn;
}

/**
 * What waits to be sent to one client. A backlog alone does not show that the client is slow, since a burst makes one
 * for the fastest. So a client is dropped if its backlog stands still, or if it grows far beyond its largest burst.
 */
export class Outbox {
  private first: Message | undefined;
  private last: Message | undefined;
  private queued = 0;
  private leaving = 0;
  private burst = { turn: {}, bytes: 0 };
  /** Since the backlog was last within its limit. */
  private largestBurst = 0;
  private watchdog: NodeJS.Timeout | undefined;
  private stillSeconds = 0;
  private onRoom: (() => void) | undefined;
  private isClosed = false;

  constructor(
    private readonly outlet: Outlet,
    private readonly maxBacklog: number,
  ) {}

  send(text: string | Buffer): void {
    if (this.burst.turn !== currentTurn()) this.startBurst();
    if (this.isClosed) return;
    const message = { rest: text, bytes: Buffer.byteLength(text), next: undefined };
    if (this.first && this.last) this.last.next = message;
    else this.first = message;
    this.last = message;
    this.queued += message.bytes;
    this.burst.bytes += message.bytes;
    this.write(PIECE_BYTES);
    // Ticks are counted, and not time, so that a server which was busy does not blame its client.
    if (this.backlog > this.maxBacklog)
      this.watchdog ??= setInterval(() => ++this.stillSeconds >= PATIENCE_SECONDS && this.drop(), 1000).unref();
  }

  /** Resolves when the backlog is within its limit, or the outbox is closed. Only one caller may wait at a time. */
  async room(): Promise<void> {
    if (this.watchdog) await new Promise<void>((resolve) => (this.onRoom = resolve));
  }

  /** Gives the socket all that waits, before the connection is ended. */
  flush(): void {
    this.write(Infinity);
  }

  close(): void {
    this.isClosed = true;
    this.first = this.last = undefined;
    this.relax();
  }

  private get backlog(): number {
    return this.queued + this.leaving;
  }

  private startBurst(): void {
    this.largestBurst = this.watchdog ? Math.max(this.largestBurst, this.burst.bytes) : 0;
    this.burst = { turn: currentTurn(), bytes: 0 };
    if (this.watchdog && this.backlog - this.largestBurst > this.maxBacklog * BACKLOG_FACTOR) this.drop();
  }

  private write(most: number): void {
    while (this.first && this.leaving < most) {
      const message = this.first;
      const bytes = Math.min(message.bytes, PIECE_BYTES);
      let piece = message.rest;
      if (bytes < message.bytes) {
        const whole = typeof piece === 'string' ? Buffer.from(piece) : piece;
        [piece, message.rest] = [whole.subarray(0, bytes), whole.subarray(bytes)];
      } else this.first = message.next;
      if (!this.first) this.last = undefined;
      message.bytes -= bytes;
      this.queued -= bytes;
      if (!this.outlet.write(piece, message.bytes === 0, () => this.left(bytes))) this.leaving += bytes;
    }
  }

  private left(bytes: number): void {
    this.leaving -= bytes;
    this.stillSeconds = 0;
    // Filling up only once half has left lets the socket send many small messages together.
    if (this.leaving <= PIECE_BYTES / 2) this.write(PIECE_BYTES);
    if (this.watchdog && this.backlog <= this.maxBacklog) this.relax();
  }

  private relax(): void {
    clearInterval(this.watchdog);
    this.onRoom?.();
    this.watchdog = this.onRoom = undefined;
  }

  private drop(): void {
    this.close();
    this.outlet.drop();
  }
}
