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

const KEYWORD = /^[A-Za-z_][\w.-]*(?::[A-Za-z_][\w.-]*)?$/;

const mayHold = ({ keyword }: Written, child: string): boolean | undefined =>
  grammar.get(keyword)?.substatements['1.1'].has(child);
const isModule = ({ keyword }: Written): boolean => keyword === 'module' || keyword === 'submodule';

class Parser {
  /** How many more blocks were opened than closed. */
  unclosed = 0;
  private readonly cursor: Cursor;
  private readonly blocks: Block[] = [];
  private top: Written | undefined = undefined;
  private indent = 0;

  /** @param toMend How many "}" the text lacks, or has too many if negative. The layout tells where. */
  constructor(
    private readonly document: Document,
    private toMend: number,
  ) {
    this.cursor = new Cursor(document.text);
  }

  parse(): Parsed {
    const { cursor, blocks } = this;
    for (let next = cursor.peek(); next !== undefined; next = cursor.peek()) {
      if (blocks.length > DEFAULT_LIMITS.statementDepth) {
        cursor.fault(this.here(), `Statements nest more than ${DEFAULT_LIMITS.statementDepth} deep.`);
        return { top: this.top, faults: cursor.faults, comments: cursor.comments };
      }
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
      const isMisplaced = grammar.has(keyword) && mayHold(statement, keyword) === false;
      if (indent === undefined) return isMisplaced;
      const first = statement.children[0];
      return indent <= own && (isMisplaced || !first || (cursor.indentAt(first.start) ?? Infinity) > own);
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
    if (top && isModule(top)) this.expected('the end of the text after the module');
    else if (!top || isModule(statement)) {
      if (top) cursor.fault(top.keywordSpan, `Found ${quote(top.keyword)}. Expected "module" or "submodule".`);
      this.top = statement;
    }
  }

  private readArgument(statement: Written): void {
    const { cursor } = this;
    const next = cursor.peek();
    const start = cursor.offset;
    if (next === '"' || next === "'") {
      this.readStrings(statement);
      return;
    }
    const word = cursor.wordAt(start);
    const end = start + word.length;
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
      const piece = cursor.readString(this.indent);
      pieces.push(piece);
      statement.headEnd = cursor.offset;
      statement.isDoubtful ||= !piece.isClosed;
      if (cursor.peek() !== '+') return;
      const plus = { start: cursor.offset, end: ++cursor.offset };
      const next = cursor.peek();
      if (next === '"' || next === "'") continue;
      cursor.fault(plus, 'Expected a quoted string after "+".');
      statement.isDoubtful = true;
      return;
    }
  }

  private readEnd(statement: Written): void {
    const { cursor } = this;
    const { keyword, headEnd } = statement;
    const ending = `";" or "{" to end the ${quote(keyword)} statement`;
    let next = cursor.peek();
    const isOnSameLine = cursor.indentAt(cursor.offset) === undefined;
    if (
      next &&
      !';{}'.includes(next) &&
      isOnSameLine &&
      ((/^(description|reference)$/.test(keyword) && !/["']/.test(cursor.text[headEnd - 1] ?? '')) ||
        !isKeyword(cursor.wordAt(cursor.offset)))
    ) {
      if (!statement.isDoubtful) this.expected(ending);
      statement.isDoubtful = true;
      cursor.skipRest();
      next = cursor.peek();
    }
    statement.end = headEnd;
    if (next === ';') statement.end = ++cursor.offset;
    else if (next === '{') this.open(statement, ++cursor.offset, false);
    else {
      const hasBlock =
        (cursor.indentAt(cursor.offset) ?? 0) > this.indent && mayHold(statement, cursor.wordAt(cursor.offset));
      const last = statement.pieces.length > 0 ? { start: headEnd - 1, end: headEnd } : statement.keywordSpan;
      if (!statement.isDoubtful) cursor.fault(last, `Expected ${ending}.`);
      statement.isDoubtful ||= statement.pieces.length === 0;
      if (hasBlock) this.open(statement, headEnd, true);
    }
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
  const first = new Parser(document, 0);
  const parsed = first.parse();
  return first.unclosed === 0 ? parsed : new Parser(document, first.unclosed).parse();
}
