import { randomUUID } from 'node:crypto';
import type { Data, Notification, Store } from 'yang-ts';
import { cursorOf, cursorOfView, Replica } from '#engine';
import type { Log } from '../setup/log';
import { type Database, Deaf, messageOf } from './databases/database';

/** Carries notifications between the replicas of a database that can broadcast. */
export class Relay {
  private readonly replica: Replica;
  /** Tells this server's broadcasts from those of others. */
  private readonly origin = randomUUID();
  private deliveries: Promise<unknown> = Promise.resolve();
  private isDelivering = false;
  private hasWarned = false;

  constructor(
    private readonly database: Database,
    private readonly store: Store,
    private readonly catchUp: () => Promise<unknown>,
    private readonly log: Log,
  ) {
    this.replica = new Replica(cursorOf(store).datastore);
  }

  /** Listens to the other replicas, if it does not already. It never rejects, since a poll covers for it. */
  async listen(): Promise<void> {
    await this.database
      .listen?.((text) => this.hear(text))
      .catch((error) => {
        if (!(error instanceof Deaf) || this.hasWarned) return;
        this.hasWarned = true;
        this.log(error.message);
      });
  }

  /** Passes a notification on, unless it came from another replica. */
  send(data: Data, { identifier: path }: Notification): void {
    const { database } = this;
    if (this.isDelivering) return;
    database
      .broadcast?.(JSON.stringify([this.origin, path, this.replica.plain(cursorOfView(data)!)]))
      .catch((error) => this.log(`The notification ${path} reached no other replica: ${database.explain(error)}`));
  }

  private hear(text: string | undefined): void {
    if (text?.includes(this.origin)) return;
    // A notification must not arrive before the commit that it tells of.
    const fresh = this.catchUp();
    if (text === undefined) return;
    this.deliveries = Promise.all([this.deliveries, fresh])
      .then(() => this.deliver(text))
      .catch((error) => this.log(`A notification of another replica was dropped: ${messageOf(error)}`));
  }

  private deliver(text: string): Promise<unknown> {
    const { replica, store } = this;
    const [, path, data] = JSON.parse(text);
    this.isDelivering = true;
    try {
      return replica.transactions.call(undefined, () => store.in<Notification>(path).send(data, replica.relayed));
    } finally {
      this.isDelivering = false;
    }
  }
}
