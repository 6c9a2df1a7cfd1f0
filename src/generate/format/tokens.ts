/** A piece of YANG text (RFC 7950 6.1), with the layout that it had. */
export interface Token {
  readonly kind: 'word' | 'string' | 'comment' | '+' | ';' | '{' | '}';
  readonly text: string;
  readonly offset: number;
  /** How many line breaks lie between it and the token before. */
  readonly breaks: number;
  /** The width of its line up to it. */
  readonly column: number;
}

/** RFC 7950 6.1.3: a tab counts as eight spaces, wherever it stands. */
const TAB_WIDTH = 8;
const BLANKS = /[ \t\r\n]*/y;
const WORD_END = /[ \t\r\n;{}]|\/[/*]|$/g;
const QUOTE_OR_ESCAPE = /"|\\./gs;

export function widthOf(text: string): number {
  return text.length + (text.split('\t').length - 1) * (TAB_WIDTH - 1);
}

/** The column that is reached by writing a text from `column` on. */
export function columnAfter(text: string, column: number): number {
  const lineStart = text.lastIndexOf('\n') + 1;
  return (lineStart > 0 ? 0 : column) + widthOf(text.slice(lineStart));
}

function matchFrom(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

function endOfDoubleQuoted(text: string, start: number): number {
  let mark = matchFrom(QUOTE_OR_ESCAPE, text, start + 1);
  while (mark && mark[0] !== '"') mark = QUOTE_OR_ESCAPE.exec(text);
  return mark ? mark.index + 1 : text.length;
}

function readToken(text: string, start: number, followsString: boolean): [kind: Token['kind'], end: number] {
  const first = text[start];
  if (first === ';' || first === '{' || first === '}' || (first === '+' && followsString)) return [first, start + 1];
  if (first === '"') return ['string', endOfDoubleQuoted(text, start)];
  if (first === "'") return ['string', text.indexOf("'", start + 1) + 1];
  if (text.startsWith('/*', start)) return ['comment', text.indexOf('*/', start + 2) + 2];
  if (!text.startsWith('//', start)) return ['word', matchFrom(WORD_END, text, start)?.index ?? text.length];
  const lineEnd = text.indexOf('\n', start);
  return ['comment', lineEnd < 0 ? text.length : lineEnd];
}

/** Splits a text that the scanner has passed, and whose lines end in line feeds. Unlike the scanner, it keeps comments. */
export function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  let followsString = false;
  for (let offset = 0, column = 0; ; ) {
    const gap = matchFrom(BLANKS, text, offset)?.[0] ?? '';
    offset += gap.length;
    if (offset >= text.length) return tokens;
    column = columnAfter(gap, column);
    const [kind, end] = readToken(text, offset, followsString);
    const written = text.slice(offset, end);
    tokens.push({ kind, text: written, offset, breaks: gap.split('\n').length - 1, column });
    if (kind !== 'comment') followsString = kind === 'string';
    column = columnAfter(written, column);
    offset = end;
  }
}
