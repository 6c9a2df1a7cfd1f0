import type { Registry, Store, YangPatch } from 'yang-ts';
import { cursorOf, Replica } from '#engine';
import type { Log } from '../setup/log';
import type { Reader } from './databases/database';
import { type Head, isSameCommit, type LogEntry, type Position, readContents, readHead, readSequel } from './format';
import { load } from './load';
import type { Commit } from './served-store';

/** Why the log does not lead from the data in memory to that in the database. */
type Break = 'lost' | 'unknown' | 'no-patch';

/** Brings a store in memory to the data that the database has, whoever committed it and whatever was lost. */
export class Follower {
  /** When the data in memory last went back to another history. A date from before then tells nothing about it. */
  private divergedAt = 0;
  /** The last version that did not fit the modules. It is remembered so that every poll does not load it again. */
  private refused: { readonly head: Head; readonly error: unknown } | undefined = undefined;
  private readonly replica: Replica;

  constructor(
    private readonly registry: Registry,
    private readonly store: Store,
    private readonly location: string,
    /** The version that the data in memory has reached. */
    public head: Head,
    private readonly announce: (commit: Commit) => void,
    private readonly transactionEnd: () => Promise<void>,
    private readonly log: Log,
  ) {
    this.replica = new Replica(cursorOf(store).datastore);
  }

  get modified(): Date {
    return new Date(Math.max(this.head.modified.getTime(), this.divergedAt));
  }

  /** Records a commit that the store now shows. */
  advance({ commitId, ...commit }: Commit & Position): void {
    this.head = { ...this.head, version: commit.version, commitId, modified: commit.time };
    this.announce(commit);
  }

  /** Gives the head of the database, once memory has reached it. */
  async catchUp(from: Reader): Promise<Head> {
    for (;;) {
      const { head: known, divergedAt } = this;
      const latest = await readHead(from, this.location);
      // While the database answers, memory may move on, and so pass the answer.
      const isReached = (): boolean =>
        latest.id === this.head.id &&
        (isSameCommit(latest, this.head) ||
          (divergedAt === this.divergedAt && known.version <= latest.version && latest.version < this.head.version));
      // What looks new may be the commit of the transaction that is open.
      while (!isReached() && this.replica.transactions.open.length > 0) await this.transactionEnd();
      if (isReached()) return latest;
      if (this.refused?.head.id === latest.id && isSameCommit(this.refused.head, latest)) throw this.refused.error;
      // An answer from before memory moved is no evidence that its history is gone.
      if (this.head !== known && latest.version <= this.head.version) continue;
      await this.moveTo(latest, from);
      if (isReached()) return latest;
    }
  }

  /** Follows the log, or else reloads. If memory goes elsewhere meanwhile, the caller must look again. */
  private async moveTo(latest: Head, from: Reader): Promise<void> {
    const known = this.head;
    if (latest.id !== known.id || latest.version <= known.version) return await this.reload(from, known, 'lost');
    const { start, log } = await readSequel(from, known.version, latest.version);
    // Every history starts from the same empty version 0.
    if (known.version > 0 && !(start && isSameCommit(start, known)))
      return await this.reload(from, known, start ? 'lost' : 'unknown');
    const stuckAt = await this.betweenTransactions(() => {
      const done = log?.findIndex((entry) => isSameCommit(entry, this.head)) ?? -1;
      if (done < 0 && this.head !== known) return undefined;
      return log && this.follow(log.slice(done + 1)) ? undefined : this.head;
    });
    if (stuckAt) await this.reload(from, stuckAt, 'no-patch');
  }

  private async betweenTransactions<Result>(action: () => Result): Promise<Result> {
    while (this.replica.transactions.open.length > 0) await this.transactionEnd();
    return this.replica.aside(action);
  }

  private follow(log: readonly LogEntry[]): boolean {
    for (const { version, commitId, time, patch: text } of log) {
      let patch: YangPatch;
      try {
        patch = JSON.parse(text);
        this.replica.adopt(patch);
      } catch {
        // A server with other modules wrote it, and the end result may still fit.
        return false;
      }
      this.advance({ version, commitId, time, patch });
    }
    return true;
  }

  private async reload(from: Reader, known: Head, cause: Break): Promise<void> {
    if (this.head !== known) return;
    const contents = await readContents(from, this.location);
    const { head } = contents;
    await this.betweenTransactions(() => {
      if (this.head !== known) return;
      let patch: YangPatch;
      try {
        patch = this.store.diff(load(this.registry, contents, this.location).store);
        this.replica.adopt(patch);
      } catch (error) {
        this.refused = { head, error };
        throw error;
      }
      this.head = head;
      if (cause === 'lost') this.divergedAt = Math.max(Date.now(), this.divergedAt + 1, +known.modified);
      if (cause !== 'no-patch') this.report(cause, known);
      this.announce({ version: head.version, time: this.modified, patch });
    });
  }

  private report(cause: Break, known: Head): void {
    const finding =
      cause === 'lost'
        ? `The history of the store ${this.location} has changed, as after a restore or a failover: this server's version ${known.version} is gone.`
        : `The history in the log of the store ${this.location} no longer goes back to this server's version ${known.version}.`;
    this.log(`${finding} The server reloaded the data, at version ${this.head.version}.`);
  }
}
