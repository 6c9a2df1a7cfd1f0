import { type Data, YangError } from 'yang-ts';
import { type Cursor, cursorOf, FORMATS, type SelectedDocument, splitName } from '#engine';
import { HttpError } from '../http/exchange';
import { isObject, parseJson } from '../http/json';
import { textOf } from '../http/text';
import type { Settings } from '../setup/settings';
import type { User } from '../setup/user';
import type { ServedStore, Unsubscribe } from '../storage/served-store';
import { at, type Feed, OnChangeFeed, PeriodicFeed, type Receiver } from './feeds';
import { storedSelection } from './followers';
import type { Selections } from './selections';
import { checkInput, Refusal, SN, type Terms, termsOf, YP } from './terms';

/** What a subscriber needs of its socket. */
interface Channel {
  readonly user: User | undefined;
  send(text: string): void;
  drop(): void;
}

interface Subscription {
  readonly terms: Terms;
  readonly feed: Feed;
  readonly cancelStop: Unsubscribe | undefined;
}

type Reply = (output?: Data) => void;

const RPCS = [
  `${SN}:establish-subscription`,
  `${SN}:modify-subscription`,
  `${SN}:delete-subscription`,
  `${YP}:resync-subscription`,
];

function parse(message: Buffer, root: Cursor): Data {
  let request: unknown;
  try {
    request = parseJson(root, textOf(message));
  } catch (error) {
    throw error instanceof HttpError ? new Refusal(error.tag ?? 'malformed-message', error.message) : error;
  }
  if (isObject(request)) return request;
  throw new Refusal('malformed-message', 'Expected a JSON object with "message-id", "rpc" and "input".');
}

/** The requests and subscriptions of one socket. */
export class Subscriber {
  private readonly subscriptions = new Map<number, Subscription>();
  private closed = false;

  constructor(
    private readonly served: ServedStore,
    private readonly selections: Selections,
    private readonly settings: Settings,
    private readonly channel: Channel,
    private readonly nextId: () => number,
  ) {}

  /** Answers one request. It never rejects. */
  async answer(request: Buffer): Promise<void> {
    let messageId: unknown;
    const respond = (body: Data): void => this.channel.send(JSON.stringify({ 'message-id': messageId, ...body }));
    try {
      const { 'message-id': given, rpc: name, input = {} } = parse(request, this.served.unsynced);
      if (typeof given === 'string' || typeof given === 'number') messageId = given;
      const rpc = RPCS.find((each) => each === name || each.split(':')[1] === name);
      if (!rpc) throw new Refusal('operation-not-supported', `Expected "rpc" to be one of ${RPCS.join(', ')}.`);
      if (!isObject(input)) throw new Refusal('malformed-message', 'Expected "input" to be an object.');
      if (this.served.accessControl) await this.served.read(() => this.requireCall(rpc));
      checkInput(rpc, input);
      await this.call(rpc, input, (output = {}) => respond({ output }));
    } catch (error) {
      if (!(error instanceof Refusal)) this.settings.log(`A subscription request failed: ${error}`);
      const { tag, reason, message, info } =
        error instanceof Refusal ? error : new Refusal('operation-failed', 'The server could not answer.');
      respond({ error: { 'error-tag': tag, 'error-app-tag': reason, 'error-message': message, 'error-info': info } });
    }
  }

  close(): void {
    this.closed = true;
    for (const id of this.subscriptions.keys()) this.end(id);
  }

  private requireCall(rpc: string): void {
    const [module, name] = splitName(rpc);
    try {
      this.served.rightsOf(this.channel.user)?.requireCall({ module, name });
    } catch (error) {
      throw error instanceof YangError ? new Refusal('access-denied', error.message) : error;
    }
  }

  private async call(rpc: string, input: Data, reply: Reply): Promise<void> {
    const { maxSubscriptions, minPeriod } = this.settings;
    if (rpc.endsWith('establish-subscription')) {
      if (this.subscriptions.size >= maxSubscriptions) {
        const message = `A socket may have ${maxSubscriptions} subscriptions.`;
        throw new Refusal('resource-denied', message, `${SN}:insufficient-resources`);
      }
      const id = this.nextId();
      return this.start(id, termsOf(input, minPeriod), false, () => reply({ id }));
    }
    const { id } = input;
    const isResync = rpc.endsWith('resync-subscription');
    const terms = this.subscriptions.get(id)?.terms;
    if (!terms) {
      const reason = isResync ? `${YP}:no-such-subscription-resync` : `${SN}:no-such-subscription`;
      throw new Refusal('invalid-value', `This socket has no subscription ${id}.`, reason);
    }
    if (isResync && 'periodMs' in terms.trigger) {
      const message = 'Only an on-change subscription can be resynchronized.';
      throw new Refusal('operation-not-supported', message, `${YP}:on-change-sync-unsupported`);
    }
    if (isResync) return this.start(id, terms, true, reply);
    if (rpc.endsWith('modify-subscription')) return this.start(id, termsOf(input, minPeriod, terms), false, reply);
    this.end(id);
    reply();
  }

  /** Starts a subscription, or starts it again. No commit can come between the reply and the first update. */
  private start(id: number, terms: Terms, resync: boolean, reply: Reply): Promise<void> {
    const { served, selections } = this;
    const { filter, trigger, stopTime } = terms;
    return served.read((store) => {
      if (this.closed) return;
      let selection: SelectedDocument;
      try {
        selection = storedSelection(cursorOf(store), selections.limited(filter, this.channel.user));
      } catch (error) {
        if (!(error instanceof YangError)) throw error;
        const info = { 'filter-failure-hint': error.message };
        throw new Refusal('invalid-value', `In the filter: ${error.message}`, `${SN}:filter-unsupported`, info);
      }
      const old = this.subscriptions.get(id)?.feed;
      if (old instanceof OnChangeFeed && !resync) old.flush();
      this.end(id);
      reply();
      if (this.closed) return;
      const receiver = this.receiver(id);
      const feed =
        'periodMs' in trigger
          ? new PeriodicFeed(selections, receiver, filter, trigger)
          : new OnChangeFeed(selections, receiver, filter, trigger, selection);
      const cancelStop = stopTime === undefined ? undefined : at(stopTime, () => this.end(id));
      this.subscriptions.set(id, { terms, feed, cancelStop });
      if (feed instanceof OnChangeFeed && (resync || (trigger as { syncOnStart: boolean }).syncOnStart))
        feed.sync(selection);
    });
  }

  private receiver(id: number): Receiver {
    const { channel, settings } = this;
    return {
      id,
      user: channel.user,
      maxBacklog: settings.maxBacklog,
      send: (text) => channel.send(text),
      overflow: () => channel.drop(),
      fail: (error) => {
        settings.log(`Ended subscription ${id}: ${error}`);
        this.end(id);
        const notification = { [`${SN}:subscription-terminated`]: { id, reason: `${SN}:filter-unavailable` } };
        channel.send(FORMATS.json.encloseNotification(new Date(), JSON.stringify(notification)));
      },
    };
  }

  private end(id: number): void {
    const subscription = this.subscriptions.get(id);
    subscription?.feed.stop();
    subscription?.cancelStop?.();
    this.subscriptions.delete(id);
  }
}
