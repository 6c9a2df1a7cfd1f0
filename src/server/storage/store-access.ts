import type { Data, Notification, Store } from 'yang-ts';
import {
  CommittedVersion,
  type Cursor,
  cursorOf,
  cursorOfView,
  type Datastore,
  holdsLock,
  openLive,
  propertyOf,
  Replica,
  type Shape,
} from '#engine';
import type { Log } from '../setup/log';
import type { Settings } from '../setup/settings';
import { atMost } from '../setup/waiting';
import { messageOf } from './databases/database';
import { type QueueLimits, type Requester, WriteQueue } from './write-queue';

export type AccessLimits = QueueLimits & Pick<Settings, 'bindingTimeout'>;

/** How long a read waits for something that a writer may hold up, before it answers with what is durable here. */
const PATIENCE_MS = 1000;

const storeOf = (root: Cursor): Store => propertyOf(root) as Store;

/** How readers and writers share a store in memory. Writers take turns, and readers never wait for them. */
export class StoreAccess {
  readonly queue: WriteQueue;
  private readonly replica: Replica;
  private readonly committed: CommittedVersion;
  private committingStrays: Promise<void> | undefined = undefined;

  /** @param catchUp Takes in the commits of other replicas. It never rejects. */
  constructor(
    private readonly store: Store,
    limits: AccessLimits,
    private readonly catchUp: () => Promise<unknown> | undefined,
    private readonly log: Log,
  ) {
    const { datastore } = cursorOf(store);
    datastore.transactions.timeout = limits.bindingTimeout;
    this.queue = new WriteQueue(limits);
    this.replica = new Replica(datastore);
    this.committed = new CommittedVersion(datastore, () => this.openCopy(datastore));
  }

  async read<Result>(action: (store: Store) => Result): Promise<Awaited<Result>> {
    const { replica, store } = this;
    if (replica.transactions.inside()) return await action(store);
    await this.becomeCurrent();
    if (!replica.hasPending && replica.transactions.open.length === 0) return await action(store);
    return await this.committed.read(({ root }) => action(storeOf(root)));
  }

  async write<Result>(action: (store: Store) => Result, requester?: Requester): Promise<Awaited<Result>> {
    const { replica, store } = this;
    void this.commitStrayWrites();
    if (!requester || replica.transactions.isIdle) return await store.transaction(action);
    const { signal, leave } = this.queue.join(requester);
    try {
      const begin = (given: Store): Result => {
        leave();
        return action(given);
      };
      return await replica.transactions.waitingUntil(signal, () => store.transaction(begin));
    } finally {
      leave();
    }
  }

  /** Runs an rpc or an action: as a write, unless it is bound to hold no lock. */
  async call<Result>(
    operation: Shape,
    action: (store: Store) => Result,
    requester: Requester,
  ): Promise<Awaited<Result>> {
    if (holdsLock(cursorOf(this.store).datastore, operation)) return await this.write(action, requester);
    await this.becomeCurrent();
    return await this.committed.read(async ({ root }) => {
      const result = await action(storeOf(root));
      await storeOf(root).commit();
      return result;
    });
  }

  /** Commits what bindings have written outside any transaction, if they have. It never rejects. */
  commitStrayWrites(): Promise<void> | undefined {
    const { replica, store, log } = this;
    const handedOver = this.committed.commitStrayWrites();
    if (!replica.hasPending || replica.transactions.open.length > 0) return handedOver;
    const committing = store
      .commit()
      .catch((error) => log(`A write of a binding was undone: ${messageOf(error)}`))
      .then(() => {
        if (this.committingStrays === committing) this.committingStrays = undefined;
      });
    this.committingStrays = committing;
    return committing;
  }

  private async becomeCurrent(): Promise<void> {
    const caughtUp = this.catchUp();
    // The commits of others cannot be taken in while a transaction is open here. There are some if it lost its lock.
    if (caughtUp) await (this.replica.transactions.open.length > 0 ? atMost(PATIENCE_MS, caughtUp) : caughtUp);
    const strays = this.committingStrays ? undefined : this.commitStrayWrites();
    if (strays) await atMost(PATIENCE_MS, strays);
  }

  /** A datastore for the committed version, whose bindings are heard on the store itself. */
  private openCopy({ provider, tree }: Datastore): Datastore {
    const { replica, store } = this;
    const datastore = openLive(provider, tree.content);
    const copy = storeOf(datastore.root);
    for (const event of ['error', 'log']) copy.on(event, (...args: unknown[]) => store.emit(event, ...args));
    copy.on('notification', (data: Data, { identifier }: Notification) => {
      const plain = new Replica(datastore).plain(cursorOfView(data)!);
      return replica.transactions.call(undefined, () =>
        store.in<Notification>(identifier).send(plain, replica.relayed),
      );
    });
    return datastore;
  }
}
