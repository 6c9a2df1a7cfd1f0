import type { Limits } from '#engine';
import { frame } from '../../../netconf/framing';
import { MessageStream } from '../../../netconf/message-stream';
import { Outbox } from '../../live/outbox';
import type { Settings } from '../../setup/settings';
import type { User } from '../../setup/user';
import type { Holder } from '../../storage/holds/own-holds';
import type { HoldName } from '../../storage/holds/record';
import { RpcError } from './rpc-errors';
import type { Transport } from './transport';

/** Why a session has ended, in the words of RFC 6470. */
export type TerminationReason = 'closed' | 'killed' | 'dropped' | 'timeout' | 'bad-hello' | 'other';

export interface Termination {
  readonly reason: TerminationReason;
  readonly killedBy?: number;
  /** For the log. */
  readonly detail?: string;
}

/** The counters of RFC 6022 2.1.4, for one session or for all. */
export class Counters {
  'in-rpcs' = 0;
  'in-bad-rpcs' = 0;
  'out-rpc-errors' = 0;
  'out-notifications' = 0;
}

/** What a session needs of the server. */
export interface SessionHost {
  readonly settings: Settings;
  readonly totals: Counters;
  ended(session: Session, termination: Termination): void;
}

/** How often within its time limit a message that has begun is looked at. */
const CHECKS_OF_MESSAGE = 10;
/** A client cannot shorten its hello, so a small limit on requests must not keep it out. */
const ROOM_FOR_HELLO = 64 * 2 ** 10;

/** One NETCONF session: its messages, within their limits of size and time, and its end. */
export class Session implements Holder {
  readonly user: User;
  readonly address: string;
  readonly loginTime = new Date();
  readonly counters = new Counters();
  /** Whether it has ended, or has asked to. */
  isLeaving = false;
  private readonly messages: MessageStream;
  private readonly outbox: Outbox;
  private readonly ending = new AbortController();

  constructor(
    readonly id: number,
    private readonly transport: Transport,
    private readonly host: SessionHost,
  ) {
    const { bodyLimit, maxBacklog } = host.settings;
    this.user = transport.user;
    this.address = transport.address;
    this.messages = new MessageStream(transport.stream, Math.max(bodyLimit, ROOM_FOR_HELLO));
    const outlet = {
      write(piece: string | Buffer, _: boolean, done: () => void): boolean {
        transport.write(piece, done);
        return false;
      },
      drop: () => this.end({ reason: 'dropped', detail: 'The client does not keep up.' }),
    };
    this.outbox = new Outbox(outlet, maxBacklog);
    void transport.lost.then(() => this.end({ reason: 'dropped' }));
  }

  /** It is aborted when the session ends. */
  get signal(): AbortSignal {
    return this.ending.signal;
  }

  get hasEnded(): boolean {
    return this.signal.aborted;
  }

  get hasBase11(): boolean {
    return this.messages.framing === 'chunked';
  }

  count(counter: keyof Counters): void {
    this.counters[counter]++;
    this.host.totals[counter]++;
  }

  /** Exchanges the hellos, or ends the session. */
  async greet(capabilities: readonly string[], limits: Limits, timeout: number): Promise<void> {
    const timer = setTimeout(() => this.end({ reason: 'timeout', detail: 'No <hello> came.' }), timeout);
    try {
      await this.messages.exchangeHellos({ capabilities, sessionId: this.id }, limits);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      this.end({ reason: code === 'connection-lost' ? 'dropped' : 'bad-hello', detail: message });
    } finally {
      clearTimeout(timer);
    }
  }

  /**
   * The next message, once the client has taken enough of the replies, or nothing if there will be no more.
   * @param timeout For a message that has begun. A session may be silent for any time between two.
   */
  async receive(timeout: number): Promise<Buffer | undefined> {
    // A client that sends many requests at once must not keep the others waiting.
    await new Promise(setImmediate);
    await this.outbox.room();
    if (this.hasEnded) return undefined;
    let checks = 0;
    const timer = setInterval(() => {
      checks = this.messages.isMidMessage ? checks + 1 : 0;
      if (checks > CHECKS_OF_MESSAGE) this.end({ reason: 'timeout', detail: 'A message was left unfinished.' });
    }, timeout / CHECKS_OF_MESSAGE);
    try {
      const message = await this.messages.receive();
      const { bodyLimit } = this.host.settings;
      if (message && message.length > bodyLimit)
        throw new RpcError('too-big', `A message has more than ${bodyLimit} bytes.`, {}, 'rpc');
      return this.hasEnded ? undefined : message;
    } finally {
      clearInterval(timer);
    }
  }

  send(text: string): void {
    if (!this.hasEnded) this.outbox.send(frame(text, this.messages.framing));
  }

  /** Ends it at once, without what the client has not taken yet. Only the first end counts. */
  end(termination: Termination): void {
    this.stop(termination, () => this.transport.abort());
  }

  /** NETCONF has no other way to tell a client that it no longer has a lock. */
  lose(what: HoldName): void {
    const lost = what === 'confirmation' ? 'unconfirmed commit' : `lock of ${what}`;
    this.end({ reason: 'other', detail: `Its ${lost} lapsed, since the server could not renew it.` });
  }

  /** As `end`, but the client still gets what was sent. */
  finish(termination: Termination): void {
    this.stop(termination, () => {
      this.outbox.flush();
      this.transport.end();
    });
  }

  private stop(termination: Termination, closeTransport: () => void): void {
    if (this.hasEnded) return;
    this.isLeaving = true;
    this.ending.abort();
    closeTransport();
    this.outbox.close();
    this.messages.close();
    this.host.ended(this, termination);
  }
}
