import type { Signal } from './deadline';

/** How long one holder may keep a caller waiting, and what the caller gets after that. */
export interface Patience {
  readonly milliseconds: number;
  /** Gives the error to reject with, or nothing to wait as long again. */
  expired(): Error | undefined;
}

/** Admits one holder at a time, in the order that they asked. */
export class Lock {
  held = false;
  private heldSince = 0;
  private readonly waiting = new Set<() => void>();

  /** Gives a promise only if the caller has to wait. If `signal` is aborted meanwhile, it leaves the queue. */
  acquire(patience?: Patience, signal?: Signal): Promise<void> | undefined {
    if (this.held && signal) return this.waitUntil(signal);
    if (this.held) return patience ? this.waitAtMost(patience) : new Promise((resume) => this.waiting.add(resume));
    this.held = true;
    this.heldSince = 0;
    return undefined;
  }

  release(): void {
    const [next] = this.waiting;
    this.held = next !== undefined;
    if (!next) return;
    this.heldSince = Date.now();
    this.waiting.delete(next);
    next();
  }

  private waitUntil(signal: Signal): Promise<void> {
    return new Promise((resume, reject) => {
      signal.throwIfAborted();
      this.waiting.add(resume);
      signal.addEventListener('abort', () => this.waiting.delete(resume) && reject(signal.reason), { once: true });
    });
  }

  private waitAtMost({ milliseconds, expired }: Patience): Promise<void> {
    return new Promise((resolve, reject) => {
      const resume = (): void => {
        clearTimeout(timer);
        resolve();
      };
      const check = (): void => {
        // A queue that moves is not stuck, however long it is.
        const left = this.heldSince + milliseconds - Date.now();
        const error = left > 0 ? undefined : expired();
        if (!error) timer = setTimeout(check, left > 0 ? left : milliseconds);
        else if (this.waiting.delete(resume)) reject(error);
      };
      let timer = setTimeout(check, milliseconds);
      this.waiting.add(resume);
    });
  }
}
