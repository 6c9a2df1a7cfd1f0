// A device's modules are tens of megabytes, of which one document needs little. So a block can be stepped over, and
// scanned only when its statements are asked for.
import { Char } from '../base/characters';
import { type Fault, YangError } from '../base/error';
import type { Limits } from '../base/limits';
import { NODE_KEYWORDS } from './grammar';
import type { Scanned } from './scanned';
import type { Statement } from './statement';

/** The statements whose content matters only where they are used. */
export const FOLDED_KEYWORDS: ReadonlySet<string> = new Set([
  ...NODE_KEYWORDS,
  'grouping',
  'typedef',
  'augment',
  'deviation',
]);

/**
 * Everything up to the next brace that is in no string or comment. A quote within a word opens no string, since
 * YANG 1.0 allows it there. The count is bounded because the engine keeps a record of each repetition.
 */
const TO_BRACE =
  /[^{}"'/]*(?:(?:(?<=[\s;{}+]|\*\/)(?:"[^"\\]*(?:\\[\s\S][^"\\]*){0,999}"|'[^']*')|\/\/[^\n]*|\/\*[\s\S]*?\*\/|\/(?!\*)|(?<![\s;{}+])["'])[^{}"'/]*){0,999}/y;
/** The end of a shorter block is found again faster than it is remembered. */
const LONG_BLOCK = 1000;

export interface BlockContent {
  readonly children: readonly Statement[];
  /** What the strict dialect refuses in it, although the meaning is clear. */
  readonly slips: readonly Fault[];
}

/** Scans the block that starts after a brace. */
export type BlockScanner = (head: Scanned, start: number, end: number) => BlockContent;

/** A statement whose block is scanned when it is first needed. */
class Folded implements Statement {
  readonly keyword: string;
  readonly argument: string | undefined;
  private scanned: BlockContent | YangError | undefined = undefined;

  constructor(
    private readonly head: Scanned,
    private readonly start: number,
    private readonly end: number,
    private readonly scanBlock: BlockScanner,
  ) {
    this.keyword = head.keyword;
    this.argument = head.argument;
  }

  get content(): BlockContent | YangError {
    try {
      this.scanned ??= this.scanBlock(this.head, this.start, this.end);
    } catch (error) {
      if (!(error instanceof YangError)) throw error;
      this.scanned = error;
    }
    return this.scanned;
  }

  get children(): readonly Statement[] {
    const content = this.scanned ?? this.content;
    return 'children' in content ? content.children : [];
  }

  get file(): string | undefined {
    return this.head.file;
  }

  get line(): number {
    return this.head.line;
  }

  get column(): number {
    return this.head.column;
  }
}

/** What a statement's block holds, or the fault of its syntax, if the block was stepped over at first. */
export function foldedContentOf(statement: Statement): BlockContent | YangError | undefined {
  return statement instanceof Folded ? statement.content : undefined;
}

/** Steps over the blocks of one text. */
export class Folder {
  /** Where the last block that was folded ends. */
  end = 0;
  /** The ends of the long blocks that lie in others, by their starts. */
  private readonly ends = new Map<number, number>();
  private hasGivenUp = false;

  constructor(
    private readonly text: string,
    private readonly limits: Limits,
    private readonly scanBlock: BlockScanner,
  ) {}

  /** The statement with the block that starts after a brace, or `undefined` if that block is to be scanned now. */
  fold(head: Scanned, start: number, depth: number): Statement | undefined {
    if (this.hasGivenUp || !FOLDED_KEYWORDS.has(head.keyword)) return undefined;
    const end = this.ends.get(start) ?? this.endOf(start, depth);
    // Scanning will show what is wrong with a block that has no end, or that nests too deep.
    this.hasGivenUp = end === undefined;
    if (end === undefined) return undefined;
    this.end = end;
    return new Folded(head, start, end, this.scanBlock);
  }

  private endOf(start: number, depth: number): number | undefined {
    const { text } = this;
    const starts = [start];
    for (let index = start; starts.length + depth <= this.limits.statementDepth; ) {
      TO_BRACE.lastIndex = index;
      TO_BRACE.test(text);
      const next = TO_BRACE.lastIndex;
      const code = text.charCodeAt(next);
      if (code === Char.OpenBrace) starts.push(next + 1);
      else if (code === Char.CloseBrace) {
        const opened = starts.pop()!;
        if (starts.length === 0) return next + 1;
        if (next - opened > LONG_BLOCK) this.ends.set(opened, next + 1);
      } else if (next === index) return undefined;
      index = code === Char.OpenBrace || code === Char.CloseBrace ? next + 1 : next;
    }
    return undefined;
  }
}
