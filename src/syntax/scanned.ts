import { Lines } from '../base/lines';
import type { Statement } from './statement';

const TAB_WIDTH = 8;
const NO_CHILDREN: readonly Statement[] = Object.freeze([]);

const marginPatterns: RegExp[] = [];

/** RFC 7950 6.1.3: drops blanks before each line break, and after it up to the column of the opening quote. */
function trimLines(raw: string, margin: number): string {
  if (raw.length < 2 ** 16 && margin < 256 && !raw.includes('\t') && !raw.includes(' \n')) {
    marginPatterns[margin] ??= new RegExp(`\n {1,${margin}}`, 'g');
    return raw.replace(marginPatterns[margin], '\n');
  }
  const isBlank = (at: number): boolean => raw[at] === ' ' || raw[at] === '\t';
  const lines: string[] = [];
  for (let next = 0; next <= raw.length; ) {
    let start = next;
    let end = raw.indexOf('\n', start);
    if (end < 0) end = raw.length;
    next = end + 1;
    if (end < raw.length) while (isBlank(end - 1)) end--;
    let width = 0;
    while (lines.length > 0 && width < margin && start < end && isBlank(start))
      width += raw[start++] === ' ' ? 1 : TAB_WIDTH;
    lines.push(' '.repeat(Math.max(0, width - margin)) + raw.slice(start, end));
  }
  return lines.join('\n');
}

/** A YANG text. */
export class Page extends Lines {
  /** What stands between the double quotes at two offsets, without its layout. Escapes are left as they are. */
  quoted(start: number, end: number): string {
    const { text } = this;
    const raw = text.slice(start + 1, end);
    if (!raw.includes('\n')) return raw;
    const before = text.slice(text.lastIndexOf('\n', start) + 1, start);
    const tabs = before.includes('\t') ? before.split('\t').length - 1 : 0;
    return trimLines(raw, before.length + 1 + tabs * (TAB_WIDTH - 1));
  }
}

/** A statement that works out its position, and any prose, when asked. Spreading does not copy those. */
export class Scanned implements Statement {
  children = NO_CHILDREN;

  /** @param content The argument, or the offset of the opening double quote of one that has no escapes. */
  constructor(
    readonly keyword: string,
    public content: string | number | undefined,
    readonly page: Page,
    private readonly offset: number,
  ) {}

  get argument(): string | undefined {
    if (typeof this.content === 'number') {
      this.content = this.page.quoted(this.content, this.page.text.indexOf('"', this.content + 1));
    }
    return this.content;
  }

  get file(): string | undefined {
    return this.page.file;
  }

  get line(): number {
    return this.page.position(this.offset).line;
  }

  get column(): number {
    return this.page.position(this.offset).column;
  }
}

/** Whether it has an argument. This does not decode the argument, as reading it would. */
export function hasArgument(statement: Statement): boolean {
  return (statement instanceof Scanned ? statement.content : statement.argument) !== undefined;
}

/** The whole YANG text that a statement was scanned from, if it was. */
export function textAround(statement: Statement): string | undefined {
  return statement instanceof Scanned ? statement.page.text : undefined;
}
