import type { Registry, Store, YangPatch } from 'yang-ts';
import { cursorOf, Replica } from '#engine';
import type { Reader } from './database';
import { type Head, type LogEntry, readContents, readHead, readLog } from './format';
import { load } from './load';
import type { Commit } from './served-store';

/** Brings a store in memory up to the commits that other servers made. */
export class Follower {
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
  ) {
    this.replica = new Replica(cursorOf(store).datastore);
  }

  /** Records a commit that the store now shows. */
  advance(commit: Commit): void {
    this.head = { ...this.head, version: commit.version, modified: commit.time };
    this.announce(commit);
  }

  /** Gives the head of the database, once memory has reached it. */
  async catchUp(from: Reader): Promise<Head> {
    const known = this.head;
    const latest = await readHead(from, this.location);
    const continues = latest.id === known.id && latest.version >= known.version;
    const isReached = (): boolean => continues && latest.version <= this.head.version;
    // What looks new may be the commit of the transaction that is open.
    while (!isReached() && this.replica.transactions.open.length > 0) await this.transactionEnd();
    if (isReached()) return latest;
    if (this.refused?.head.id === latest.id && this.refused.head.version === latest.version) throw this.refused.error;
    const log = continues ? await readLog(from, this.head.version, latest.version) : undefined;
    if (!log || !(await this.betweenTransactions(() => this.follow(log)))) await this.reload(from);
    return latest;
  }

  private async betweenTransactions<Result>(action: () => Result): Promise<Result> {
    while (this.replica.transactions.open.length > 0) await this.transactionEnd();
    return this.replica.aside(action);
  }

  private follow(log: readonly LogEntry[]): boolean {
    for (const { version, time, patch: text } of log) {
      if (version <= this.head.version) continue;
      let patch: YangPatch;
      try {
        patch = JSON.parse(text);
        this.replica.adopt(patch);
      } catch {
        // A server with other modules wrote it, and the end result may still fit.
        return false;
      }
      this.advance({ version, time, patch });
    }
    return true;
  }

  private async reload(from: Reader): Promise<void> {
    const known = this.head;
    const contents = await readContents(from, this.location);
    const { head } = contents;
    await this.betweenTransactions(() => {
      if (this.head !== known && this.head.version >= head.version) return;
      try {
        const patch = this.store.diff(load(this.registry, contents, this.location).store);
        this.replica.adopt(patch);
        this.head = head;
        this.announce({ version: head.version, time: head.modified, patch });
      } catch (error) {
        this.refused = { head, error };
        throw error;
      }
    });
  }
}
