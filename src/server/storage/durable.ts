import { randomUUID } from 'node:crypto';
import type { Data, Notification, Registry, Store, YangPatch } from 'yang-ts';
import {
  AccessControl,
  type Cursor,
  cursorOf,
  type Datastore,
  openLive,
  Replica,
  type Rights,
  type Shape,
} from '#engine';
import type { Log } from '../setup/log';
import type { User } from '../setup/user';
import { type Database, type Lock, messageOf } from './databases/database';
import { listKeysOf } from './document';
import { Follower } from './follower';
import {
  appending,
  folding,
  type Head,
  isSameCommit,
  type LogEntry,
  type Position,
  readHead,
  readSequel,
  sizeOf,
  successorOf,
  trial,
} from './format';
import { Health, unavailable } from './health';
import type { Holds } from './holds/holds';
import { HoldKeeper } from './holds/keeper';
import { readRecord } from './holds/record';
import { loadRollback } from './load';
import { Relay } from './relay';
import { type Commit, type ServedStore, type Stamp, stampOf, type Unsubscribe } from './served-store';
import { type AccessLimits, StoreAccess } from './store-access';
import type { Requester } from './write-queue';

const POLL_MS = 500;
/** A server that cannot tell in this time whether it is healthy is not. */
const CHECKUP_MS = 4000;

const ignore = (): void => {};

function subscribe<Listener>(listeners: Set<{ listener: Listener }>, listener: Listener): Unsubscribe {
  const entry = { listener };
  listeners.add(entry);
  return () => void listeners.delete(entry);
}

/**
 * A store in memory, of which every commit goes through the database. The store's gate takes the database's lock and
 * catches up before each outermost transaction, so a commit that a binding starts is treated like one of `write`.
 */
export class DurableStore implements ServedStore {
  readonly relay: Relay;
  readonly holds: HoldKeeper<Requester>;
  accessControl: AccessControl | undefined = undefined;
  private readonly replica: Replica;
  private readonly access: StoreAccess;
  private readonly follower: Follower;
  private readonly health: Health;
  private readonly commitListeners = new Set<{ listener: (commit: Commit, store: Store) => void }>();
  private readonly notificationListeners = new Set<{ listener: (data: Data, notification: Notification) => void }>();
  private readonly poll: NodeJS.Timeout;
  private readonly waiting: (() => void)[] = [];
  private held: { readonly lock: Lock; readonly head: Head; readonly holds: Holds; stamp: Stamp } | undefined =
    undefined;
  /** A commit that the database has, and that the store in memory has yet to finish. */
  private stored: (Commit & Position) | undefined = undefined;
  private refreshing: Promise<boolean> | undefined = undefined;
  private nextRefresh: Promise<boolean> | undefined = undefined;
  private trying: Promise<void> | undefined = undefined;
  private isFoldDue = false;
  private isClosed = false;
  private closing: Promise<void> | undefined = undefined;

  constructor(
    readonly registry: Registry,
    private readonly database: Database,
    private readonly store: Store,
    head: Head,
    private readonly log: Log,
    limits: AccessLimits,
  ) {
    this.replica = new Replica(cursorOf(store).datastore);
    this.health = new Health(database, log);
    this.access = new StoreAccess(store, limits, () => (this.health.isStalled ? undefined : this.refresh()), log);
    this.relay = new Relay(database, store, () => this.refresh(), log);
    const announce = (commit: Commit): void => this.tell(this.commitListeners, commit, store);
    this.follower = new Follower(registry, store, database.location, head, announce, () => this.transactionEnd(), log);
    this.holds = new HoldKeeper(
      {
        store,
        database,
        health: this.health,
        lock: () => this.held!.lock,
        load: (text) => loadRollback(registry, text, database.location),
        write: (requester, action) => this.access.write(action, requester),
        writeAs: (requester, action) => this.writeAs(requester, action),
      },
      log,
    );
    this.replica.transactions.gate = {
      enter: () => this.enter(),
      admit: () => this.holds.admitPending(),
      settled: () => this.settled(),
      leave: () => this.leave(),
    };
    store.persistWith((patch) => this.persist(patch));
    store.on('error', (error: unknown) => log(`A binding failed: ${messageOf(error)}`));
    store.on('notification', (data: Data, notification: Notification) => this.notified(data, notification));
    this.poll = setInterval(() => {
      void Promise.all([this.refreshing ?? this.refresh(), this.relay.listen(), this.tryWriting()]);
      if (!this.holds.isTending) void this.holds.tend();
    }, POLL_MS).unref();
  }

  get unsynced(): Cursor {
    return cursorOf(this.store);
  }

  get location(): string {
    return this.database.location;
  }

  get id(): string {
    return this.follower.head.id;
  }

