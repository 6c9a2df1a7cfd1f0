import { flat } from '../../base/flat-string';
import type { TextBytes } from './text-bytes';

/** V8 copies a slice shorter than this, and makes a longer one a view that keeps the whole text alive. */
const SHORTEST_VIEW = 13;

/** Cuts strings out of one text. Those that repeat are shared, and none holds on to the text. */
export class StringTable {
  /** For each string, its hash and then where it was cut from. */
  private readonly origins: Int32Array;
  private readonly strings: string[];
  private readonly mask: number;

  constructor(private readonly input: TextBytes) {
    const size = input.text.length < 4096 ? 8 : 8192;
    this.origins = new Int32Array(2 * size);
    this.strings = new Array<string>(size).fill('');
    this.mask = size - 1;
  }

  /** @param hash Any hash of the characters from `start` to `end`. */
  cut(start: number, end: number, hash: number): string {
    const { input, origins } = this;
    const index = (hash ^ (hash >>> 13)) & this.mask;
    if (origins[2 * index] === hash) {
      const known = this.strings[index]!;
      if (known.length === end - start && input.repeats(origins[2 * index + 1]!, start, end - start)) return known;
    }
    const string = this.copy(input.text, start, end);
    origins[2 * index] = hash;
    origins[2 * index + 1] = start;
    this.strings[index] = string;
    return string;
  }

  /** A part of a text, as a string of its own. */
  copy(text: string, start = 0, end = text.length): string {
    return end - start < SHORTEST_VIEW ? text.slice(start, end) : flat(text.charAt(start), text.slice(start + 1, end));
  }
}
