import type { Data, Notification, PatchEdit, Property, Registry, Store } from 'yang-ts';
import {
  type Cursor,
  cursorOf,
  type DataPath,
  type Filter,
  FORMATS,
  type ProtocolData,
  parseResourcePath,
  SelectedDocument,
  type Shape,
} from '#engine';
import { prefixedPath } from '../../resources/error-path';
import type { Commit, ServedStore, Unsubscribe } from '../../storage/served-store';
import type { Session, Termination } from '../sessions/session';
import { describeSession } from './catalogue';
import { BASE_NOTIFICATIONS, BASE_NOTIFICATIONS_NAMESPACE } from './modules';

/** Gives a client's filter for the schema of the data that it is to run on. */
export type FilterSource = (root: Shape) => Filter;

export type ConfirmEvent = 'start' | 'cancel' | 'timeout' | 'extend' | 'complete';

/** The operation of NETCONF that stands for each of a YANG Patch, where the two differ. */
const OPERATIONS: Readonly<Record<string, string>> = { insert: 'create', move: 'merge', remove: 'delete' };

/** One notification. Its document is only needed for a filter. */
interface Event {
  readonly xml: string;
  document(): SelectedDocument;
}

function partiesOf(session: Session): Record<string, ProtocolData> {
  return { ...describeSession(session), 'session-id': `${session.id}` };
}

/** The sessions that have subscribed (RFC 5277), and what they are sent: the user's notifications and those of RFC 6470. */
export class Subscriptions {
  /** The session whose write is under way, which is named when that is committed. */
  writer: Session | undefined = undefined;
  private readonly filters = new Map<Session, FilterSource | undefined>();
  private readonly stops: Unsubscribe[];
  private releaseDetails: Unsubscribe | undefined = undefined;

  /** @param own The registry that has the module of RFC 6470. */
  constructor(
    private readonly served: ServedStore,
    private readonly own: Registry,
  ) {
    this.stops = [
      served.onNotification((data, notification) => this.notified(data, notification)),
      served.onCommit((commit, store) => this.committed(commit, store)),
      served.holds.onUndo((cause) => this.confirmedCommit(cause, undefined)),
    ];
  }

  get size(): number {
    return this.filters.size;
  }

  has(session: Session): boolean {
    return this.filters.has(session);
  }

  add(session: Session, filter: FilterSource | undefined): void {
    if (session.hasEnded) return;
    this.filters.set(session, filter);
    this.releaseDetails ??= this.served.accessControl?.keepDetails();
  }

  close(): void {
    for (const stop of this.stops) stop();
  }

  sessionStarted(session: Session): void {
    this.announce('netconf-session-start', () => partiesOf(session));
  }

  sessionEnded(session: Session, { reason, killedBy }: Termination): void {
    this.filters.delete(session);
    if (this.size === 0) {
      this.releaseDetails?.();
      this.releaseDetails = undefined;
    }
    const content = { ...partiesOf(session), 'killed-by': killedBy?.toString(), 'termination-reason': reason };
    this.announce('netconf-session-end', () => content);
  }

  /** @param timeout In seconds. */
  confirmedCommit(event: ConfirmEvent, session: Session | undefined, timeout?: number): void {
    // RFC 6470 asks for a session for every event but a timeout, and has the id 0 for what is none of NETCONF's.
    const party = session ? partiesOf(session) : event === 'timeout' ? {} : { username: '', 'session-id': '0' };
    this.announce('netconf-confirmed-commit', () => ({
      ...party,
      'confirm-event': event,
      timeout: timeout?.toString(),
    }));
  }

  private notified(data: Data, notification: Notification): void {
    if (this.size === 0) return;
    const cursor = cursorOf((data?._ ?? notification) as Property);
    const document = new SelectedDocument(cursor, { state: true, bound: false });
    const event = { xml: document.encode('xml'), document: () => document };
    this.publish(({ user }) => (this.served.rightsOf(user)?.mayReceive(cursor.path) === false ? undefined : event));
  }

  private committed({ patch }: Commit, store: Store): void {
    const { writer } = this;
    this.writer = undefined;
    if (this.size === 0) return;
    const root = cursorOf(store).shape;
    const ofConfig = (all: readonly PatchEdit[]) =>
      all
        .map(({ target, operation }) => ({ path: parseResourcePath(root, target, true), operation }))
        .filter(({ path }) => !path.at(-1)?.shape.state);
    const whole = ofConfig(patch['ietf-yang-patch:yang-patch'].edit);
    const detailed = ofConfig(this.served.accessControl?.lastCommit.edits ?? []);
    const targetOf = (path: DataPath): ProtocolData => (path.length > 0 ? prefixedPath(root, path) : undefined);
    this.announce('netconf-config-change', ({ user }) => {
      const readable = this.served.rightsOf(user)?.readable;
      const edits = readable ? detailed.filter(({ path }) => readable.has(path)) : whole;
      if (edits.length === 0) return undefined;
      return {
        'changed-by': writer ? partiesOf(writer) : { server: '' },
        datastore: 'running',
        edit: edits.map(({ path, operation }) => ({
          target: targetOf(path),
          operation: OPERATIONS[operation] ?? operation,
        })),
      };
    });
  }

  /** Sends a notification of RFC 6470 to each session that may have it, and for which it has content. */
  private announce(name: string, contentFor: (receiver: Session) => ProtocolData): void {
    const qualified = { module: BASE_NOTIFICATIONS, namespace: BASE_NOTIFICATIONS_NAMESPACE, name };
    this.publish((receiver) => {
      const content = contentFor(receiver);
      if (!content || this.served.rightsOf(receiver.user)?.mayReceive(qualified) === false) return undefined;
      const xml = FORMATS.xml.print(qualified, content);
      const root = () => cursorOf(this.own.decode(xml, { content: 'notification' }));
      return { xml, document: () => new SelectedDocument(messageAt(root(), name), { state: true, bound: false }) };
    });
  }

  /** Every notification leaves through here. */
  private publish(eventFor: (receiver: Session) => Event | undefined): void {
    const time = new Date();
    for (const [session, filter] of this.filters) {
      try {
        const event = eventFor(session);
        if (!event || (filter && !event.document().passes(filter))) continue;
        session.send(FORMATS.xml.encloseNotification(time, event.xml));
        session.count('out-notifications');
      } catch (error) {
        // RFC 5277 has no way to end a subscription, or to say that it has missed something, but to end its session.
        session.end({ reason: 'other', detail: `A notification could not be sent: ${error}` });
      }
    }
  }
}

function messageAt(root: Cursor, name: string): Cursor {
  const shape = root.shape.layout.named(name, BASE_NOTIFICATIONS);
  return shape ? root.child(shape) : root;
}
