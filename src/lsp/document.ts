import { pathToFileURL } from 'node:url';
import type { Position, Range } from 'vscode-languageserver';

/** One version of a text. Offsets and the protocol's characters both count the units of UTF-16. */
export class Document {
  private starts: number[] | undefined = undefined;

  /**
   * @param file Its absolute path. A text that was never saved has the name that its editor gives it.
   * @param version Only a text that is open in the editor has one.
   */
  constructor(
    readonly file: string,
    readonly text: string,
    readonly uri: string = pathToFileURL(file).href,
    readonly version?: number,
    readonly languageId = '',
  ) {}

  private get lineStarts(): number[] {
    this.starts ??= [0, ...Array.from(this.text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
    return this.starts;
  }

  /** A position past the end of its line, or of the text, stands for that end. */
  offsetAt({ line, character }: Position): number {
    const { text, lineStarts } = this;
    const start = lineStarts[Math.max(line, 0)] ?? text.length;
    const content = text.slice(start, lineStarts[line + 1]).replace(/\r?\n$|\r$/, '');
    return start + Math.max(0, Math.min(character, content.length));
  }

  positionAt(offset: number): Position {
    const { lineStarts } = this;
    const at = Math.max(0, Math.min(offset, this.text.length));
    let [line, above] = [0, lineStarts.length];
    while (above - line > 1) {
      const middle = (line + above) >> 1;
      if ((lineStarts[middle] ?? 0) <= at) line = middle;
      else above = middle;
    }
    return { line, character: at - (lineStarts[line] ?? 0) };
  }

  rangeOf(start: number, end: number): Range {
    return { start: this.positionAt(start), end: this.positionAt(end) };
  }

  /** The next version. Without a range, `text` takes the place of all. */
  edited({ range, text }: { readonly range?: Range; readonly text: string }, version: number): Document {
    const [start, end] = range ? [this.offsetAt(range.start), this.offsetAt(range.end)] : [0, this.text.length];
    const whole = this.text.slice(0, start) + text + this.text.slice(end);
    return new Document(this.file, whole, this.uri, version, this.languageId);
  }
}
