/** V8 copies a slice shorter than this, and makes a longer one a view that keeps the whole text alive. */
const SHORTEST_VIEW = 13;

/** Cuts strings out of one text. Short ones that repeat are shared, and none holds on to the text. */
export class StringTable {
  private readonly hashes: Int32Array;
  private readonly strings: string[];
  private readonly mask: number;
  private readonly parts = ['', ''];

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
    const string = end - start < SHORTEST_VIEW ? text.slice(start, end) : this.copy(start, end);
    this.hashes[index] = hash;
    this.strings[index] = string;
    return string;
  }

  /** Unlike `+`, `join` makes a string of its own. */
  private copy(start: number, end: number): string {
    const { text, parts } = this;
    parts[0] = text[start]!;
    parts[1] = text.slice(start + 1, end);
    return parts.join('');
  }
}
