import type { Store } from 'yang-ts';
import { Candidate, type Cursor, cursorOf, openLive, propertyOf } from '#engine';
import type { ServedStore } from '../../storage/served-store';
import { RpcError } from '../sessions/rpc-errors';
import type { Session } from '../sessions/session';

/** The candidate that the sessions of one server share (RFC 6241 8.3.1). They use it one at a time. */
export class SharedCandidate {
  private readonly candidate: Candidate;
  /** The session that last locked it. The changes go with its lock (RFC 6241 8.3.5.2). */
  lockedBy: Session | undefined = undefined;
  private last: Promise<unknown> = Promise.resolve();

  constructor(private readonly served: ServedStore) {
    this.candidate = new Candidate((provider) => openLive(provider, served.unsynced.datastore.tree.content));
  }

  /** Runs `action` once the uses before it have ended, unless the session has ended by then. */
  use<Result>(session: Session, action: (candidate: Candidate) => Result): Promise<Awaited<Result>> {
    const turn = this.last.then(async (): Promise<Awaited<Result>> => {
      if (session.hasEnded) throw new RpcError('operation-failed', 'The session has ended.');
      if (this.lockedBy?.isLeaving) this.release();
      return await action(this.candidate);
    });
    this.last = turn.catch(() => {});
    return turn;
  }

  /** Call it inside `use`. */
  release(): void {
    this.lockedBy = undefined;
    this.candidate.discard();
  }

  read<Result>(session: Session, action: (store: Store) => Result): Promise<Awaited<Result>> {
    return this.use(session, ({ root }) =>
      this.served.read((running) => action(root ? (propertyOf(root) as Store) : running)),
    );
  }

  edit(session: Session, change: (root: Cursor) => void, isTestOnly: boolean): Promise<void> {
    const { served } = this;
    return this.unlessLocked(session, (candidate, running) => {
      const rights = served.rightsOf(session.user);
      const guarded = (root: Cursor): unknown => (rights ? rights.write(root, () => change(root)) : change(root));
      return candidate.edit(cursorOf(running).datastore, guarded, isTestOnly).catch((error) => {
        throw rights ? rights.conceal(error) : error;
      });
    });
  }

  discard(session: Session): Promise<void> {
    return this.unlessLocked(session, (candidate) => candidate.discard());
  }

  private unlessLocked(session: Session, action: (candidate: Candidate, running: Store) => unknown): Promise<void> {
    const { served } = this;
    return this.use(session, (candidate) =>
      served.read(async (running) => {
        served.holds.passLock('candidate', session);
        await action(candidate, running);
      }),
    );
  }
}
