const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** Gathers output as bytes, which is quicker than joining millions of short strings. */
export class Utf8Writer {
  bytes = new Uint8Array(1024);
  length = 0;

  static bytesOf(text: string): Uint8Array {
    return encoder.encode(text);
  }

  /** Makes room for `count` more bytes, and gives the buffer. */
  reserve(count: number): Uint8Array {
    if (this.length + count > this.bytes.length) {
      const larger = new Uint8Array(Math.max(4 * this.bytes.length, this.length + count));
      larger.set(this.bytes);
      this.bytes = larger;
    }
    return this.bytes;
  }

  byte(code: number): void {
    this.reserve(1)[this.length++] = code;
  }

  raw(source: Uint8Array): void {
    const bytes = this.reserve(source.length);
    let at = this.length;
    for (let index = 0; index < source.length; index++) bytes[at++] = source[index]!;
    this.length = at;
  }

  text(text: string): void {
    this.length += encoder.encodeInto(text, this.reserve(3 * text.length).subarray(this.length)).written;
  }

  /** Writes `text` if all its characters are marked in `plain`, a table for ASCII. If not, it writes nothing. */
  ascii(text: string, plain: Uint8Array): boolean {
    const bytes = this.reserve(text.length);
    let at = this.length;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code > 0x7f || plain[code] === 0) return false;
      bytes[at++] = code;
    }
    this.length = at;
    return true;
  }

  toString(): string {
    return decoder.decode(this.bytes.subarray(0, this.length));
  }
}

/** A table for `ascii` that marks the printable characters other than `special`. */
export function printableExcept(special: string): Uint8Array {
  return Uint8Array.from({ length: 0x80 }, (_, code) =>
    Number(code >= 0x20 && !special.includes(String.fromCharCode(code))),
  );
}
