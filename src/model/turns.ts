/** Carries a value along a chain of async calls, as Node's `AsyncLocalStorage` does. */
export interface AsyncScope<T> {
  run<R>(value: T, action: () => R): R;
  getStore(): T | undefined;
  disable(): void;
}

/** A commit or a transaction that is under way. */
export class Turn {
  /** Whether writes skip the checks that can wait for its end. */
  defers = false;
  /** The writes that other code made meanwhile. If the turn fails, they are made again. */
  readonly intrusions: { start: number; repeat: () => void }[] = [];
  /** What must only happen if it commits. */
  readonly afterwards: (() => unknown)[] = [];
}

let scope: AsyncScope<readonly Turn[]> | undefined;
let openTurns = 0;

/** Without a scope, code is only known to be inside a turn until its first `await`, or through its `ctx`. */
export function installAsyncScope(given: AsyncScope<readonly Turn[]>): void {
  scope = given;
}

/** Lets the commits and transactions of one session run one at a time, in the order that they were asked for. */
export class Turns {
  current: Turn | undefined = undefined;
  private calling = false;
  private readonly waiting: (() => void)[] = [];
  private busy = false;

  get isIdle(): boolean {
    return !this.busy;
  }

  /** Whether the running code is part of the current turn, and so would wait for ever for the next. */
  isInside(claimed?: Turn): boolean {
    const { current } = this;
    return (
      current !== undefined && (this.calling || claimed === current || (scope?.getStore()?.includes(current) ?? false))
    );
  }

  /** Whether the running code is known not to be part of the current turn. */
  isIntruder(): boolean {
    return scope !== undefined && !this.isInside();
  }

  /** Calls a user's function as part of the current turn. */
  call<R>(action: () => R): R {
    const outer = this.calling;
    this.calling = true;
    try {
      return action();
    } finally {
      this.calling = outer;
    }
  }

  async take<R>(action: (turn: Turn) => Promise<R>): Promise<R> {
    if (this.busy) await new Promise<void>((resume) => this.waiting.push(resume));
    const turn = new Turn();
    [this.busy, this.current] = [true, turn];
    openTurns++;
    try {
      return await (scope ? scope.run([...(scope.getStore() ?? []), turn], () => action(turn)) : action(turn));
    } finally {
      // Tracking slows every promise in the process, so it is on only while it is needed.
      if (--openTurns === 0) scope?.disable();
      this.current = undefined;
      this.busy = this.waiting.length > 0;
      this.waiting.shift()?.();
    }
  }
}
