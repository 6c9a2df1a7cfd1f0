import { Page } from '../../syntax/scanned';
import { columnAfter, type Token, tokensOf, widthOf } from './tokens';

const INDENT = 2;
/** The width of "+ ", by which a joined string starts left of the first one so that their quotes line up. */
const JOINT = 2;

const spaces = (count: number): string => ' '.repeat(Math.max(0, count));
const isLineComment = (token: Token | undefined): boolean => token?.kind === 'comment' && token.text.startsWith('//');

/** Moves the later lines of a comment as far as its first has moved. */
function moveComment({ text, column }: Token, newColumn: number): string {
  const move = (line: string): string =>
    line.replace(/^[ \t]*/, (blanks) => spaces(widthOf(blanks) + newColumn - column));
  return text
    .split('\n')
    .map((line, index) => (index === 0 || newColumn === column ? line : move(line)).trimEnd())
    .join('\n');
}

/**
 * RFC 7950 6.1.3: the blanks up to the column of the opening double quote are layout, and those after it are text.
 * So the string is read without its old margin, and is written with the new one.
 */
function moveString({ text, offset }: Token, newColumn: number, page: Page): string {
  if (!text.startsWith('"') || !text.includes('\n')) return text;
  const lines = `"${page.quoted(offset, offset + text.length - 1)}"`.split('\n');
  return lines.map((line, index) => (index === 0 || line === '' ? line : spaces(newColumn + 1) + line)).join('\n');
}

class Layout {
  private readonly page: Page;
  private readonly tokens: readonly Token[];
  private readonly pieces: string[] = [];
  private column = 0;
  private indent = 0;
  /** Whether a keyword has been written whose ";" or "{" is still to come. */
  private isInStatement = false;
  /** The column of that statement's argument, and how far to the right the argument has moved. */
  private argument: { readonly column: number; readonly shift: number } | undefined;
  /** The index of the "}" of a block that stays on one line. */
  private inlineEnd = -1;

  constructor(text: string) {
    this.page = new Page(text);
    this.tokens = tokensOf(text);
  }

  text(): string {
    for (const [index, token] of this.tokens.entries()) {
      if (token.kind === '}') this.indent -= INDENT;
      if (index > 0) this.write(this.gapBefore(token, index));
      this.writeToken(token, index);
    }
    return `${this.pieces.join('')}\n`;
  }

  private write(text: string): void {
    this.pieces.push(text);
    this.column = columnAfter(text, this.column);
  }

  private gapBefore(token: Token, index: number): string {
    const { kind, breaks } = token;
    const previous = this.tokens[index - 1];
    if (kind === 'comment' && breaks === 0 && previous) {
      // Authors line up the comments at the ends of lines, so the distance stays.
      return spaces(Math.max(1, token.column - columnAfter(previous.text, previous.column)));
    }
    if (index <= this.inlineEnd) return kind === ';' || (kind === '}' && previous?.kind === '{') ? '' : ' ';
    if (!this.isInStatement) return (breaks > 1 ? '\n\n' : '\n') + spaces(this.indent);
    if (kind === ';' || kind === '{') {
      if (isLineComment(previous)) return `\n${spaces(this.indent)}`;
      return kind === ';' ? '' : ' ';
    }
    return breaks === 0 ? ' ' : `\n${spaces(this.continuationColumn(token))}`;
  }

  /** The parts of a joined string move together, since authors place them to fit a page or to show a structure. */
  private continuationColumn({ kind, column }: Token): number {
    const { argument, indent } = this;
    if (!argument) return indent + INDENT;
    if (column + argument.shift > indent) return column + argument.shift;
    return Math.max(indent, kind === '+' ? argument.column - JOINT : argument.column);
  }

  private writeToken(token: Token, index: number): void {
    const { kind, text } = token;
    const { column } = this;
    if (kind === 'word' || kind === 'string') {
      if (this.isInStatement) this.argument ??= { column, shift: column - token.column };
      this.isInStatement = true;
    } else if (kind === ';' || kind === '{') {
      this.isInStatement = false;
      this.argument = undefined;
    }
    if (kind === '{') {
      if (this.indent > 0) this.inlineEnd = this.endOfInlineBlock(index);
      this.indent += INDENT;
    }
    if (kind === 'comment') this.write(moveComment(token, column));
    else this.write(kind === 'string' ? moveString(token, column, this.page) : text);
  }

  /** A block that was written on one line stays so if it has at most one plain statement, as in `enum up { value 1; }`. */
  private endOfInlineBlock(open: number): number {
    let kinds = '';
    for (const [index, { kind, breaks, text }] of this.tokens.slice(open + 1, open + 5).entries()) {
      if (breaks > 0 || text.includes('\n')) break;
      if (kind === '}') return /^(word(word|string)?;)?$/.test(kinds) ? open + 1 + index : -1;
      kinds += kind;
    }
    return -1;
  }
}

/** Lays out a text that the scanner has passed, and whose lines end in line feeds. */
export function layOut(text: string): string {
  return new Layout(text).text();
}
