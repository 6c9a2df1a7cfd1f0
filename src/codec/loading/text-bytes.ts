import type { Snippet } from '../../base/snippet';

/** It stands for each character beyond ASCII. No UTF-8 has this byte. */
const BEYOND_ASCII = 0xff;
const HIGH_BITS = 0x80808080 | 0;
/** A text is copied in blocks of this size, so that one character beyond ASCII slows only its own block. */
const BLOCK = 4096;

const encoder = new TextEncoder();

/** A text as one byte for each UTF-16 unit, and then zeros. Bytes are quicker to scan, and can be compared in fours. */
export class TextBytes {
  readonly bytes: Uint8Array;
  private readonly view: DataView;

  constructor(readonly text: string) {
    const bytes = new Uint8Array(text.length + 4);
    for (let start = 0; start < text.length; start += BLOCK) {
      const block = text.slice(start, start + BLOCK);
      if (encoder.encodeInto(block, bytes.subarray(start, start + block.length)).read === block.length) continue;
      for (let index = 0; index < block.length; index++) {
        const code = block.charCodeAt(index);
        bytes[start + index] = code > 0x7f ? BEYOND_ASCII : code;
      }
    }
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }

  /** Whether the `length` characters from `at` are the same as those from an earlier place. */
  repeats(earlier: number, at: number, length: number): boolean {
    const { view, text } = this;
    if (at + length > text.length) return false;
    let seen = 0;
    let index = 0;
    for (; index + 4 < length; index += 4) {
      const word = view.getInt32(at + index, true);
      if (word !== view.getInt32(earlier + index, true)) return false;
      seen |= word;
    }
    const surplus = 8 * (index + 4 - length);
    const last = view.getInt32(at + index, true) << surplus;
    if (last !== view.getInt32(earlier + index, true) << surplus) return length === 0;
    return ((seen | last) & HIGH_BITS) === 0 || text.startsWith(text.slice(earlier, earlier + length), at);
  }

  /** Whether a snippet of ASCII stands at `at`. */
  has({ words, length }: Snippet, at: number): boolean {
    const { view } = this;
    if (at + length > this.text.length) return false;
    const last = words.length - 1;
    for (let index = 0; index < last; index++) if (view.getInt32(at + 4 * index, true) !== words[index]) return false;
    return (view.getInt32(at + 4 * last, true) ^ words[last]!) << (8 * (4 * words.length - length)) === 0;
  }
}
