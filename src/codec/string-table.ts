/** V8 copies a slice shorter than this, and makes a longer one a view that keeps the whole text alive. */
const SHORTEST_VIEW = 13;

/** Cuts strings out of one text. Short ones that repeat are shared, and none holds on to the text. */
export class StringTable {
  private readonly hashes: Int32Array;
  private readonly strings: string[];
  private readonly mask: number;

  constructor(private readonly text: string) {
    const size = text.length < 4096 ? 16 : 8192;
    this.hashes = new Int32Array(size);
    this.strings = new Array<string>(size).fill('');
    this.mask = size - 1;
  }

  /** @param hash Any hash of the characters from `start` to `end`. */
  cut(start: number, end: number, hash: number): string {
    const { text } = this;
    const index = (hash ^ (hash >>> 13)) & this.mask;
    if (this.hashes[index] === hash) {
      const known = this.strings[index]!;
      let same = known.length === end - start;
      for (let at = start; same && at < end; at++) same = known.charCodeAt(at - start) === text.charCodeAt(at);
      if (same) return known;
    }
    const string =
      end - start < SHORTEST_VIEW ? text.slice(start, end) : flatten(text[start]! + text.slice(start + 1, end));
    this.hashes[index] = hash;
    this.strings[index] = string;
    return string;
  }
}

/** Reading a character makes V8 copy the parts of a joined string into one. */
export function flatten(joined: string): string {
  return joined.charCodeAt(0) >= 0 ? joined : '';
}
