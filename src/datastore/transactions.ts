import { YangError } from '../base/error';
import { quote } from '../base/wording';
import { Deadline, type Signal } from './deadline';
import { Lock, type Patience } from './lock';
import type { Supervisor } from './supervisor';

/** Carries a value along a chain of async calls, as Node's `AsyncLocalStorage` does. */
export interface AsyncScope<T> {
  run<R>(value: T, action: () => R): R;
  getStore(): T | undefined;
  disable(): void;
}

/** Without an async scope, how many milliseconds a caller waits for a transaction that it may itself be part of. */
const NESTING_TIMEOUT = 5000;

/** The longest delay that timers take. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

/** One piece of work that has the datastore to itself: a user's transaction, or a commit or revert that has to wait. */
export class Transaction {
  /** Whether writes skip the checks that can wait for its end. */
  defers = false;
  /** Set while its changes are being stored. Nothing may join it then, since that would be committed but not stored. */
  isSealed = false;
  /** Set if more than its data is to be stored, so that `persist` is called even where that has not changed. */
  mustPersist = false;
  /** Without an async scope: whether it took in writes that other code may have made. */
  hasGuessedWrites = false;
  /** The length of the journal that a failure returns to. */
  start = 0;
  /** The length that the replay log had when it began. */
  logged = 0;
  /** What must only happen if it commits, such as sending the notifications that were raised inside it. */
  readonly afterwards: (() => unknown)[] = [];
  /** The transactions inside it run one at a time too. */
  readonly inner = new Lock();
  /** Set while its writes are those of a user whose rights are limited. */
  supervisor: Supervisor | undefined;

  /** @param deadline That of the outermost transaction, which all inside it share. */
  constructor(
    readonly outer: Transaction | undefined,
    readonly deadline: Deadline,
  ) {
    this.supervisor = outer?.supervisor;
  }

  /** Whether `other` is this transaction, or ran inside it. */
  includes(other: Transaction | undefined): boolean {
    return other !== undefined && (other === this || this.includes(other.outer));
  }

  /** Waits for the transactions that were asked for inside it so far. */
  async drain(): Promise<void> {
    await this.inner.acquire();
    this.inner.release();
  }
}

/** Lets a database take its lock before each outermost transaction, and release it afterwards. */
export interface Gate {
  /** If it rejects, the transaction does not begin. */
  enter(): Promise<void>;
  /** Called before the commit bindings run, and again after any have. It throws to refuse the commit. */
  admit(): void;
  /** Called when a commit has become permanent, at a moment when the data holds no other pending writes. */
  settled(): void;
  leave(): void;
}

let scope: AsyncScope<readonly Transaction[]> | undefined;
const allOpen = new Set<Transaction>();
/** The work that needs the scope although it is no open transaction: handlers that hold no lock, and all that was late. */
let othersInScope = 0;

/** An async scope slows every promise in the process, so it is on only while it is needed. */
function restScope(): void {
  if (allOpen.size + othersInScope === 0) scope?.disable();
}

/** Without a scope, code is only known to be inside a transaction until its first `await`, or through its `ctx`. */
export function installAsyncScope(given: AsyncScope<readonly Transaction[]>): void {
  scope = given;
}

/** Lets the commits and transactions of one datastore run one at a time, in the order that they were asked for. */
export class Transactions {
  /** Outermost first. Each is inside the one before it. */
  readonly open: Transaction[] = [];
  gate: Gate | undefined = undefined;
  /** How many milliseconds a binding may take. */
  timeout = Infinity;
  private readonly lock = new Lock();
  /** The deadlines that have passed. What still runs under one may write nothing. */
  private expired: WeakSet<Deadline> | undefined = undefined;
  /** Ends the wait of the transaction that is asked for next. */
  private nextSignal: Signal | undefined = undefined;
  private acting: { transaction: Transaction | undefined } | undefined = undefined;

  get isIdle(): boolean {
    return !this.lock.held;
  }

  /** The innermost open transaction that the running code is part of, and so must not wait for. */
  inside(claimed?: Transaction): Transaction | undefined {
    if (this.open.length === 0) return undefined;
    const known = this.knownTo(claimed);
    return this.open.findLast(
      (transaction) => !transaction.isSealed && known.some((each) => transaction.includes(each)),
    );
  }

  /** The transaction that a write made now belongs to. */
  get writer(): Transaction | undefined {
    return scope || this.acting ? this.inside() : this.open.at(-1);
  }

  /** Who judges a write made now. To find its transaction takes time, which is saved where none is supervised. */
  get supervisor(): Supervisor | undefined {
    for (const { supervisor } of this.open) if (supervisor) return this.writer?.supervisor;
    return undefined;
  }

  /** Notes that a write was made now, and gives the transaction that it belongs to. */
  noteWrite(): Transaction | undefined {
    if (this.expired) this.refuseLate();
    const { writer } = this;
    if (writer && !scope && !this.acting) writer.hasGuessedWrites = true;
    return writer;
  }

