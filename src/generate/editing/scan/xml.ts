import { addItem, type Item, matchAt, type Token } from './item';

const NAME = /[^\s<>/="']*/y;
const ATTRIBUTE = /\s*([^\s<>/="']+)(?:\s*=\s*(?:"([^"<]*)"|'([^'<]*)'))?/y;
const TAG_END = /[^<>]*>?/y;
const TEXT = /(?:[^<]+|<!\[CDATA\[.*?(?:\]\]>|$))+/sy;
/** Comments, processing instructions and declarations. */
const ASIDE = /<!--.*?(?:-->|$)|<[?!](?!\[CDATA\[)[^<>]*>?/sy;
const ESCAPE = /<!\[CDATA\[(.*?)(?:\]\]>|$)|&(\w+);|&#(x[\da-fA-F]{1,5}|\d{1,6});/gs;
const ENTITIES = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));
/** How many open elements an end tag may close besides its own. */
const MOST_UNCLOSED = 16;

function unescaped(written: string): string {
  return written.replace(
    ESCAPE,
    (all, data?: string, entity?: string, code?: string) =>
      data ?? (code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES.get(entity ?? '') ?? all)),
  );
}

class XmlScanner {
  private readonly document = addItem(undefined, 0);
  private readonly open: Item[] = [];
  private at = 0;

  constructor(private readonly text: string) {}

  scan(): Item {
    const { text } = this;
    while (this.at < text.length) {
      if (this.take(ASIDE) || this.readText()) continue;
      if (text[this.at + 1] === '/') this.readEndTag();
      else this.readStartTag();
    }
    this.abandon(0);
    return this.document;
  }

  private get holder(): Item {
    return this.open.at(-1) ?? this.document;
  }

  private take(pattern: RegExp): string {
    const found = matchAt(pattern, this.text, this.at);
    this.at += found.length;
    return found;
  }

  private readName(start: number): Token {
    this.at = start;
    const text = this.take(NAME);
    return { start, end: this.at, text };
  }

  private readText(): boolean {
    const written = this.take(TEXT);
    const content = written.trim();
    const start = this.at - written.trimStart().length;
    if (content) this.holder.value = { start, end: start + content.length, text: unescaped(content) };
    return written !== '';
  }

  private readStartTag(): void {
    const item = addItem(this.holder, this.at, this.readName(this.at + 1));
    const attributes = new Map<string, string>();
    ATTRIBUTE.lastIndex = this.at;
    for (let found = ATTRIBUTE.exec(this.text); found; found = ATTRIBUTE.exec(this.text)) {
      attributes.set(found[1] ?? '', unescaped(found[2] ?? found[3] ?? ''));
      this.at = ATTRIBUTE.lastIndex;
    }
    if (attributes.size > 0) item.attributes = attributes;
    const end = this.take(TAG_END);
    if (!end.endsWith('>')) return;
    item.headEnd = this.at;
    if (!end.endsWith('/>')) this.open.push(item);
  }

  private readEndTag(): void {
    const name = this.readName(this.at + 2);
    this.take(TAG_END);
    const near = this.open.slice(-1 - MOST_UNCLOSED);
    const index = near.findLastIndex((item) => item.name?.text === name.text);
    if (index >= 0) this.abandon(this.open.length - near.length + index + 1);
    const closed = this.open.pop();
    if (closed) closed.endName = name;
  }

  /** It is NaN for an element that does not start its line. */
  private columnOf({ start }: Item): number {
    let at = start;
    while (this.text[at - 1] === ' ' || this.text[at - 1] === '\t') at--;
    return at === 0 || this.text[at - 1] === '\n' ? start - at : Number.NaN;
  }

  /** Ends the open elements past `depth`, which lack end tags. What is not indented below one becomes its sibling. */
  private abandon(depth: number): void {
    for (const item of this.open.splice(depth).slice(-MOST_UNCLOSED).reverse()) {
      const { parent = this.document, children, value } = item;
      const column = this.columnOf(item);
      // A value follows its start tag at once, and data has no element after a value.
      const hasValue = value !== undefined && value.start === item.headEnd;
      const first = hasValue ? 0 : children.findIndex((child) => this.columnOf(child) <= column);
      for (const child of first < 0 ? [] : children.splice(first)) {
        child.parent = parent;
        parent.children.push(child);
      }
    }
  }
}

export function scanXml(text: string): Item {
  return new XmlScanner(text).scan();
}
