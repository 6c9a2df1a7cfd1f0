import { Char } from './characters';
import type { Position } from './error';

/** The characters between two checkpoints. A checkpoint for each line could outgrow the text. */
const STRIDE = 256;

/** A text whose lines are counted only when a position is asked for. */
export class Lines {
  /** For each stride, the line that it starts in and where that line starts. */
  private readonly checkpoints: [line: number, start: number][] = [[1, 0]];

  constructor(
    readonly text: string,
    readonly file?: string | undefined,
  ) {}

  position(offset: number): Position {
    const { checkpoints } = this;
    const stride = Math.floor(offset / STRIDE);
    while (checkpoints.length <= stride)
      checkpoints.push(this.lineAt(checkpoints.length * STRIDE, checkpoints.length - 1));
    const [line, start] = this.lineAt(offset, stride);
    return { file: this.file, line, column: offset - start + 1 };
  }

  private lineAt(offset: number, stride: number): [line: number, start: number] {
    const { text } = this;
    let [line, start] = this.checkpoints[stride]!;
    for (let at = stride * STRIDE; at < offset; at++) {
      const code = text.charCodeAt(at);
      if (code === Char.LineFeed || (code === Char.Return && text.charCodeAt(at + 1) !== Char.LineFeed)) {
        line++;
        start = at + 1;
      }
    }
    return [line, start];
  }
}