  /** Throws if the running code belongs to a binding that was given up. */
  refuseLate(claimed?: Transaction): void {
    if (!this.expired) return;
    const known = this.knownTo(claimed);
    if (!known.some((each) => each && this.expired?.has(each.deadline))) return;
    const message = 'The binding has passed its deadline, and what it did was undone. It may write nothing more.';
    throw new YangError({ code: 'binding-timeout', tag: 'operation-failed', path: '/', message });
  }

  /** Runs a handler that holds no lock, under a deadline. It gets a transaction that is never opened, as a mark. */
  async runUnlocked<R>(action: (mark: Transaction) => R): Promise<Awaited<R>> {
    const mark = new Transaction(undefined, this.newDeadline());
    if (!scope || this.timeout === Infinity) return await action(mark);
    othersInScope++;
    try {
      return await mark.deadline.bound(scope.run([...(scope.getStore() ?? []), mark], () => action(mark)));
    } finally {
      othersInScope--;
      restScope();
    }
  }

  /** Calls `ask`, which asks for a transaction at once. That one stops waiting for its turn if `signal` is aborted. */
  waitingUntil<R>(signal: Signal, ask: () => R): R {
    this.nextSignal = signal;
    try {
      return ask();
    } finally {
      this.nextSignal = undefined;
    }
  }

  /** Waits for the transactions that were asked for so far. */
  async idle(): Promise<void> {
    await this.lock.acquire();
    this.lock.release();
  }

  /** Calls `action` as part of `transaction`, or of none. */
  call<R>(transaction: Transaction | undefined, action: () => R): R {
    const outer = this.acting;
    this.acting = { transaction };
    try {
      return action();
    } finally {
      this.acting = outer;
    }
  }

  /**
   * Runs `action` as a transaction inside `outer`, once the earlier ones there have ended. It must drain it before it
   * ends.
   */
  async take<R>(
    outer: Transaction | undefined,
    action: (transaction: Transaction) => Promise<R>,
    timeout?: number,
  ): Promise<R> {
    const wait = (outer?.inner ?? this.lock).acquire(this.patience(timeout), outer ? undefined : this.nextSignal);
    if (wait) await wait;
    try {
      if (this.gate && !outer) await this.gate.enter();
    } catch (error) {
      this.lock.release();
      throw error;
    }
    const transaction = new Transaction(outer, outer?.deadline ?? this.newDeadline());
    this.open.push(transaction);
    allOpen.add(transaction);
    try {
      const carried = scope?.getStore()?.filter((each) => allOpen.has(each)) ?? [];
      return await (scope ? scope.run([...carried, transaction], () => action(transaction)) : action(transaction));
    } finally {
      this.close(transaction);
    }
  }

  /** Ends a transaction at once, so that no code can join it between its last step and the end of `take`. */
  close(transaction: Transaction): void {
    if (!allOpen.delete(transaction)) return;
    this.open.pop();
    restScope();
    if (!transaction.outer) this.gate?.leave();
    (transaction.outer?.inner ?? this.lock).release();
  }

  /** The transactions, open or not, that the running code was started in. */
  private knownTo(claimed: Transaction | undefined): (Transaction | undefined)[] {
    return this.acting ? [this.acting.transaction] : [claimed, ...(scope?.getStore() ?? [])];
  }

  private newDeadline(): Deadline {
    const deadline: Deadline = new Deadline(this.timeout, () => {
      // Nothing tells when the last of a late binding's work has run, so the scope stays on from now on.
      if (!this.expired) othersInScope++;
      this.expired = (this.expired ?? new WeakSet()).add(deadline);
    });
    return deadline;
  }

  /**
   * Without an async scope, code inside a transaction would wait for that transaction for ever, so the wait is bounded.
   */
  private patience(timeout: number | undefined): Patience | undefined {
    if (timeout !== undefined && !(typeof timeout === 'number' && timeout >= 0)) {
      const message = `The option lockTimeout is ${quote(timeout)}. Expected a number of milliseconds.`;
      throw new YangError({ code: 'bad-option', message });
    }
    const milliseconds = timeout ?? (scope ? Infinity : NESTING_TIMEOUT);
    if (milliseconds > LONGEST_TIMEOUT) return undefined;
    const expired = (): Error | undefined => {
      // A transaction that is being stored runs no code that could be waiting for this.
      if (timeout === undefined && this.open.at(-1)?.isSealed) return undefined;
      const message = `Waited ${milliseconds} ms for a transaction or a commit that is still open.`;
      const nesting = 'From inside it, call commit, push or transaction on the ctx that it was given. Otherwise, raise';
      const hint = `${scope ? 'Raise' : nesting} the option lockTimeout.`;
      return new YangError({ code: 'lock-timeout', tag: 'operation-failed', path: '/', message, hint });
    };
    return { milliseconds, expired };
  }
}
