/** A text that is written or looked for over and over, as UTF-8. */
export class Snippet {
  readonly length: number;
  readonly bytes: Uint8Array;
  /** The bytes in little-endian fours, which are quicker to copy. The last is padded. */
  readonly words: Int32Array;

  constructor(text: string) {
    const bytes = new TextEncoder().encode(text);
    const word = (at: number): number => bytes.subarray(at, at + 4).reduceRight((sum, byte) => (sum << 8) | byte, 0);
    this.length = bytes.length;
    this.bytes = bytes;
    this.words = Int32Array.from({ length: Math.ceil(bytes.length / 4) }, (_, index) => word(4 * index));
  }
}
