import { Char } from '../../base/characters';
import { isBlank, qualifiedName, type XmlElement } from '../../syntax/xml';
import type { XmlParser } from '../../syntax/xml-parser';
import type { XmlScanner } from '../../syntax/xml-scanner';
import { StringTable } from '../loading/string-table';
import { TextBytes } from '../loading/text-bytes';
import { printableExcept } from '../output/utf8-writer';
import type { XmlReader } from './reader';
import { Setting, Tag } from './tags';

/** Marks the bytes that stand for themselves in a value. A ">" may be the end of a "]]>". */
const PLAIN = new Uint8Array(256);
PLAIN.set(printableExcept('&<>'));

/** Attributes such as time stamps make every tag differ, so only this many are kept in one setting. */
const MOST_TAGS = 1000;
const MOST_DIGITS = 9;

/**
 * Moves through XML data quickly. Data repeats a few start tags, mostly in one order, so each is parsed once and is
 * then known by its text. All that is not a known tag or plain text is left to the scanner, which judges it.
 */
export class TagReader {
  private readonly scanner: XmlScanner;
  private readonly input: TextBytes;
  private readonly bytes: Uint8Array;
  private readonly strings: StringTable;

  constructor(
    private readonly parser: XmlParser,
    private readonly reader: XmlReader,
  ) {
    this.scanner = parser.scanner;
    this.input = new TextBytes(this.scanner.text);
    this.bytes = this.input.bytes;
    this.strings = new StringTable(this.input);
  }

  /** Passes the next start tag inside an element. It gives `undefined` at anything else: an end tag, text or the end. */
  nextTag(outer: Setting, previous: Tag | undefined): Tag | undefined {
    const { bytes, scanner } = this;
    let { at } = scanner;
    let code = bytes[at];
    while (code === Char.Space || code === Char.LineFeed || code === Char.Tab || code === Char.Return)
      code = bytes[++at];
    scanner.at = at;
    if (code === Char.Less && bytes[at + 1] === Char.Slash) return undefined;
    const guess = previous === undefined ? outer.first : previous.next;
    if (guess === undefined || !this.input.repeats(guess.offset, at, guess.length))
      return this.otherTag(outer, previous);
    scanner.at = at + guess.length;
    return guess;
  }

  /** Passes the end tag that belongs to a start tag, and throws if anything else is next. */
  close({ isEmpty, offset, setting }: Tag): void {
    if (isEmpty) return;
    const { bytes, scanner } = this;
    const { at } = scanner;
    const end = at + 2 + setting.nameLength;
    const isPlain = bytes[at] === Char.Less && bytes[at + 1] === Char.Slash && bytes[end] === Char.Greater;
    if (isPlain && this.input.repeats(offset + 1, at + 2, setting.nameLength)) scanner.at = end + 1;
    else scanner.endTag(qualifiedName(setting.element));
  }

  /** Reads the text that is next, up to a tag. */
  text(): string {
    const { bytes, scanner } = this;
    const start = scanner.at;
    let at = start;
    let hash = 0;
    let code = bytes[at]!;
    for (; PLAIN[code] === 1; code = bytes[++at]!) hash = (Math.imul(hash, 31) + code) | 0;
    if (code !== Char.Less || bytes[at + 1] !== Char.Slash) return this.strings.copy(scanner.content());
    scanner.at = at;
    return this.strings.cut(start, at, hash);
  }

  /** Reads the text that is next if it is only a few digits. If not, it gives -1 and stays where it is. */
  digits(): number {
    const { bytes, scanner } = this;
    const start = scanner.at;
    let at = start;
    let number = 0;
    let code = bytes[at]!;
    for (; code >= Char.Zero && code <= Char.Nine && at - start < MOST_DIGITS; code = bytes[++at]!)
      number = number * 10 + (code - Char.Zero);
    if (at === start || code !== Char.Less || bytes[at + 1] !== Char.Slash) return -1;
    scanner.at = at;
    return number;
  }

  /** Goes back to the start tag that was just passed, and parses its whole element. */
  element({ length }: Tag, outer: Setting): XmlElement {
    this.scanner.at -= length;
    return this.parser.element(outer.element.scope, outer.depth + 1);
  }

  private otherTag(outer: Setting, previous: Tag | undefined): Tag | undefined {
    const { scanner } = this;
    const before = scanner.at;
    if (!isBlank(scanner.content())) {
      scanner.at = before;
      return undefined;
    }
    if (scanner.isAtEnd || scanner.isAtEndTag) return undefined;
    const { text, at } = scanner;
    const written = text.slice(at, text.indexOf('>', at) + 1);
    let tag = outer.tags?.get(written);
    if (tag) scanner.at += tag.length;
    else {
      tag = this.parseTag(outer);
      outer.tags ??= new Map();
      // Where an attribute has a ">" in it, what was cut is not the whole tag.
      if (outer.tags.size >= MOST_TAGS || tag.length !== written.length) return tag;
      outer.tags.set(written, tag);
    }
    if (previous === undefined) outer.first = tag;
    else previous.next = tag;
    return tag;
  }

  private parseTag(outer: Setting): Tag {
    const { scanner, reader } = this;
    const depth = outer.depth + 1;
    const element = this.parser.start(outer.element.scope, depth);
    const { scope } = element;
    let id = qualifiedName(element);
    // No XML has a NUL, so the parts cannot run into each other.
    if (scope !== outer.element.scope)
      for (const [prefix, namespace] of scope.declared) id += `\0${prefix}\0${namespace}`;
    outer.inner ??= new Map();
    let setting = outer.inner.get(id);
    if (!setting) {
      const shape = outer.shape && reader.childOf(outer.shape, element);
      setting = new Setting(element, shape, reader.prefixesAt(scope), depth);
      outer.inner.set(id, setting);
    }
    return new Tag(element, scanner.at - element.offset, scanner.passedEmptyTag, setting);
  }
}
