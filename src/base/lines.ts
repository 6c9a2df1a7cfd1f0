import type { Position } from './error';

/** A text whose lines are counted only when a position is asked for. */
export class Lines {
  private starts: number[] | undefined = undefined;

  /** @param lineEnd A global pattern for what ends a line. */
  constructor(
    readonly text: string,
    readonly file: string | undefined,
    private readonly lineEnd: RegExp,
  ) {}

  position(offset: number): Position {
    this.starts ??= [0, ...Array.from(this.text.matchAll(this.lineEnd), (end) => end.index + end[0].length)];
    let [low, high] = [0, this.starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { file: this.file, line: low + 1, column: offset - this.starts[low]! + 1 };
  }
}
