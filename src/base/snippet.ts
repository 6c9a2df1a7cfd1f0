const encoder = new TextEncoder();

/** A text that is written or looked for over and over, as UTF-8. */
export class Snippet {
  readonly length: number;
  /** The bytes in little-endian fours, which are quicker to copy and to compare. The last is padded with zeros. */
  readonly words: Int32Array;

  constructor(text: string) {
    const bytes = encoder.encode(text);
    this.length = bytes.length;
    this.words = new Int32Array(Math.ceil(bytes.length / 4));
    for (let at = 0; at < bytes.length; at++) this.words[at >> 2]! |= bytes[at]! << (8 * (at & 3));
  }
}