  get version(): number {
    return this.follower.head.version;
  }

  get modified(): Date {
    return this.follower.modified;
  }

  get commitId(): string {
    return this.follower.head.commitId;
  }

  stampAfterWrite(): () => Stamp {
    const held = this.held!;
    return () => held.stamp;
  }

  get queue(): ServedStore['queue'] {
    return this.access.queue;
  }

  controlAccess(recoveryUser: string): AccessControl {
    const { datastore } = this.unsynced;
    const open = (): Datastore => openLive(datastore.provider, datastore.tree.content);
    this.accessControl = new AccessControl(datastore, recoveryUser, open);
    return this.accessControl;
  }

  rightsOf(user: User | undefined): Rights | undefined {
    return this.accessControl?.rightsOf(user);
  }

  read<Result>(action: (store: Store) => Result): Promise<Awaited<Result>> {
    return this.access.read(action);
  }

  write<Result>(action: (store: Store) => Result): Promise<Awaited<Result>> {
    return this.access.write(action);
  }

  writeFor<Result>(requester: Requester, action: (store: Store) => Result): Promise<Awaited<Result>> {
    return this.writeAs(requester, (store) => {
      // The commit asks again. By asking here, a write that will be refused runs no binding.
      this.holds.enrol(requester).admitWrite();
      return action(store);
    });
  }

  callFor<Result>(requester: Requester, operation: Shape, action: (store: Store) => Result): Promise<Awaited<Result>> {
    const enrolled = (store: Store): Result => {
      if (store === this.store) this.holds.enrol(requester);
      return action(store);
    };
    const call = (): Promise<Awaited<Result>> => this.access.call(operation, enrolled, requester);
    return this.accessControl?.actAs(requester.user, call) ?? call();
  }

  onCommit(listener: (commit: Commit, store: Store) => void): Unsubscribe {
    return subscribe(this.commitListeners, listener);
  }

  onNotification(listener: (data: Data, notification: Notification) => void): Unsubscribe {
    return subscribe(this.notificationListeners, listener);
  }

  async isHealthy(): Promise<boolean> {
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<boolean>((resolve) => (timer = setTimeout(resolve, CHECKUP_MS, false)));
    return await Promise.race([this.checkUp(), late]).finally(() => clearTimeout(timer));
  }

  close(): Promise<void> {
    this.closing ??= (async (): Promise<void> => {
      clearInterval(this.poll);
      void this.access.commitStrayWrites();
      this.holds.isStopping = true;
      await this.holds.tend();
      await this.replica.transactions.idle();
      this.isClosed = true;
      await this.database.close();
    })();
    return this.closing;
  }

  /** Replaces the snapshot. It never rejects: the log holds everything, and a later commit tries again. */
  async fold(isForced = false): Promise<void> {
    const { replica } = this;
    const replace = async (): Promise<void> => {
      const { lock, head } = this.held!;
      if ((head.allowance >= 0 && !isForced) || replica.hasPending) return;
      const statements = folding(head.version, replica.encode());
      await this.health.watch(() => lock.commit(statements));
    };
    await replica.transactions.take(undefined, replace).catch(ignore);
  }

  /** Takes in the holds that the store has at the start, and undoes a commit that a killed server left unconfirmed. */
  async start(): Promise<void> {
    await this.refresh();
    await this.holds.tend();
  }

  private writeAs<Result>(requester: Requester, action: (store: Store) => Result): Promise<Awaited<Result>> {
    const { access, accessControl } = this;
    if (!accessControl) return access.write(action, requester);
    return accessControl.actAs(requester.user, (rights) =>
      access.write((store) => rights().write(cursorOf(store), () => action(store)), requester),
    );
  }

  private async checkUp(): Promise<boolean> {
    const { database, health } = this;
    if (this.isClosed || health.isStalled) return false;
    const [seemsWritable, isCurrent] = await Promise.all([database.seemsWritable().catch(() => false), this.refresh()]);
    if (!isCurrent) return false;
    if (!seemsWritable) health.doubtWrites();
    await this.tryWriting();
    return health.trialSize === undefined;
  }

  /** Finds out whether writes work, if that is in doubt. A server that is called unhealthy is sent none to tell by. */
  private tryWriting(): Promise<void> | undefined {
    const { health, replica } = this;
    const attempt = async (size: number): Promise<void> => {
      for (const statements of trial(size))
        await replica.transactions.take(undefined, () => health.watch(() => this.held!.lock.commit(statements), 0));
      health.trustWrites();
    };
    if (health.trialSize === undefined || health.isStalled || this.closing) return undefined;
    this.trying ??= attempt(health.trialSize)
      .catch(ignore)
      .finally(() => (this.trying = undefined));
    return this.trying;
  }

