import { YangError } from 'yang-ts';
import { quote } from '#engine';

/** How messages are told apart on a stream (RFC 6242 4). A session starts with the first, and base 1.1 goes on to the second. */
export type Framing = 'end-of-message' | 'chunked';

const END_OF_MESSAGE = ']]>]]>';
const NOTHING: Buffer = Buffer.alloc(0);
const LARGEST_CHUNK = 2 ** 32 - 1;
const HEADER = /^\n#(#|[1-9]\d*)\n$/;
const START_OF_HEADER = /^\n(#(#|[1-9]\d{0,9})?)?$/;
/** Some devices end a line after each message, which the grammar has no room for. */
const BLANK_BEFORE_HEADER = /^(\n?[ \t\r]|\n(?=\n))/;

const badFraming = (message: string): YangError =>
  new YangError({ code: 'bad-framing', tag: 'malformed-message', message });

/** The bytes that carry one message. */
export function frame(text: string, framing: Framing): Buffer {
  if (text === '') throw badFraming('A message cannot be empty.');
  if (framing === 'chunked') return Buffer.from(`\n#${Buffer.byteLength(text)}\n${text}\n##\n`);
  const framed = text + END_OF_MESSAGE;
  if (framed.indexOf(END_OF_MESSAGE) === text.length) return Buffer.from(framed);
  throw badFraming(`With base 1.0, a message cannot hold "${END_OF_MESSAGE}" (RFC 6242 4.3).`);
}

/** Cuts a stream of bytes into messages. After it has thrown, the stream cannot be read on. */
export class FrameReader {
  /** It may change between two messages, whatever has been pushed. */
  framing: Framing = 'end-of-message';
  private unread = NOTHING;
  /** The message so far is copied here, since a peer can make its chunks as small as one byte. */
  private room = NOTHING;
  private size = 0;
  private header = '';
  private leftOfChunk = 0;

  /** @param sizeLimit The most bytes that a message may have. */
  constructor(private readonly sizeLimit: number) {}

  /** Whether a part of a message has come. Ask it after `next` has given nothing. */
  get isMidMessage(): boolean {
    if (this.leftOfChunk > 0 || this.header.includes('#')) return true;
    return this.room.subarray(0, this.size).some((byte) => byte > 0x20);
  }

  push(bytes: Buffer): void {
    this.unread = this.unread.length === 0 ? bytes : Buffer.concat([this.unread, bytes]);
  }

  /** The next whole message, if there is one. */
  next(): Buffer | undefined {
    if (!(this.framing === 'chunked' ? this.readChunks() : this.readToMark())) return undefined;
    const message = this.room.subarray(0, this.size);
    this.room = NOTHING;
    this.size = 0;
    return message;
  }

  private readToMark(): boolean {
    const { length } = END_OF_MESSAGE;
    // The mark may have begun in the bytes that came before.
    const before = this.room.toString('latin1', Math.max(0, this.size - length + 1), this.size);
    const across = (before + this.unread.toString('latin1', 0, length - 1)).indexOf(END_OF_MESSAGE);
    const within = across < 0 ? this.unread.indexOf(END_OF_MESSAGE) : -1;
    if (across < 0 && within < 0) {
      this.checkSize(this.size + this.unread.length - length + 1);
      this.keep(this.unread.length);
      return false;
    }
    const start = across < 0 ? within : across - before.length;
    this.checkSize(this.size + start);
    this.keep(start + length);
    this.size -= length;
    return true;
  }

  private readChunks(): boolean {
    while (this.unread.length > 0) {
      if (this.leftOfChunk > 0) {
        const count = Math.min(this.leftOfChunk, this.unread.length);
        this.leftOfChunk -= count;
        this.keep(count);
      } else if (this.readHeader() === '#') {
        if (this.size === 0) throw badFraming('Found the end of a message that has no chunk (RFC 6242 4.2).');
        return true;
      }
    }
    return false;
  }

  /** Reads as much of a header as has come. Once that is whole, it gives the size, or `#` at the end of a message. */
  private readHeader(): string | undefined {
    let found: string | undefined;
    let at = 0;
    while (found === undefined && at < this.unread.length) {
      this.header += String.fromCharCode(this.unread[at++]!);
      if (this.size === 0) this.header = this.header.replace(BLANK_BEFORE_HEADER, '');
      found = HEADER.exec(this.header)?.[1];
      if (found === undefined && this.header !== '' && !START_OF_HEADER.test(this.header))
        throw badFraming(`Found ${quote(this.header)}. Expected the header of a chunk (RFC 6242 4.2).`);
    }
    this.unread = this.unread.subarray(at);
    if (found === undefined) return undefined;
    this.header = '';
    if (found !== '#') this.startChunk(Number(found));
    return found;
  }

  private startChunk(size: number): void {
    if (size > LARGEST_CHUNK) throw badFraming(`Found a chunk of ${size} bytes. Expected at most ${LARGEST_CHUNK}.`);
    this.checkSize(this.size + size);
    this.leftOfChunk = size;
  }

  private checkSize(size: number): void {
    if (size <= this.sizeLimit) return;
    const message = `A message has more than ${this.sizeLimit} bytes.`;
    throw new YangError({ code: 'too-big', tag: 'too-big', message });
  }

  /** Moves bytes from the input to the message. */
  private keep(count: number): void {
    if (this.size + count > this.room.length) {
      const larger = Buffer.alloc(Math.max(this.size + count, Math.min(2 * this.room.length, this.sizeLimit + 64)));
      this.room.copy(larger, 0, 0, this.size);
      this.room = larger;
    }
    this.size += this.unread.copy(this.room, this.size, 0, count);
    this.unread = this.unread.subarray(count);
  }
}
