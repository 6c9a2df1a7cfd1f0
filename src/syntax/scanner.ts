import { Char } from '../base/characters';
import { combine, type Fault, type Position, schemaError } from '../base/error';
import type { Limits } from '../base/limits';
import { checkInputNodes, DEFAULT_LIMITS, toRaise } from '../base/limits';
import { IS_REFERENCE } from '../base/names';
import { lookalikeHint, readText } from '../base/text';
import { quote } from '../base/wording';
import { type BlockContent, Folder } from './folded';
import { grammar } from './grammar';
import { warnAbout } from './module-text';
import { Page, Scanned } from './scanned';
import { argumentOf, type Statement } from './statement';

export function nestedTooDeep(limits: Limits): string {
  return `Statements nest more than ${limits.statementDepth} deep. ${toRaise('statementDepth')}`;
}

export interface ScanOptions {
  readonly file?: string | undefined;
  readonly strict?: boolean | undefined;
  readonly limits?: Limits;
  /** Whether to scan blocks only when they are needed. A fault in one then shows only in `foldedContentOf`. */
  readonly folds?: boolean | undefined;
}

const END = -1;
const MOST_NOTED = 100;
const UNQUOTED = /[^ \t\n\r;{}]*/y;
const NEEDS_QUOTES = /["']|\*\//;
const BLANKS = /[ \t\r\n]*/y;
const ASCII_TEXT = /[\t\n\r -~]*/y;
/** The usual forms of a statement's parts, each of which is read in one step. */
const PLAIN_KEYWORD = /[a-z-]+(?=[ \n])/y;
const PLAIN_WORD = /[\w.:-]+(?= ?[;{])/y;
const PLAIN_STRING = /"[^"\\\n]*"(?= ?[;{])/y;
const PLAIN_LINES = /"[^"\\]*"(?=;)/y;
const HEAD_KEYWORD =
  /^(?:yang-version|namespace|prefix|belongs-to|import|include|organization|contact|description|reference|revision)$|:/;
