import type { Store } from 'yang-ts';
import { applyPatch, configChanges, cursorOf, type Datastore, hasPendingConfig, transact } from '#engine';
import type { Log } from '../../setup/log';
import { type Database, type Lock, messageOf } from '../databases/database';
import { Holds } from './holds';
import { type Holder, OwnHolds } from './own-holds';
import { HeldError, isOverdue, isPrepared, PREPARATION, readRecord, readRollback } from './record';

/** A request, of a NETCONF session or of any other client. */
interface Asker {
  readonly holder?: Holder | undefined;
}

type Write<Request> = <Result>(requester: Request, action: (store: Store) => Result) => Promise<Awaited<Result>>;

/** What a keeper needs of its store. */
export interface Kept<Request> {
  readonly store: Store;
  readonly database: Database;
  readonly health: { watch(work: () => Promise<void>): Promise<void> };
  /** That of the transaction which is open. */
  lock(): Lock;
  /** Checks stored text against the modules, and gives a store of it. */
  load(text: string): Store;
  /** Runs a transaction of the server's own, in the request's turn. */
  readonly write: Write<Request>;
  /** The same, within the rights of the request's user. */
  readonly writeAs: Write<Request>;
}

/** By the events of RFC 6470. */
const REASONS = { timeout: 'it was not confirmed in time', cancel: 'its session or its server has ended' };

type UndoCause = keyof typeof REASONS;
type UndoListener = (cause: UndoCause) => void;

/** Gives each transaction its holds, renews those of this server, and undoes a commit that was not confirmed. */
export class HoldKeeper<Request extends Asker> extends OwnHolds {
  private readonly listeners = new Set<UndoListener>();
  private tending: Promise<void> | undefined = undefined;
  private current = new Holds(this, {});
  private isPrepared = false;
  private lastFailure: string | undefined = undefined;

  constructor(
    private readonly kept: Kept<Request>,
    private readonly log: Log,
  ) {
    super();
  }

  private get datastore(): Datastore {
    return cursorOf(this.kept.store).datastore;
  }

  /** Starts a transaction with the record that the database has, if it has a place for one. */
  begin(stored: string | undefined): Holds {
    this.isPrepared = stored !== undefined;
    this.current = new Holds(this, readRecord(stored));
    return this.current;
  }

  /** Tells the holds of the open transaction whose it is. */
  enrol({ holder }: Asker): Holds {
    // It may have ended just now, on finding that its lock was lost.
    if (holder?.isLeaving) throw new HeldError('in-use', 'The session has ended.');
    this.current.writer = holder;
    return this.current;
  }

  /** Throws if the open transaction has changed configuration which it may not. */
  admitPending(): void {
    if (this.current.isInForce && hasPendingConfig(this.datastore)) this.current.admitWrite();
  }

  /** Gives the database its place for holds, unless it has that. It must come before the first is taken. */
  async prepare(): Promise<void> {
    const { database, health, lock } = this.kept;
    if (this.isPrepared) return;
    await this.datastore.transactions.take(undefined, () => {
      // On PostgreSQL a change of the table would wait for the writers that wait for our lock.
      lock().release();
      return health.watch(async () => {
        for (const statement of this.isPrepared ? [] : PREPARATION) {
          // Another server may be doing the same.
          await database.query(statement).catch(async (error) => (await isPrepared(database)) || Promise.reject(error));
        }
      });
    });
  }

  /** Runs a transaction that no lock stops by itself: a trial, or one that takes or gives up holds. */
  write<Result>(requester: Request, action: (store: Store, holds: Holds) => Result): Promise<Awaited<Result>> {
    return this.kept.writeAs(requester, (store) => action(store, this.toBeStored(requester)));
  }

  /** Undoes the commit that waits to be confirmed, if the requester may. */
  cancel(requester: Request, persistId: string | undefined): Promise<void> {
    return this.kept.write(requester, () => {
      this.toBeStored(requester).admitCancel(persistId);
      return this.undo();
    });
  }

  /** Calls `listener` when this server has undone a commit that nobody confirmed or cancelled. */
  onUndo(listener: UndoListener): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  /** Does what is due, if anything is. It never rejects, and what fails is still due at the next call. */
  async tend(): Promise<void> {
    // What is under way may have begun before the session ended that the caller is waiting for.
    if (this.tending) await this.tending;
    if (this.needsTending) await (this.tending ??= this.attempt().finally(() => (this.tending = undefined)));
  }

  get isTending(): boolean {
    return this.tending !== undefined;
  }

  /** As `enrol`, for a transaction that must be stored even if it changes no data. */
  private toBeStored(asker: Asker): Holds {
    this.datastore.transactions.open[0]!.mustPersist = true;
    return this.enrol(asker);
  }

  /** Brings back the configuration from before the unconfirmed commit. Call it inside a transaction. */
  private async undo(skipsBindings = false): Promise<void> {
    const text = await readRollback(this.kept.lock());
    this.current.undo();
    if (text === undefined) return;
    const root = this.datastore.root;
    const { tree } = cursorOf(this.kept.load(text)).datastore;
    const patch = configChanges(root.datastore, root.datastore.tree.root, tree.root);
    applyPatch(root, patch, '', { force: skipsBindings }, 'stored');
  }

  private async attempt(): Promise<void> {
    let cause: UndoCause | undefined;
    const write = (skipsBindings: boolean): Promise<void> =>
      transact(this.datastore.root, { sync: skipsBindings }, async () => {
        const lapsed = this.toBeStored({}).lapsedConfirmation;
        cause = lapsed && (isOverdue(lapsed) ? 'timeout' : 'cancel');
        if (lapsed) await this.undo(skipsBindings);
      });
    try {
      await write(false).catch(async (error) => {
        if (!cause) throw error;
        // RFC 6241 8.4.1 leaves no choice: the configuration must come back, even if a binding objects.
        await write(true);
        this.log(`error: A commit that was not confirmed had to be undone without bindings. ${messageOf(error)}`);
      });
      this.lastFailure = undefined;
    } catch (error) {
      const failure = messageOf(error);
      if (cause && failure !== this.lastFailure)
        this.log(`error: An unconfirmed commit cannot be undone yet. ${failure}`);
      this.lastFailure = failure;
      return;
    }
    if (!cause) return;
    this.log(`A commit was undone, since ${REASONS[cause]}.`);
    for (const listener of this.listeners) listener(cause);
  }
}
