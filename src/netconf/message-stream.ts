import type { Duplex } from 'node:stream';
import { YangError } from 'yang-ts';
import type { Limits } from '#engine';
import { FrameReader, type Framing, frame } from './framing';
import { agreeOnFraming, type Hello, printHello, readHello } from './hello';
import { type Message, parseMessage } from './messages';

const lost = (message: string, cause?: unknown): YangError =>
  new YangError({ code: 'connection-lost', message, cause });

/**
 * The messages of one session, over an SSH channel or any other stream. It reads only while `receive` waits, so a peer
 * that sends faster than it is served is held back. It has no timers: its owner bounds each wait, and closes the channel.
 */
export class MessageStream {
  private readonly reader: FrameReader;
  private hasEnded = false;
  private isClosed = false;
  private failure: unknown = undefined;
  private wakeReader: (() => void) | undefined = undefined;
  private readonly writers = new Set<(error: unknown) => void>();

  /** @param sizeLimit The most bytes that a message of the peer may have. */
  constructor(
    private readonly channel: Duplex,
    sizeLimit: number,
  ) {
    this.reader = new FrameReader(sizeLimit);
    channel.on('readable', () => this.wakeReader?.());
    channel.on('end', () => this.end());
    channel.on('error', (error) => this.close(error));
    channel.on('close', () => this.close());
  }

  /** It is `chunked` once both sides have announced base 1.1. */
  get framing(): Framing {
    return this.reader.framing;
  }

  /** Whether a part of the next message has come. */
  get isMidMessage(): boolean {
    return this.reader.isMidMessage;
  }

  /** The bytes that were sent, and that the peer has not taken yet. */
  get backlog(): number {
    return this.channel.writableLength;
  }

  /** Sends our hello, reads the peer's, and goes on to the framing that both have. */
  async exchangeHellos(own: Hello, limits: Limits): Promise<Hello & { readonly message: Message }> {
    const [bytes] = await Promise.all([this.receive(), this.send(printHello(own))]);
    if (!bytes) throw lost('The connection was closed before the <hello>.');
    const message = parseMessage(bytes, limits);
    const peer = readHello(message);
    this.reader.framing = agreeOnFraming(own, peer);
    return { ...peer, message };
  }

  /**
   * The next message, or nothing if the peer has ended the stream between two. Only one call may wait at a time. If it
   * rejects, the session cannot go on (RFC 6242 4.2).
   */
  async receive(): Promise<Buffer | undefined> {
    for (;;) {
      const message = this.reader.next();
      if (message) return message;
      const bytes: Buffer | null = this.channel.read();
      if (bytes) this.reader.push(bytes);
      else if (!this.hasEnded) await new Promise<void>((resolve) => (this.wakeReader = resolve));
      else if (this.isMidMessage) throw lost('The connection was closed in the middle of a message.', this.failure);
      else if (this.failure) throw lost('The connection failed.', this.failure);
      else return undefined;
    }
  }

  /** Messages leave in the order of the calls. It resolves once the channel has taken this one. */
  async send(text: string): Promise<void> {
    const bytes = frame(text, this.framing);
    if (this.isClosed || !this.channel.writable) throw lost('The connection is closed.', this.failure);
    await new Promise<void>((resolve, reject) => {
      const finish = (error: unknown): void => {
        this.writers.delete(finish);
        if (error) reject(lost('The connection was closed before a message could be sent.', error));
        else resolve();
      };
      this.writers.add(finish);
      this.channel.write(bytes, finish);
    });
  }

  /** Ends every wait. Call it if the connection below the channel is lost, which a channel may not tell. */
  close(failure?: unknown): void {
    this.failure ??= failure;
    this.isClosed = true;
    this.end();
    for (const finish of this.writers) finish(failure ?? new Error('closed'));
  }

  private end(): void {
    this.hasEnded = true;
    this.wakeReader?.();
  }
}
