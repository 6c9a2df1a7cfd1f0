import { type Position, YangError } from './error';

/** Where the objects and arrays of a document, and their members, start in its text. */
export class Offsets {
  private readonly members = new Map<object, Map<string | number | undefined, number>>();
  private lineStarts: number[] | undefined = undefined;

  constructor(
    private readonly text: string,
    private readonly file: string | undefined,
  ) {}

  /** Without a member, it notes where `owner` itself starts. */
  note(owner: object, member: string | number | undefined, offset: number): void {
    this.members.set(owner, (this.members.get(owner) ?? new Map()).set(member, offset));
  }

  find(owner: unknown, member?: string | number): Position | undefined {
    const offset = this.members.get(owner as object)?.get(member);
    return offset === undefined ? undefined : this.position(offset);
  }

  position(offset: number): Position {
    this.lineStarts ??= [0, ...Array.from(this.text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
    let [low, high] = [0, this.lineStarts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.lineStarts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { file: this.file, line: low + 1, column: offset - this.lineStarts[low]! + 1 };
  }

  malformed(offset: number, code: string, message: string): YangError {
    return new YangError({ code, tag: 'malformed-message', at: this.position(offset), message });
  }
}
