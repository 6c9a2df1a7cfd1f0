import { combine, type Fault, type Position, schemaError } from '../base/error';
import { quote } from '../base/wording';
import { argumentOf, type Statement } from './statement';

/** How deep statements may nest, which lets every later pass recurse over them. */
export const MAX_NESTING = 200;

export interface ScanOptions {
  readonly file?: string | undefined;
  readonly strict?: boolean | undefined;
}

const [TAB, NEWLINE, RETURN, SPACE, DOUBLE_QUOTE, SINGLE_QUOTE] = [9, 10, 13, 32, 34, 39];
const [STAR, PLUS, SLASH, SEMICOLON, BACKSLASH, OPEN, CLOSE] = [42, 43, 47, 59, 92, 123, 125];
const TAB_WIDTH = 8;
const MAX_SLIPS = 100;
const NO_CHILDREN: readonly Statement[] = Object.freeze([]);
const KEYWORD = /^(?:[A-Za-z_][\w.-]*:)?[A-Za-z_][\w.-]*$/;
const UNQUOTED = /[^ \t\n\r;{}]*/y;
const NEEDS_QUOTES = /["']|\*\//;
const BLANKS = /[ \t\r\n]*/y;
const NOT_ASCII_TEXT = /[^\t\n\r -~]/;
const ILLEGAL_CHARACTER = /(?![\x7f-\x9f])[^\t\n\r\P{Cc}]|[\p{Cs}\p{Noncharacter_Code_Point}]/u;
const ESCAPES = new Map(Object.entries({ n: '\n', t: '\t', '"': '"', '\\': '\\' }));

type Unfinished = Omit<Statement, 'children'> & { children: readonly Statement[] };

const slipsByTop = new WeakMap<Statement, readonly Fault[]>();
const marginPatterns: RegExp[] = [];

/** RFC 7950 6.1.3: drops blanks before each line break, and after it up to the column of the opening quote. */
function trimLines(raw: string, margin: number): string {
  if (!raw.includes('\t') && !raw.includes(' \n') && margin < 256) {
    marginPatterns[margin] ??= new RegExp(`\n {1,${margin}}`, 'g');
    return raw.replace(marginPatterns[margin], '\n');
  }
  const trim = (line: string, index: number, lines: string[]): string => {
    let [start, end, width] = [0, line.length, 0];
    const isBlank = (at: number): boolean => line[at] === ' ' || line[at] === '\t';
    if (index < lines.length - 1) while (isBlank(end - 1)) end--;
    while (index > 0 && width < margin && start < end && isBlank(start)) width += line[start++] === ' ' ? 1 : TAB_WIDTH;
    return ' '.repeat(Math.max(0, width - margin)) + line.slice(start, end);
  };
  return raw.split('\n').map(trim).join('\n');
}

class Scanner {
  readonly slips: Fault[] = [];
  /** What only YANG 1.1 forbids. The version may be stated after the fault. */
  readonly slipsIn11: Fault[] = [];
  private index = 0;
  private line = 1;
  private lineStart = 0;
  private lineEnd: number;
  private readonly keywords = new Map<string, string>();

  constructor(
    private readonly text: string,
    private readonly file: string | undefined,
  ) {
    this.lineEnd = text.indexOf('\n');
  }

  scanTop(): Statement {
    // Each open statement is followed by its children so far, which are cut off in an array of exact size at its end.
    const pending: Unfinished[] = [];
    const starts: number[] = [];
    do {
      const next = this.skipSpace();
      if (starts.length > 0 && (next === CLOSE || Number.isNaN(next))) {
        const start = starts.pop()!;
        const parent = pending[start - 1]!;
        if (next !== CLOSE) this.fail(`The block of ${quote(parent.keyword)} has no closing "}".`, parent);
        parent.children = pending.splice(start);
        this.index++;
        continue;
      }
      const statement = this.readStatement();
      pending.push(statement);
      if (this.text.charCodeAt(this.index - 1) === OPEN && starts.push(pending.length) > MAX_NESTING) {
        this.fail(`Statements nest more than ${MAX_NESTING} deep.`, statement);
      }
    } while (starts.length > 0);
    if (!Number.isNaN(this.skipSpace())) this.expected('the end of the text after the top statement');
    return pending[0]!;
  }

  /** Positions must be asked for in ascending order. */
  positionOf(index: number): Position {
    const column = this.columnOf(index);
    return { file: this.file, line: this.line, column };
  }

  private columnOf(index: number): number {
    while (this.lineEnd >= 0 && this.lineEnd < index) {
      this.line++;
      this.lineStart = this.lineEnd + 1;
      this.lineEnd = this.text.indexOf('\n', this.lineStart);
    }
    return index - this.lineStart + 1;
  }

  private fail(message: string, at: Position = this.positionOf(this.index)): never {
    throw schemaError({ code: 'syntax', message, at });
  }

  private expected(what: string): never {
    const found = /^\S*/.exec(this.text.slice(this.index, this.index + 40))![0] || this.text[this.index];
    this.fail(`Invalid YANG syntax: found ${found ? quote(found) : 'the end of the text'}. Expected ${what}.`);
  }

  private slip(list: Fault[], index: number, message: string): void {
    if (list.length < MAX_SLIPS) list.push({ code: 'syntax', message, at: this.positionOf(index) });
  }

  /** Skips blanks and comments, and gives the next character's code, which is `NaN` at the end. */
  private skipSpace(): number {
    const { text } = this;
    for (;;) {
      let code = text.charCodeAt(this.index);
      if (code === SPACE && text.charCodeAt(this.index + 1) > SPACE) code = text.charCodeAt(++this.index);
      else if (code === SPACE || code === NEWLINE || code === TAB || code === RETURN) {
        BLANKS.lastIndex = this.index;
        BLANKS.test(text);
        this.index = BLANKS.lastIndex;
        code = text.charCodeAt(this.index);
      }
      if (code !== SLASH) return code;
      const second = text.charCodeAt(this.index + 1);
      if (second !== SLASH && second !== STAR) return code;
      const closer = second === STAR ? '*/' : '\n';
      const end = text.indexOf(closer, this.index + 2);
      if (end < 0 && second === STAR) this.fail('The comment has no closing "*/".');
      this.index = end < 0 ? text.length : end + closer.length;
    }
  }

  private peekWord(): string {
    UNQUOTED.lastIndex = this.index;
    UNQUOTED.test(this.text);
    const word = this.text.slice(this.index, UNQUOTED.lastIndex);
    const comment = word.includes('/') ? word.search(/\/[/*]/) : -1;
    return comment < 0 ? word : word.slice(0, comment);
  }

  private readStatement(): Statement {
    const column = this.columnOf(this.index);
    const { file, line } = this;
    const word = this.peekWord();
    let keyword = this.keywords.get(word);
    if (keyword === undefined) {
      if (!KEYWORD.test(word)) this.expected('a keyword');
      keyword = word;
      this.keywords.set(word, word);
    }
    this.index += word.length;
    let next = this.skipSpace();
    let argument: string | undefined;
    if (next !== SEMICOLON && next !== OPEN) {
      argument = next === DOUBLE_QUOTE || next === SINGLE_QUOTE ? this.readJoined() : this.readUnquoted();
      next = this.skipSpace();
      if (next !== SEMICOLON && next !== OPEN) this.expected(`";" or "{" to end the ${quote(keyword)} statement`);
    }
    this.index++;
    return { keyword, argument, children: NO_CHILDREN, file, line, column };
  }

  private readUnquoted(): string {
    const word = this.peekWord();
    if (NEEDS_QUOTES.test(word)) {
      const list = word.includes('*/') ? this.slips : this.slipsIn11;
      this.slip(list, this.index, `${quote(word)} holds a quote or "*/", so it must be quoted.`);
    }
    this.index += word.length;
    return word;
  }

  private readJoined(): string {
    let joined = this.readQuoted();
    while (this.skipSpace() === PLUS) {
      this.index++;
      const next = this.skipSpace();
      if (next !== DOUBLE_QUOTE && next !== SINGLE_QUOTE) this.expected('a quoted string after "+"');
      joined += this.readQuoted();
    }
    return joined;
  }

  private readQuoted(): string {
    const { text, index: start } = this;
    const mark = text[start]!;
    let end = text.indexOf(mark, start + 1);
    while (mark === '"' && end > 0 && this.isEscaped(end)) end = text.indexOf(mark, end + 1);
    if (end < 0) this.fail('The string has no closing quote.');
    this.index = end + 1;
    const raw = text.slice(start + 1, end);
    if (mark === "'") return raw;
    const trimmed = raw.includes('\n') ? trimLines(raw, this.marginAt(start)) : raw;
    if (!raw.includes('\\')) return trimmed;
    return trimmed.replace(/\\(.)/gs, (whole, letter: string) => {
      const meant = ESCAPES.get(letter);
      if (!meant)
        this.slip(this.slipsIn11, start, `Found the escape ${whole}. YANG 1.1 allows \\n, \\t, \\" and \\\\.`);
      return meant ?? whole;
    });
  }

  private isEscaped(index: number): boolean {
    let first = index;
    while (this.text.charCodeAt(first - 1) === BACKSLASH) first--;
    return (index - first) % 2 === 1;
  }

  private marginAt(index: number): number {
    const column = this.columnOf(index);
    const before = this.text.slice(this.lineStart, index);
    return before.includes('\t') ? column + (before.split('\t').length - 1) * (TAB_WIDTH - 1) : column;
  }
}

/** Reads the one top statement of a YANG text (RFC 7950 6). */
export function scan(text: string, { file, strict }: ScanOptions = {}): Statement {
  const plain = (text.startsWith('\uFEFF') ? text.slice(1) : text).replaceAll('\r\n', '\n');
  const scanner = new Scanner(plain, file);
  const top = scanner.scanTop();
  const slips = argumentOf(top, 'yang-version') === '1.1' ? [...scanner.slips, ...scanner.slipsIn11] : scanner.slips;
  const illegal = NOT_ASCII_TEXT.test(plain) && ILLEGAL_CHARACTER.exec(plain);
  if (illegal) {
    const code = illegal[0].codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
    const at = new Scanner(plain, file).positionOf(illegal.index);
    slips.push({ code: 'syntax', message: `The character U+${code} is not allowed in YANG text.`, at });
  }
  if (strict && slips.length > 0) throw combine(slips.map(schemaError));
  if (slips.length > 0) slipsByTop.set(top, slips);
  return top;
}

/** What the strict dialect would have refused in the text that `top` was scanned from. */
export function lexicalSlips(top: Statement): readonly Fault[] {
  return slipsByTop.get(top) ?? [];
}
