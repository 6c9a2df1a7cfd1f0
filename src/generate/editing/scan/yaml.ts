import { type FlowSyntax, scalarAt, scanFlow } from './flow';
import { addItem, type Item, matchAt } from './item';

const FLOW: FlowSyntax = {
  gap: /\s*(?:#.*\s*)*/y,
  plain: /(?:[^\s{}[\],:]+|:(?=[^\s{}[\],])|[ \t]+(?=[^\s#]))+/y,
};
const BLANKS = /[ \t\uFEFF]*/y;
const REST = /[^\r\n]*(?:\r\n?|\n)?/y;
const NO_CONTENT = /[#\r\n%]|(?:---|\.\.\.)(?!\S)/y;
const DASH = /-(?:[ \t]+|(?!\S))/y;
const KEY = /(?:[^\s:]+|:(?=\S)|[ \t]+(?=[^\s#]))+/y;
const COLON = /[ \t]*:(?!\S)/y;
const VALUE = /\S+(?:[ \t]+[^\s#]\S*)*/y;
/** Blanks, anchors and tags. */
const BEFORE_VALUE = /[ \t]*(?:[&!]\S*[ \t]*)*/y;

interface Level {
  readonly item: Item;
  readonly column: number;
  /** Whether the lines below it go on with its scalar. */
  hasScalar?: boolean;
}

/** Reads by indentation, a line at a time, so that a line that is half typed does not spoil the others. */
class YamlScanner {
  private readonly document = addItem(undefined, 0);
  private readonly levels: Level[] = [];
  private at = 0;
  private lineStart = 0;

  constructor(private readonly text: string) {}

  scan(): Item {
    for (; this.at < this.text.length; this.skip(REST)) {
      this.lineStart = this.at + Number(this.text[this.at] === '\uFEFF');
      this.skip(BLANKS);
      const last = this.levels.at(-1);
      const continues = last?.hasScalar && this.column > last.column;
      if (!continues && this.hasContent) this.readLine();
    }
    return this.document;
  }

  private get column(): number {
    return this.at - this.lineStart;
  }

  private get hasContent(): boolean {
    return this.at < this.text.length && !matchAt(NO_CONTENT, this.text, this.at);
  }

  private skip(pattern: RegExp): void {
    this.at += matchAt(pattern, this.text, this.at).length;
  }

  /** The item that what starts here belongs to. A dash may stand in the column of its key. */
  private holder(isDash = false): Item {
    const { levels, column } = this;
    const isOver = (level: Level): boolean =>
      level.column > column || (level.column === column && !(isDash && level.item.name));
    levels.length = levels.findLastIndex((level) => !isOver(level)) + 1;
    return levels.at(-1)?.item ?? this.document;
  }

  private readLine(): void {
    const { text, levels } = this;
    let entry: Level | undefined;
    while (matchAt(DASH, text, this.at)) {
      const holder = this.holder(true);
      holder.holds ??= 'array';
      entry = { item: addItem(holder, this.at), column: this.column };
      levels.push(entry);
      this.skip(DASH);
      this.skip(BEFORE_VALUE);
    }
    if (!this.hasContent) return;
    if (/[{[]/.test(text.charAt(this.at))) this.readFlow(this.holder(), levels.at(-1)?.column ?? -1);
    else this.readMember(entry);
  }

  private readMember(entry: Level | undefined): void {
    const name = scalarAt(this.text, this.at, KEY);
    const colon = matchAt(COLON, this.text, name.end);
    if (entry && !colon) {
      this.readValue(entry.item, entry.column);
      entry.hasScalar = /^[|>]/.test(name.text);
      return;
    }
    const holder = this.holder();
    const level: Level = { item: addItem(holder, name.start, name), column: this.column };
    this.levels.push(level);
    if (!colon) return;
    holder.holds ??= 'members';
    this.at = level.item.headEnd = name.end + colon.length;
    this.skip(BEFORE_VALUE);
    if (this.hasContent) this.readValue(level.item, level.column);
    level.hasScalar = level.item.value !== undefined;
  }

  private readValue(item: Item, column: number): void {
    if (/[{[]/.test(this.text.charAt(this.at))) this.readFlow(item, column);
    else item.value = scalarAt(this.text, this.at, VALUE);
  }

  /** Brackets that are never closed end before the next line that is not indented past `column`. */
  private readFlow(item: Item, column: number): void {
    const outdent = new RegExp(`\\n {0,${Math.max(column, 0)}}[^\\s#}\\]]`, 'g');
    outdent.lastIndex = this.at;
    const end = column < 0 ? undefined : outdent.exec(this.text)?.index;
    this.at = scanFlow(this.text.slice(0, end), this.at, item, FLOW);
  }
}

export function scanYaml(text: string): Item {
  return new YamlScanner(text).scan();
}
