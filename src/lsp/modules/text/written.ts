import type { Statement } from '#engine';
import type { Document } from '../../document';

/** A part of a text, from one offset up to another. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', '"': '"', '\\': '\\' };

/** A statement that knows where its parts are in the text, and what holds it. It may be half typed. */
export class Written implements Statement {
  readonly children: Written[] = [];
  /** The argument's word, or the content of each of the strings that `+` joins. */
  pieces: readonly Span[] = [];
  /** Where the argument ends, with its quote, or else the keyword. */
  headEnd: number;
  /** Where the content of its block starts, if it has one. */
  blockStart: number | undefined = undefined;
  end: number;
  /** Whether a syntax error leaves its keyword or its argument in doubt. */
  isDoubtful = false;

  /** @param decoded The argument, if it is not to be read from the text. */
  constructor(
    readonly document: Document,
    readonly keyword: string,
    readonly start: number,
    readonly parent: Written | undefined,
    private decoded?: string,
  ) {
    this.headEnd = start + keyword.length;
    this.end = this.headEnd;
  }

  /** Unlike the scanner's, it keeps the blanks around line breaks, so that each character has a place in the text. */
  get argument(): string | undefined {
    if (this.pieces.length > 0) this.decoded ??= this.pieces.map((piece) => this.contentOf(piece)).join('');
    return this.decoded;
  }

  /** `input` and `output` are named by their keywords. */
  get name(): string {
    return this.argument ?? this.keyword;
  }

  get file(): string {
    return this.document.file;
  }

  get line(): number {
    return this.document.positionAt(this.start).line + 1;
  }

  get column(): number {
    return this.document.positionAt(this.start).character + 1;
  }

  get top(): Written {
    return this.parent?.top ?? this;
  }

  get keywordSpan(): Span {
    return { start: this.start, end: this.start + this.keyword.length };
  }

  get nameSpan(): Span {
    const [first, last] = [this.pieces[0], this.pieces.at(-1)];
    return first && last ? { start: first.start, end: last.end } : this.keywordSpan;
  }

  child(keyword: string): Written | undefined {
    return this.children.find((child) => child.keyword === keyword);
  }

  all(keyword: string): Written[] {
    return this.children.filter((child) => child.keyword === keyword);
  }

  /** This statement and all below it, in the order of the text. */
  flatten(into: Written[] = []): Written[] {
    into.push(this);
    for (const child of this.children) child.flatten(into);
    return into;
  }

  /** The innermost statement that has an offset, which is this one if none below it has. */
  at(offset: number): Written {
    const child = this.children.findLast(({ start }) => start <= offset);
    return child && offset <= child.end ? child.at(offset) : this;
  }

  /** Whether an offset is between its braces. */
  holds(offset: number): boolean {
    const isClosed = this.document.text[this.end - 1] === '}' && this.end !== this.children.at(-1)?.end;
    return offset >= (this.blockStart ?? Infinity) && offset < this.end + Number(!isClosed);
  }

  /** Where some characters of the argument are in the text: one span for each string that has any of them. */
  spansOf(from: number, to: number): Span[] {
    const spans: Span[] = [];
    let before = 0;
    for (const piece of this.pieces) {
      const { length } = this.contentOf(piece);
      const [start, end] = [Math.max(from - before, 0), Math.min(to - before, length)];
      if (start < end) spans.push({ start: this.offsetIn(piece, start), end: this.offsetIn(piece, end) });
      before += length;
    }
    return spans;
  }

  /** The part of the argument that comes before an offset, if the offset is in the argument. */
  argumentBefore(offset: number): string | undefined {
    if (!this.pieces.some(({ start, end }) => start <= offset && offset <= end)) return undefined;
    return this.pieces.map(({ start, end }) => this.contentOf({ start, end: Math.min(end, offset) })).join('');
  }

  private contentOf({ start, end }: Span): string {
    const { text } = this.document;
    const raw = text.slice(start, end);
    return text[start - 1] === '"' ? raw.replace(/\\(.)/gs, (whole, letter) => ESCAPES[letter] ?? whole) : raw;
  }

  private offsetIn({ start }: Span, index: number): number {
    const { text } = this.document;
    if (text[start - 1] !== '"') return start + index;
    let offset = start;
    for (let left = index; left > 0; left--) offset += text[offset] === '\\' && ESCAPES[text[offset + 1] ?? ''] ? 2 : 1;
    return offset;
  }
}
