// Reads any text as YANG. The library's scanner stops at the first syntax error, and an editor's text mostly has one.
import { DEFAULT_LIMITS, grammar, quote } from '#engine';
import type { Document } from '../../document';
import { Cursor, isKeyword, type SyntaxFault } from './cursor';
import { type Span, Written } from './written';

export interface Parsed {
  /** The module or submodule, or else the first statement. */
  readonly top: Written | undefined;
  readonly faults: readonly SyntaxFault[];
  readonly comments: readonly Span[];
}

interface Block {
  readonly statement: Written;
  /** That of the line on which it starts. */
  readonly indent: number;
  /** Whether its "{" is missing, and was reported. */
  readonly isAssumed: boolean;
}

/** What an earlier pass found out about the braces of a text. The layout and the grammar then tell where to mend them. */
interface Repair {
  /** How many "}" it lacks, or has too many if negative. */
  readonly unclosed: number;
  /** None is missing before this offset. */
  readonly from: number;
}

/** Each guess may search the rest of the text, and one with this many faults is hardly YANG. */
const MOST_MISHAPS = 500;
const KEYWORD = /^[A-Za-z_][\w.-]*(?::[A-Za-z_][\w.-]*)?$/;

const isQuote = (character: string | undefined): boolean => character === '"' || character === "'";
const endingOf = ({ keyword }: Written): string => `";" or "{" to end the ${quote(keyword)} statement`;

function isMisplaced(keyword: string, holder: Written): boolean {
  const counts = grammar.get(holder.keyword)?.substatements['1.1'];
  if (!counts || !grammar.has(keyword)) return false;
  const count = counts.get(keyword);
  return !count || ('1?'.includes(count) && holder.child(keyword) !== undefined);
}

const isModule = ({ keyword }: Written): boolean => keyword === 'module' || keyword === 'submodule';

class Parser {
  /** How many more blocks were opened than closed. */
  unclosed = 0;
  private readonly cursor: Cursor;
  private readonly blocks: Block[] = [];
  private top: Written | undefined = undefined;
  private indent = 0;
  /** Whether a statement was found after the module. */
  private hasSurplus = false;

  private toMend: number;

  /** @param repair Without one, the text is read as the scanner reads it. */
  constructor(
    private readonly document: Document,
    private readonly repair?: Repair,
  ) {
    this.cursor = new Cursor(document.text, repair !== undefined);
    this.toMend = repair?.unclosed ?? 0;
  }

  parse(): Parsed {
    const { cursor, blocks } = this;
    for (let next = cursor.peek(); next !== undefined; next = cursor.peek()) {
      const isTooDeep = blocks.length > DEFAULT_LIMITS.statementDepth;
      if (isTooDeep) cursor.fault(this.here(), `Statements nest more than ${DEFAULT_LIMITS.statementDepth} deep.`);
      if (isTooDeep || cursor.mishaps > MOST_MISHAPS)
        return { top: this.top, faults: cursor.faults, comments: cursor.comments };
      if (next === '}') this.readCloser();
      else this.readStatement();
    }
    while (blocks.length > 0) this.closeUnclosed(cursor.offset);
    return { top: this.top, faults: cursor.faults, comments: cursor.comments };
  }

  private here(): Span {
    const { cursor } = this;
    return { start: cursor.offset, end: cursor.offset + Math.max(cursor.wordAt(cursor.offset).length, 1) };
  }

  private expected(what: string): void {
    const { start, end } = this.here();
    this.cursor.fault({ start, end }, `Found ${quote(this.cursor.text.slice(start, end))}. Expected ${what}.`);
  }

  private closeUnclosed(end: number): void {
    const { statement, isAssumed } = this.blocks.pop() as Block;
    statement.end = end;
    this.toMend--;
    const message = `The block of ${quote(statement.keyword)} has no closing "}".`;
    if (!isAssumed) this.cursor.faults.push({ start: statement.start, end: statement.headEnd, message });
  }

  /** While a "}" is still to be found missing, closes the inner blocks that have ended by a test. */
  private closeWhile(hasEnded: (block: Block) => boolean): void {
    const { blocks, cursor } = this;
    if (cursor.offset < (this.repair?.from ?? 0)) return;
    while (this.toMend > 0 && blocks.length > 1 && hasEnded(blocks.at(-1) as Block))
      this.closeUnclosed(cursor.offset - 1);
  }

  private readCloser(): void {
    const { cursor, blocks } = this;
    const indent = cursor.indentAt(cursor.offset);
    this.unclosed--;
    this.closeWhile((block) => indent !== undefined && indent < block.indent && indent <= (blocks.at(-2)?.indent ?? 0));
    const block = blocks.at(-1);
    const isStray = this.toMend < 0 && (blocks.length === 1 || (indent ?? -1) > (block?.indent ?? 0));
    if (block && !isStray) {
      block.statement.end = cursor.offset + 1;
      blocks.pop();
    } else {
      cursor.fault(this.here(), 'Found a "}" that closes no block.');
      this.toMend++;
    }
    cursor.offset++;
  }

