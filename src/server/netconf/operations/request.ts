import type { Store } from 'yang-ts';
import type { Shape, XmlElement } from '#engine';
import type { Message } from '../../../netconf/messages';
import type { ServedStore } from '../../storage/served-store';
import type { Requester } from '../../storage/write-queue';
import type { Catalogue } from '../monitoring/catalogue';
import type { Subscriptions } from '../monitoring/subscriptions';
import type { Session } from '../sessions/session';
import type { Sessions } from '../sessions/sessions';
import type { SharedCandidate } from './candidate';

/** What the operations of a server share. */
export interface Service {
  readonly served: ServedStore;
  readonly sessions: Sessions;
  readonly candidate: SharedCandidate;
  readonly catalogue: Catalogue;
  readonly subscriptions: Subscriptions;
}

/** One `<rpc>` of a session. */
export interface Request extends Service {
  readonly session: Session;
  readonly message: Message;
  /** The one child of the `<rpc>`. */
  readonly element: XmlElement;
  /** The top of the user's schema. */
  readonly root: Shape;
  readonly requester: Requester;
  /** Puts something off until the reply has been sent, if that is no error. */
  afterReply(action: () => void): void;
}

/** Carries out a request, and gives the content of its reply. Without any, the reply is `<ok/>`. */
export type Operation = (request: Request) => Promise<string | undefined> | string | undefined;

/** Wraps the action of a write, so that the notification of its commit names the session. */
export async function asWriter<Result>(
  { subscriptions, session }: Request,
  write: (named: <Inner>(action: (store: Store) => Inner) => (store: Store) => Inner) => Promise<Result>,
): Promise<Result> {
  try {
    return await write((action) => (store) => {
      subscriptions.writer = session;
      return action(store);
    });
  } finally {
    if (subscriptions.writer === session) subscriptions.writer = undefined;
  }
}