  private transactionEnd(): Promise<void> {
    return new Promise((resume) => this.waiting.push(resume));
  }

  /**
   * Catches up, and answers whether that worked. Callers share a query, but never one that began before they called.
   */
  private refresh(): Promise<boolean> {
    if (this.isClosed) return Promise.resolve(false);
    if (this.refreshing) {
      this.nextRefresh ??= this.refreshing.then(() => {
        this.nextRefresh = undefined;
        return !this.health.isStalled && (this.refreshing ?? this.refresh());
      });
      return this.nextRefresh;
    }
    const end = (worked: boolean) => (): boolean => {
      this.refreshing = undefined;
      return worked;
    };
    this.refreshing = this.health.watch(() => this.catchUp()).then(end(true), end(false));
    return this.refreshing;
  }

  private async catchUp(): Promise<void> {
    const { seen } = this.holds;
    const { holds } = await this.follower.catchUp(this.database);
    // A transaction that came between knows better.
    if (this.holds.seen === seen) this.holds.seen = readRecord(holds);
  }

  private async enter(): Promise<void> {
    let lock: Lock | undefined;
    try {
      if (this.isClosed || this.health.isStalled) throw unavailable('The store is unavailable.');
      this.held = await this.health.watch(async () => {
        lock = await this.database.lock();
        const head = await this.follower.catchUp(lock);
        return { lock, head, holds: this.holds.begin(head.holds), stamp: stampOf(this) };
      }, 0);
    } catch (error) {
      lock?.release();
      this.replica.discard(error);
      throw error;
    }
  }

  private async persist(pending: YangPatch): Promise<void> {
    const { lock, head, holds } = this.held!;
    const { edit } = pending['ietf-yang-patch:yang-patch'];
    const statements = holds.seal();
    if (edit.length === 0) {
      if (statements.length > 0) await this.health.watch(() => lock.commit(statements), 0);
      return holds.settle();
    }
    const patch = { 'ietf-yang-patch:yang-patch': { 'patch-id': randomUUID(), edit } };
    // A patch must never be stored after a commit other than the one that it was checked against.
    if (!isSameCommit(head, this.follower.head))
      throw unavailable('The history of the store changed during the write.');
    const next = successorOf(head);
    const keys = listKeysOf(patch, this.unsynced.shape);
    const entry = { ...next, patch: JSON.stringify(patch), keys: JSON.stringify(keys ?? {}) };
    // A patch that only the modules can apply is stored with the snapshot after it, so that no load has to replay it.
    const snapshot = keys ? '' : this.replica.encode();
    const writes = [...appending(entry), ...(keys ? [] : folding(next.version, snapshot)), ...statements];
    try {
      await this.health.watch(() => lock.commit(writes), sizeOf(entry) + snapshot.length);
    } catch (error) {
      if (!(await this.wasStored(entry))) throw error;
    }
    holds.settle();
    this.health.trustWrites();
    this.stored = { ...next, patch };
    this.isFoldDue = head.allowance < sizeOf(entry);
  }

  /** A commit may have gone through although its answer was lost. Taking the lock waits until that is decided. */
  private async wasStored(entry: LogEntry): Promise<boolean> {
    let lock: Lock | undefined;
    try {
      lock = await this.database.lock();
      const { start } = await readSequel(lock, entry.version, entry.version);
      if (start) return isSameCommit(start, entry);
      if ((await readHead(lock, this.location)).version < entry.version) return false;
    } catch {
      // The commit is undone in memory. If the database has it after all, it comes back from the log.
    } finally {
      lock?.release();
    }
    throw unavailable('The store was lost during the commit, so the write may or may not have been stored.');
  }

  private settled(): void {
    const { stored } = this;
    this.stored = undefined;
    if (!stored) return;
    const { id, held } = this;
    if (held) held.stamp = { id, version: stored.version, commitId: stored.commitId, modified: stored.time };
    this.follower.advance(stored);
  }

  private leave(): void {
    this.held?.lock.release();
    this.held = undefined;
    for (const resume of this.waiting.splice(0)) resume();
    if (this.isFoldDue && !this.closing) void this.fold();
    this.isFoldDue = false;
  }

  private tell<Args extends unknown[]>(listeners: Set<{ listener: (...args: Args) => unknown }>, ...args: Args): void {
    const failed = (error: unknown): void => this.log(`A listener failed: ${messageOf(error)}`);
    for (const { listener } of [...listeners]) {
      // What a listener writes is a transaction of its own.
      this.replica.transactions.call(undefined, async () => listener(...args)).catch(failed);
    }
  }

  private notified(data: Data, notification: Notification): void {
    if (!this.isClosed && !this.health.isStalled) this.relay.send(data, notification);
    this.tell(this.notificationListeners, data, notification);
  }
}
