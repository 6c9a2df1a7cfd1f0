import { Char } from '../../base/characters';
import type { Snippet } from '../../base/snippet';

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** The buffer is emptied into a string at about this size, which keeps it in the processor's cache. */
const CHUNK = 1 << 16;

/** Gathers output as bytes, which is quicker than joining millions of short strings. */
export class Utf8Writer {
  private bytes = new Uint8Array(1024);
  private view = new DataView(this.bytes.buffer);
  private used = 0;
  private readonly chunks: string[] = [];
  private flushed = 0;

  /** How many bytes were written. Lowering it takes bytes back, but only those since the last `settle`. */
  get length(): number {
    return this.flushed + this.used;
  }

  set length(length: number) {
    this.used = length - this.flushed;
  }

  /** Says that nothing written so far will be taken back. */
  settle(): void {
    if (this.used >= CHUNK) this.flush();
  }

  byte(code: number): void {
    if (this.used === this.bytes.length) this.grow(1);
    this.bytes[this.used++] = code;
  }

  snippet({ words, length }: Snippet): void {
    this.reserve(length + 4);
    const { view, used } = this;
    for (let index = 0; index < words.length; index++) view.setInt32(used + 4 * index, words[index]!, true);
    this.used = used + length;
  }

  /** Writes a number from 0 to 2^31. */
  digits(value: number): void {
    const bytes = this.reserve(10);
    let end = this.used + 1;
    for (let rest = value; rest >= 10; rest = (rest / 10) | 0) end++;
    for (let rest = value, at = end - 1; at >= this.used; rest = (rest / 10) | 0) bytes[at--] = Char.Zero + (rest % 10);
    this.used = end;
  }

  text(text: string): void {
    this.used += encoder.encodeInto(text, this.reserve(3 * text.length).subarray(this.used)).written;
  }

  /** Writes `text` if all its characters are marked in `plain`, a table for ASCII. If not, it writes nothing. */
  ascii(text: string, plain: Uint8Array): boolean {
    const { length } = text;
    const bytes = this.reserve(length);
    const { used } = this;
    for (let index = 0; index < length; index++) {
      const code = text.charCodeAt(index);
      if (code > 0x7f || plain[code] === 0) return false;
      bytes[used + index] = code;
    }
    this.used = used + length;
    return true;
  }

  /** As `ascii`, between double quotes. */
  quoted(text: string, plain: Uint8Array): boolean {
    const { length } = text;
    const bytes = this.reserve(length + 2);
    const { used } = this;
    let allowed = 1;
    for (let index = 0; index < length; index++) {
      const code = text.charCodeAt(index);
      allowed &= code > 0x7f ? 0 : plain[code]!;
      bytes[used + index + 1] = code;
    }
    bytes[used] = bytes[used + length + 1] = Char.Quote;
    if (allowed === 1) this.used = used + length + 2;
    return allowed === 1;
  }

  /** What was written from `start` on, which must not be before the last `settle`. */
  since(start: number): string {
    return decoder.decode(this.bytes.subarray(start - this.flushed, this.used));
  }

  toString(): string {
    this.flush();
    return this.chunks.join('');
  }

  private reserve(count: number): Uint8Array {
    return this.used + count > this.bytes.length ? this.grow(count) : this.bytes;
  }

  private grow(count: number): Uint8Array {
    const larger = new Uint8Array(4 * this.bytes.length + count);
    larger.set(this.bytes);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
    return larger;
  }

  private flush(): void {
    this.chunks.push(decoder.decode(this.bytes.subarray(0, this.used)));
    this.flushed += this.used;
    this.used = 0;
  }
}

/** A table for `ascii` that marks the printable characters other than `special`. */
export function printableExcept(special: string): Uint8Array {
  return Uint8Array.from({ length: 0x80 }, (_, code) =>
    Number(code >= Char.Space && !special.includes(String.fromCharCode(code))),
  );
}
