import type { Snippet } from '../../base/snippet';

/** It stands for each character beyond ASCII. No UTF-8 has this byte. */
const BEYOND_ASCII = 0xff;
const HIGH_BITS = 0x80808080 | 0;
/** A text is copied in blocks of this size, so that one character beyond ASCII slows only its own block. */
const BLOCK = 4096;
const SHORT_TEXT = 128;

/** Making a buffer takes longer than reading a short text, so short texts each get a part of one of this size. */
const POOL_SIZE = 1 << 16;

const encoder = new TextEncoder();
let pool = new ArrayBuffer(0);
let poolUsed = 0;

function zeros(length: number): DataView {
  if (length > BLOCK) return new DataView(new ArrayBuffer(length));
  if (poolUsed + length > pool.byteLength) [pool, poolUsed] = [new ArrayBuffer(POOL_SIZE), 0];
  poolUsed += length;
  return new DataView(pool, poolUsed - length, length);
}

/** Copies a part of any text, and answers whether it was all ASCII. */
function copySlowly(text: string, start: number, end: number, bytes: Uint8Array): boolean {
  let seen = 0;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    bytes[at] = code > 0x7f ? BEYOND_ASCII : code;
    seen |= code;
  }
  return seen <= 0x7f;
}

/** A text as one byte for each UTF-16 unit, and then zeros. Bytes are quicker to scan, and can be compared in fours. */
export class TextBytes {
  readonly bytes: Uint8Array;
  private readonly view: DataView;

  constructor(readonly text: string) {
    const view = zeros(text.length + 4);
    const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
    // The encoder is much quicker, but its work is lost on a block that is not ASCII, as is likely after one such.
    let triesEncoder = text.length > SHORT_TEXT;
    for (let start = 0; start < text.length; start += BLOCK) {
      const end = Math.min(start + BLOCK, text.length);
      if (!triesEncoder || encoder.encodeInto(text.slice(start, end), bytes.subarray(start, end)).read < end - start)
        triesEncoder = copySlowly(text, start, end, bytes);
    }
    this.bytes = bytes;
    this.view = view;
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
    if (((seen | last) & HIGH_BITS) === 0) return true;
    for (index = 0; index < length; index++) {
      if (this.bytes[at + index] === BEYOND_ASCII && text.charCodeAt(at + index) !== text.charCodeAt(earlier + index))
        return false;
    }
    return true;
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
