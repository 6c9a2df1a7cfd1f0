import { HttpError } from '../http/exchange';
import type { Log } from '../setup/log';
import { Busy, type Database } from './databases/database';

/** A failure that took this long was a timeout, which requests should not each sit through. */
const STALL_MS = 2000;
const REMEMBERED_REASONS = 4;
/** A trial write is this much larger than the write that failed, so that it cannot pass where that one would not. */
const TRIAL_MARGIN = 16_384;
/** One huge write that found no room must not keep a server out of service that has room for all others. */
const LARGEST_TRIAL = 2 ** 20;

export function unavailable(message: string): HttpError {
  return new HttpError(503, message, 'operation-failed', { 'Retry-After': '1' });
}

/** Turns failures of the database into replies, and logs each outage once. */
export class Health {
  /** Whether the database has stopped answering. Until it answers again, only the periodic poll sends it queries. */
  isStalled = false;
  /** Set while writes are in doubt: the size of a write that would prove them to work. A read proves nothing. */
  trialSize: number | undefined = undefined;
  private readonly reasons = new Set<string>();

  constructor(
    private readonly database: Database,
    private readonly log: Log,
  ) {}

  doubtWrites(size = 0): void {
    this.trialSize = Math.max(this.trialSize ?? 0, Math.min(size + TRIAL_MARGIN, LARGEST_TRIAL));
  }

  trustWrites(): void {
    this.trialSize = undefined;
    this.recovered();
  }

  /** @param writeSize Given if the action is a step of a write. */
  async watch<Result>(action: () => Promise<Result>, writeSize?: number): Promise<Result> {
    const { database, reasons } = this;
    const start = performance.now();
    try {
      const result = await action();
      this.isStalled = false;
      if (this.trialSize === undefined) this.recovered();
      return result;
    } catch (error) {
      if (error instanceof Busy) throw unavailable('The store is busy with a write of another server.');
      const reason = database.explain(error);
      if (!reasons.has(reason)) this.log(`The store ${database.location} is unavailable: ${reason}`);
      // Reads and writes may fail by turns, each for a reason of its own.
      if (reasons.add(reason).size > REMEMBERED_REASONS) reasons.delete([...reasons][0]!);
      if (writeSize !== undefined) this.doubtWrites(writeSize);
      this.isStalled = performance.now() - start > STALL_MS;
      throw unavailable('The store is unavailable.');
    }
  }

  private recovered(): void {
    if (this.reasons.size === 0) return;
    this.reasons.clear();
    this.log(`The store ${this.database.location} is available again.`);
  }
}
