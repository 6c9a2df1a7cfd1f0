import type { Store } from 'yang-ts';
import { applyPatch, configChanges, cursorOf } from '#engine';
import type { Log } from '../../setup/log';
import { messageOf, type Reader } from '../databases/database';
import type { Holds } from './holds';
import { OwnHolds } from './own-holds';
import { isOverdue, readRollback } from './record';

/** What a keeper needs of its store. */
export interface Kept {
  /** Checks stored text against the modules, and gives a store of it. */
  load(text: string): Store;
  /**
   * Runs `action` as one transaction, which is stored even if it changes no data.
   * @param skipsBindings Whether it is committed without the commit bindings.
   */
  writeHolds(action: (store: Store, holds: Holds) => Promise<void>, skipsBindings: boolean): Promise<void>;
  /** The database, inside the transaction that is open. */
  reader(): Reader;
}

/** By the events of RFC 6470. */
const REASONS = { timeout: 'it was not confirmed in time', cancel: 'its session or its server has ended' };

type UndoCause = keyof typeof REASONS;
type UndoListener = (cause: UndoCause) => void;

/** Renews the holds of this server, removes those that have lapsed, and undoes a commit that was not confirmed. */
export class HoldKeeper extends OwnHolds {
  private readonly listeners = new Set<UndoListener>();
  private tending: Promise<void> | undefined = undefined;
  private lastFailure: string | undefined = undefined;

  constructor(
    private readonly kept: Kept,
    private readonly log: Log,
  ) {
    super();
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

  /** Brings back the configuration from before the unconfirmed commit. Call it inside a transaction. */
  async undo(store: Store, holds: Holds, skipsBindings = false): Promise<void> {
    const text = await readRollback(this.kept.reader());
    holds.undo();
    if (text === undefined) return;
    const root = cursorOf(store);
    const { tree } = cursorOf(this.kept.load(text)).datastore;
    const patch = configChanges(root.datastore, root.datastore.tree.root, tree.root);
    applyPatch(root, patch, '', { force: skipsBindings }, 'stored');
  }

  private async attempt(): Promise<void> {
    let cause: UndoCause | undefined;
    const write = (skipsBindings: boolean): Promise<void> =>
      this.kept.writeHolds(async (store, holds) => {
        const lapsed = holds.lapsedConfirmation;
        cause = lapsed && (isOverdue(lapsed) ? 'timeout' : 'cancel');
        if (lapsed) await this.undo(store, holds, skipsBindings);
      }, skipsBindings);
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
