import { grammar } from '#engine';
import type { Span } from './written';

export interface SyntaxFault extends Span {
  readonly message: string;
}

const BLANKS = /[ \t\r\n]*/y;
const WORD = /(?:[^ \t\r\n;{}/]|\/(?![/*]))*/y;
const UNOPENED = /[^"'\r\n;]+["'](?=\s*[;{+])/y;
const LINE = /[^\r\n]*/y;
const QUOTE_OR_ESCAPE = /"|\\./gs;
const AFTER_STRING = /\s*(?:[;{}+]|\/[/*])/y;
const LINE_START = /\s*(?:\}|\/[/*]|$|([\w.:-]+))/y;
/** What ends a statement's head, where little but closing braces or more statements can follow on the line. */
const HEAD_END = /;\s*(?:\}|\/[/*]|$|[a-z-]+ \S+;)|\{\s*(?:$|[a-z-]+\s)/;

export const isKeyword = (word: string): boolean => grammar.has(word) || /^[\w.-]+:[\w.-]+$/.test(word);

/** Reads the tokens of YANG text (RFC 7950 6.1), and guesses where a string or a comment that is left open should end. */
export class Cursor {
  offset: number;
  readonly faults: SyntaxFault[] = [];
  /** How many faults it has met, with those that it left out. */
  mishaps = 0;
  /** The comments that were passed. */
  readonly comments: Span[] = [];
  private lacksCommentEnd = false;

  /** @param doubtsQuotes Whether a quote that could close a string may be taken to open the next. */
  constructor(
    readonly text: string,
    private readonly doubtsQuotes: boolean,
  ) {
    this.offset = text.startsWith('\uFEFF') ? 1 : 0;
  }

  /** A second fault on a line mostly follows from the first, and is left out. */
  fault({ start, end }: Span, message: string): void {
    this.mishaps++;
    const last = this.faults.at(-1);
    if (!last || last.start > start || this.lineEnd(last.start) < start) this.faults.push({ start, end, message });
  }

  lineEnd(offset: number): number {
    return this.endOf(LINE, offset);
  }

  /** The width of the blanks before an offset, if nothing else is before it on its line. */
  indentAt(offset: number): number | undefined {
    let width = 0;
    for (let at = offset - 1; at >= 0 && this.text[at] !== '\n'; at--) {
      if (this.text[at] !== ' ' && this.text[at] !== '\t') return undefined;
      width += this.text[at] === ' ' ? 1 : 8;
    }
    return width;
  }

  wordAt(offset: number): string {
    return this.text.slice(offset, this.endOf(WORD, offset));
  }

  /** The first character from an offset on that is no blank. */
  characterAfter(offset: number): string | undefined {
    return this.text[this.endOf(BLANKS, offset)];
  }

  /** Skips blanks and comments, and gives the character after them. */
  peek(): string | undefined {
    const { text } = this;
    for (;;) {
      const start = this.endOf(BLANKS, this.offset);
      this.offset = start;
      if (text.startsWith('//', start)) this.offset = this.lineEnd(start);
      else if (text.startsWith('/*', start)) this.offset = this.commentEnd(start);
      else return text[start];
      this.comments.push({ start, end: this.offset });
    }
  }

  /**
   * Reads the string that starts here, and gives its content.
   * @param indent That of the statement which it belongs to.
   */
  readString(indent: number): Span & { readonly isClosed: boolean } {
    const start = this.offset + 1;
    const closer = this.text[this.offset] === "'" ? this.text.indexOf("'", start) : this.nextDoubleQuote(start);
    if (closer >= 0 && !(this.doubtsQuotes && this.opensString(closer))) {
      this.offset = closer + 1;
      return { start, end: closer, isClosed: true };
    }
    this.offset = this.likelyStringEnd(start, indent);
    this.fault(
      { start: start - 1, end: Math.min(this.offset, this.lineEnd(start)) },
      'The string has no closing quote.',
    );
    return { start, end: this.offset, isClosed: false };
  }

  /** Reads a word that ends in a quote as a string that lacks its first one. */
  readUnopened(): Span | undefined {
    const start = this.offset;
    const end = this.endOf(UNOPENED, start);
    if (end === start) return undefined;
    this.fault({ start, end }, 'The string has no opening quote.');
    this.offset = end;
    return { start, end: end - 1 };
  }

  /** Skips what cannot be read, up to the end of the statement or of the line. Prose that lacks only its first quote goes whole. */
  skipRest(): void {
    const { text, offset } = this;
    const quote = this.nextDoubleQuote(offset);
    const isProse = quote >= 0 && text[quote + 1] === ';';
    this.offset = isProse ? quote + 1 : this.endOf(/(?:"[^"\r\n]*"|'[^'\r\n]*'|[^;{}\r\n])*/y, offset);
  }

  private endOf(pattern: RegExp, offset: number): number {
    pattern.lastIndex = offset;
    return pattern.test(this.text) ? pattern.lastIndex : offset;
  }

  private nextDoubleQuote(from: number): number {
    const { text } = this;
    QUOTE_OR_ESCAPE.lastIndex = from;
    let mark = QUOTE_OR_ESCAPE.exec(text);
    while (mark && mark[0] !== '"') mark = QUOTE_OR_ESCAPE.exec(text);
    return mark?.index ?? -1;
  }

  /** Whether a quote looks like the start of the next string.  */
  private opensString(quote: number): boolean {
    if (this.text[quote + 1] !== ';' && /\n\s*\+\s*$/.test(this.text.slice(Math.max(quote - 100, 0), quote)))
      return true;
    if (this.endOf(AFTER_STRING, quote + 1) > quote + 1) return false;
    return /\S/.test(this.text[quote + 1] ?? ' ') || /\s/.test(this.text[quote - 1] ?? '');
  }

  private startsStatement(offset: number): boolean {
    LINE_START.lastIndex = offset;
    const found = LINE_START.exec(this.text);
    return found !== null && (found[1] === undefined || isKeyword(found[1]));
  }

  private likelyStringEnd(start: number, indent: number): number {
    const { text } = this;
    for (let from = start; ; ) {
      const end = this.lineEnd(from);
      const next = this.endOf(BLANKS, end);
      const isLast = this.startsStatement(next);
      const headEnd = isLast ? text.slice(from, end).search(HEAD_END) : -1;
      if (headEnd >= 0) return from + headEnd;
      if (next >= text.length || text[next] === '+' || (isLast && (this.indentAt(next) ?? 0) <= indent)) return end;
      from = next;
    }
  }

  private commentEnd(start: number): number {
    const { text } = this;
    const closer = this.lacksCommentEnd ? -1 : text.indexOf('*/', start + 2);
    this.lacksCommentEnd = closer < 0;
    if (closer >= 0) return closer + 2;
    this.fault({ start, end: start + 2 }, 'The comment has no closing "*/".');
    let end = this.lineEnd(start);
    while (end < text.length && !this.startsStatement(end)) end = this.lineEnd(this.endOf(BLANKS, end));
    return end;
  }
}