const REVISION = /revision[\s;{/]/g;
const ILLEGAL_CHARACTER = /(?![\x7f-\x9f])[^\t\n\r\P{Cc}]|[\p{Cs}\p{Noncharacter_Code_Point}]/u;
const ESCAPES = new Map(Object.entries({ n: '\n', t: '\t', '"': '"', '\\': '\\' }));

/**
 * A hash of a keyword's length and its first and last characters. It tells nearly all keywords apart without making a
 * string.
 */
function outline(text: string, start: number, end: number): number {
  return ((end - start) << 16) | (text.charCodeAt(start) << 8) | text.charCodeAt(end - 1);
}

/** The grammar's own strings, which take no memory and compare with a literal by identity. */
const CORE_KEYWORDS = new Map([...grammar.keys()].map((keyword) => [outline(keyword, 0, keyword.length), keyword]));

const strictFaultsByTop = new WeakMap<Statement, readonly Fault[]>();

/** Where the match of a sticky or global pattern from `start` ends, or 0 if there is none. */
function endOf(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : 0;
}

class Scanner {
  readonly strictFaults: Fault[] = [];
  /** What only YANG 1.1 forbids. The version may be stated after the fault. */
  readonly strictFaultsIn11: Fault[] = [];
  readonly warnings: Fault[] = [];
  private index = 0;
  private readonly text: string;

  constructor(
    private readonly page: Page,
    private readonly limits: Limits,
    private readonly folder?: Folder,
  ) {
    this.text = page.text;
  }

  /** The substatements of a block that was folded. */
  scanBlock(head: Scanned, start: number, end: number): readonly Statement[] {
    this.index = start;
    this.scanStatements([head], [1], false);
    if (this.index !== end) this.fail(`The braces in the block of ${quote(head.keyword)} do not match.`, head);
    return head.children;
  }

  /** @param onlyHead Whether to stop at the body of a module, if no `revision` can follow. */
  scanTop(onlyHead: boolean): Statement {
    const pending: Statement[] = [];
    const isWhole = this.scanStatements(pending, [], onlyHead);
    if (isWhole && this.skipSpace() !== END) this.expected('the end of the text after the top statement');
    return pending[0]!;
  }

  /**
   * Reads on until no block is open, and tells whether it got that far.
   * @param pending Each open statement, followed by its children so far. They are cut off in an array at its end.
   * @param starts For each open statement, where its children start in `pending`.
   */
  private scanStatements(pending: Statement[], starts: number[], onlyHead: boolean): boolean {
    const { limits, folder } = this;
    let count = pending.length;
    do {
      const next = this.skipSpace();
      if (starts.length > 0 && (next === Char.CloseBrace || next === END)) {
        const start = starts.pop()!;
        const parent = pending[start - 1] as Scanned;
        if (next !== Char.CloseBrace) this.fail(`The block of ${quote(parent.keyword)} has no closing "}".`, parent);
        parent.children = pending.slice(start, count);
        count = start;
        this.index++;
        continue;
      }
      const statement = this.readStatement();
      if (onlyHead && starts.length === 1 && !HEAD_KEYWORD.test(statement.keyword)) {
        (pending[0] as Scanned).children = pending.slice(1, count);
        if (endOf(REVISION, this.text, this.index) === 0) return false;
        onlyHead = false;
      }
      pending[count++] = statement;
      if (this.text.charCodeAt(this.index - 1) !== Char.OpenBrace) continue;
      const folded = starts.length > 0 ? folder?.fold(statement, this.index, starts.length) : undefined;
      if (folded) {
        pending[count - 1] = folded;
        this.index = folder!.end;
      } else if (starts.push(count) > limits.statementDepth) this.fail(nestedTooDeep(limits), statement);
    } while (starts.length > 0);
    return true;
  }

  private fail(message: string, at: Position = this.page.position(this.index)): never {
    throw schemaError({ code: 'syntax', message, at });
  }

  private expected(what: string): never {
    const found = /^\S*/.exec(this.text.slice(this.index, this.index + 40))![0] || this.text[this.index];
    if (this.text.trim() === '') this.fail('Invalid YANG syntax: the text is empty. Expected a statement.');
    const line = this.text
      .slice(Math.max(0, this.index - 200), this.index + 1)
      .split('\n')
      .at(-1)!;
    const hint = lookalikeHint(
      line.replace(/"[^"]*"|'[^']*'/g, '') + this.text.slice(this.index, this.index + 40).split(/[ \n"']/)[0],
    );
    const message = `Invalid YANG syntax: found ${found ? quote(found) : 'the end of the text'}. Expected ${what}.`;
    throw schemaError({ code: 'syntax', message, hint, at: this.page.position(this.index) });
  }

  private note(list: Fault[], index: number, message: string): void {
    if (list.length < MOST_NOTED) list.push({ code: 'syntax', message, at: this.page.position(index) });
  }

  /** Skips blanks and comments, and gives the next character's code, or `END`. */
  private skipSpace(): number {
    const { text } = this;
    for (;;) {
      if (this.index >= text.length) return END;
      const code = text.charCodeAt(this.index);
      if (code === Char.Space || code === Char.LineFeed || code === Char.Tab || code === Char.Return) {
        const isAlone = code === Char.Space && text.charCodeAt(this.index + 1) > Char.Space;
        this.index = isAlone ? this.index + 1 : endOf(BLANKS, text, this.index);
        continue;
      }
      if (code !== Char.Slash) return code;
      const second = text.charCodeAt(this.index + 1);
      if (second !== Char.Slash && second !== Char.Star) return code;
      const closer = second === Char.Star ? '*/' : '\n';
      const end = text.indexOf(closer, this.index + 2);
      if (end < 0 && second === Char.Star) this.fail('The comment has no closing "*/".');
      this.index = end < 0 ? text.length : end + closer.length;
    }
  }

  private peekWord(): string {
    const word = this.text.slice(this.index, endOf(UNQUOTED, this.text, this.index));
    const comment = word.includes('/') ? word.search(/\/[/*]/) : -1;
    return comment < 0 ? word : word.slice(0, comment);
  }

  private readKeyword(): string {
    const { text, index } = this;
    const end = endOf(PLAIN_KEYWORD, text, index);
    let keyword = end > 0 ? CORE_KEYWORDS.get(outline(text, index, end)) : undefined;
    if (keyword?.length !== end - index || !text.startsWith(keyword, index)) {
      keyword = this.peekWord();
      if (!IS_REFERENCE.test(keyword)) this.expected('a keyword');
    }
    this.index += keyword.length;
    return keyword;
  }

  private readStatement(): Scanned {
    const { text, page, index: offset } = this;
    const keyword = this.readKeyword();
    let next = this.skipSpace();
    let argument: string | undefined;
    if (next !== Char.Semicolon && next !== Char.OpenBrace) {
      const start = this.index;
      // Descriptions are most of a module's text and are seldom read, so they are only decoded on demand.
      const end = keyword === 'description' || keyword === 'reference' ? endOf(PLAIN_LINES, text, start) : 0;
      if (end > 0) {
        this.index = end + 1;
        return new Scanned(keyword, start, page, offset);
      }
      argument = this.readArgument(next);
      next = this.skipSpace();
      if (next !== Char.Semicolon && next !== Char.OpenBrace)
        this.expected(`";" or "{" to end the ${quote(keyword)} statement`);
    }
    this.index++;
    return new Scanned(keyword, argument, page, offset);
  }

  private readArgument(first: number): string {
    const { text, index: start } = this;
    const end = endOf(first === Char.Quote ? PLAIN_STRING : PLAIN_WORD, text, start);
    if (end === 0) return first === Char.Quote || first === Char.Apostrophe ? this.readJoined() : this.readUnquoted();
    this.index = end;
    return first === Char.Quote ? text.slice(start + 1, end - 1) : text.slice(start, end);
  }

  private readUnquoted(): string {
    const word = this.peekWord();
    if (/^[\u2018-\u201f]/.test(word))
      this.note(this.warnings, this.index, `The quotes of ${quote(word)} are part of the value.`);
    if (NEEDS_QUOTES.test(word)) {
      const list = word.includes('*/') ? this.strictFaults : this.strictFaultsIn11;
      this.note(list, this.index, `${quote(word)} holds a quote or "*/", so it must be quoted.`);
    }
    this.index += word.length;
    return word;
  }

  private readJoined(): string {
    let joined = this.readQuoted();
    while (this.skipSpace() === Char.Plus) {
      this.index++;
      const next = this.skipSpace();
      if (next !== Char.Quote && next !== Char.Apostrophe) this.expected('a quoted string after "+"');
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
    if (mark === "'") return text.slice(start + 1, end);
    const trimmed = this.page.quoted(start, end);
    return trimmed.includes('\\') ? this.unescape(trimmed, start) : trimmed;
  }

  private unescape(raw: string, start: number): string {
    return raw.replace(/\\(.)/gs, (whole, letter: string) => {
      const meant = ESCAPES.get(letter);
      if (!meant)
        this.note(this.strictFaultsIn11, start, `Found the escape ${whole}. YANG 1.1 allows \\n, \\t, \\" and \\\\.`);
      return meant ?? whole;
    });
  }

  private isEscaped(index: number): boolean {
    let first = index;
    while (this.text.charCodeAt(first - 1) === Char.Backslash) first--;
    return (index - first) % 2 === 1;
  }
}

function pageOf(text: string, limits: Limits, file: string | undefined): Page {
  checkInputNodes(text, 'statements', [';', '{'], limits, file);
  return new Page(readText(text).replaceAll('\r\n', '\n'), file);
}

/** The top statement with enough of its substatements to tell its revisions. The rest of the text goes unchecked. */
export function scanHead(text: string, limits: Limits): Statement {
  return new Scanner(pageOf(text, limits, undefined), limits).scanTop(true);
}

/** Reads the one top statement of a YANG text (RFC 7950 6). */
export function scan(text: string, { file, strict, folds, limits = DEFAULT_LIMITS }: ScanOptions = {}): Statement {
  const page = pageOf(text, limits, file);
  const plain = page.text;
  const strictFaultsIn = ({ strictFaults, strictFaultsIn11 }: Scanner): Fault[] =>
    strictFaultsIn11.length > 0 && argumentOf(top, 'yang-version') === '1.1'
      ? [...strictFaults, ...strictFaultsIn11]
      : strictFaults;
  const scanBlock = (head: Scanned, start: number, end: number): BlockContent => {
    const inner = new Scanner(page, limits, folder);
    return { children: inner.scanBlock(head, start, end), slips: strictFaultsIn(inner).concat(inner.warnings) };
  };
  const folder: Folder | undefined = folds ? new Folder(plain, limits, scanBlock) : undefined;
  const scanner = new Scanner(page, limits, folder);
  const top = scanner.scanTop(false);
  const strictFaults = strictFaultsIn(scanner);
  if (!folds) strictFaults.push(...characterFaultsOf(top));
  if (strict && strictFaults.length > 0) throw combine(strictFaults.map(schemaError));
  warnAbout(top, scanner.warnings);
  if (strictFaults.length > 0) strictFaultsByTop.set(top, strictFaults);
  return top;
}

/** The first character that YANG does not allow in the text of `top`. Where blocks are folded, `scan` leaves this out. */
export function characterFaultsOf(top: Statement): Fault[] {
  if (!(top instanceof Scanned)) return [];
  const { page } = top;
  const illegal = endOf(ASCII_TEXT, page.text, 0) < page.text.length && ILLEGAL_CHARACTER.exec(page.text);
  if (!illegal) return [];
  const code = illegal[0].codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
  const message = `The character U+${code} is not allowed in YANG text.`;
  return [{ code: 'syntax', message, at: page.position(illegal.index) }];
}

/** What the strict dialect would have refused in the text that `top` was scanned from. */
export function strictFaultsOf(top: Statement): readonly Fault[] {
  return strictFaultsByTop.get(top) ?? [];
}