  private readStatement(): void {
    const { cursor, blocks } = this;
    const start = cursor.offset;
    const keyword = cursor.wordAt(start);
    const indent = cursor.indentAt(start);
    this.indent = indent ?? this.indent;
    this.closeWhile(({ statement, indent: own }) => {
      if (isMisplaced(keyword, statement)) return (indent ?? 0) <= own;
      // A text that is not indented says nothing by its layout.
      const first = statement.children[0];
      const isIndented = first ? (cursor.indentAt(first.start) ?? Infinity) > own : own > 0;
      return indent !== undefined && indent <= own && isIndented;
    });
    const parent = blocks.at(-1)?.statement;
    const statement = new Written(this.document, keyword, start, parent);
    if (KEYWORD.test(keyword)) {
      parent?.children.push(statement);
      if (!parent) this.takeAsTop(statement);
      cursor.offset = statement.headEnd;
      this.readArgument(statement);
    } else {
      this.expected('a keyword');
      statement.isDoubtful = true;
      // An extension's keyword is completed when only its prefix is there.
      if (keyword.endsWith(':')) parent?.children.push(statement);
      cursor.skipRest();
    }
    this.readEnd(statement);
  }

  private takeAsTop(statement: Written): void {
    const { top, cursor } = this;
    if (top && isModule(top)) {
      if (!this.hasSurplus) this.expected('the end of the text after the module');
      this.hasSurplus = true;
    } else if (!top || isModule(statement)) {
      if (top) cursor.fault(top.keywordSpan, `Found ${quote(top.keyword)}. Expected "module" or "submodule".`);
      this.top = statement;
    }
  }

  private readArgument(statement: Written): void {
    const { cursor } = this;
    const next = cursor.peek();
    const start = cursor.offset;
    const word = cursor.wordAt(start);
    const end = start + word.length;
    if (
      isQuote(next) ||
      (isQuote(word.at(-1)) && cursor.characterAfter(end) === '+') ||
      (/["']\+$/.test(word) && this.repair)
    ) {
      this.readStrings(statement);
      return;
    }
    const startsNext =
      cursor.indentAt(start) !== undefined && isKeyword(word) && !';{/'.includes(cursor.characterAfter(end) ?? ';');
    if (word === '' || startsNext) return;
    statement.pieces = [{ start, end }];
    statement.headEnd = cursor.offset = end;
  }

  private readStrings(statement: Written): void {
    const { cursor } = this;
    const pieces: Span[] = [];
    statement.pieces = pieces;
    for (;;) {
      const quoted = isQuote(cursor.peek()) ? cursor.readString(this.indent) : undefined;
      const piece = quoted ?? cursor.readUnopened();
      statement.isDoubtful ||= !quoted?.isClosed;
      if (!piece) break;
      pieces.push(piece);
      statement.headEnd = cursor.offset;
      if (cursor.peek() !== '+') return;
      cursor.offset++;
    }
    cursor.fault({ start: statement.headEnd - 1, end: statement.headEnd }, 'Expected a quoted string after "+".');
  }

  /** Whether what follows an argument on its line is no statement. Prose without quotes may have any word in it. */
  private isRubbishNext({ keyword, headEnd }: Written): boolean {
    const { cursor } = this;
    if (';{}'.includes(cursor.peek() ?? ';') || cursor.indentAt(cursor.offset) !== undefined) return false;
    const isProse = grammar.get(keyword)?.yinElement && !isQuote(cursor.text[headEnd - 1]);
    return isProse || !isKeyword(cursor.wordAt(cursor.offset));
  }

  private readEnd(statement: Written): void {
    const { cursor } = this;
    if (this.isRubbishNext(statement)) {
      if (!statement.isDoubtful) this.expected(endingOf(statement));
      statement.isDoubtful = true;
      cursor.skipRest();
    }
    const next = cursor.peek();
    if (next === ';') statement.end = ++cursor.offset;
    else if (next === '{') this.open(statement, ++cursor.offset, false);
    else this.assumeEnd(statement);
  }

  /** Goes on as though the ";" or the "{" were there. */
  private assumeEnd(statement: Written): void {
    const { cursor } = this;
    const { headEnd, pieces } = statement;
    const last = pieces.length > 0 ? { start: headEnd - 1, end: headEnd } : statement.keywordSpan;
    if (!statement.isDoubtful) cursor.fault(last, `Expected ${endingOf(statement)}.`);
    statement.isDoubtful ||= pieces.length === 0;
    statement.end = headEnd;
    const next = cursor.wordAt(cursor.offset);
    if (!isKeyword(next) || isMisplaced(next, statement)) return;
    const isIndented = (cursor.indentAt(cursor.offset) ?? 0) > this.indent;
    if (!isIndented && this.toMend >= 0) return;
    if (!isIndented) this.toMend++;
    this.open(statement, headEnd, true);
  }

  private open(statement: Written, blockStart: number, isAssumed: boolean): void {
    statement.blockStart = blockStart;
    statement.end = this.cursor.text.length;
    this.blocks.push({ statement, indent: this.indent, isAssumed });
    this.unclosed++;
  }
}

/** Never throws. A valid text gives the statements that the scanner gives, and no fault. */
export function parse(document: Document): Parsed {
  const plain = new Parser(document).parse();
  if (plain.faults.length === 0) return plain;
  const counter = new Parser(document, { unclosed: 0, from: 0 });
  const parsed = counter.parse();
  // The first top-level statement that lacks a "}" takes in all that follow it, and so comes last.
  const from = parsed.top?.children.at(-1)?.start ?? 0;
  return counter.unclosed === 0 ? parsed : new Parser(document, { unclosed: counter.unclosed, from }).parse();
}
