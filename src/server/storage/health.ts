import { HttpError } from '../http/exchange';
import type { Log } from '../setup/log';
import { Busy, type Database } from './database';

/** A failure that took this long was a timeout, which requests should not each sit through. */
const STALL_MS = 2000;

export function unavailable(message: string): HttpError {
  return new HttpError(503, message, 'operation-failed', { 'Retry-After': '1' });
}

/** Turns failures of the database into replies, and logs each outage once. */
export class Health {
  /** Whether the database has stopped answering. Until it answers again, only the periodic poll sends it queries. */
  isStalled = false;
  private reason: string | undefined = undefined;

  constructor(
    private readonly database: Database,
    private readonly log: Log,
  ) {}

  async watch<Result>(action: () => Promise<Result>): Promise<Result> {
    const { database } = this;
    const start = performance.now();
    try {
      const result = await action();
      if (this.reason !== undefined) this.log(`The store ${database.location} is available again.`);
      [this.reason, this.isStalled] = [undefined, false];
      return result;
    } catch (error) {
      if (error instanceof Busy) throw unavailable('The store is busy with a write of another server.');
      const reason = database.explain(error);
      if (reason !== this.reason) this.log(`The store ${database.location} is unavailable: ${reason}`);
      [this.reason, this.isStalled] = [reason, performance.now() - start > STALL_MS];
      throw unavailable('The store is unavailable.');
    }
  }
}
