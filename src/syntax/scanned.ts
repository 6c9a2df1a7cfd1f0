import { Lines } from '../base/lines';
import type { Statement } from './statement';

const TAB_WIDTH = 8;
const NO_CHILDREN: readonly Statement[] = Object.freeze([]);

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

/** A YANG text. */
export class Page extends Lines {
  constructor(text: string, file: string | undefined) {
    super(text, file, /\n/g);
  }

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
    private readonly page: Page,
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

/** Tells without reading the argument. */
export function hasArgument(statement: Statement): boolean {
  return (statement instanceof Scanned ? statement.content : statement.argument) !== undefined;
}
