import { Char } from '../base/characters';
import type { YangError } from '../base/error';
import type { Offsets } from '../base/offsets';
import { quote } from '../base/wording';
import { NOT_XML } from './xml';

// The numbers of sections are those of XML 1.0, fifth edition.

/** Devices put blank lines before the declaration, which XML does not allow. */
const DECLARATION =
  /^[ \t\r\n]*<\?xml\s+version\s*=\s*(["'])1\.\d+\1(?:\s+encoding\s*=\s*(["'])[\w.-]+\2)?(?:\s+standalone\s*=\s*(["'])(?:yes|no)\3)?\s*\?>/;
const NAME_START =
  /[:A-Z_a-z\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c-\u200d\u2070-\u218f\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\u{10000}-\u{effff}]/uy;
/** What a name may have after its start, beside the characters that it may start with. */
const NAME_REST = /[\u0300-\u036f\w:.\xb7\u203f\u2040-]+/y;
const ASCII_NAME = /[:A-Z_a-z][\w:.-]*/y;
const REFERENCE = /&(?:#(\d+)|#x([\da-fA-F]+)|([\w.:-]+));/y;
const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

/** The text up to the next markup: in content, and in the value of an attribute between each kind of quotes. */
const IN_CONTENT = /[^<&]+/y;
const IN_QUOTES = /[^<&"]+/y;
const IN_APOSTROPHES = /[^<&']+/y;
/** Most text has none of these, and then needs no closer look. */
const DOUBTFUL = /[^\t\n -\ud7ff]/;

/** A start tag as it is written, before its prefixes are resolved. */
export interface WrittenTag {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string> | undefined;
}

/** Reads the tags and the text of XML that has no DOCTYPE, and refuses what is not well formed. */
export class XmlScanner {
  /** Where the next piece starts. */
  at: number;

  constructor(
    readonly text: string,
    private readonly offsets: Offsets,
  ) {
    this.at = DECLARATION.exec(text)?.[0].length ?? 0;
  }

  get isAtEnd(): boolean {
    return this.at >= this.text.length;
  }

  get isAtEndTag(): boolean {
    return this.text.charCodeAt(this.at + 1) === Char.Slash && this.text.charCodeAt(this.at) === Char.Less;
  }

  /** Whether the start tag that was just passed ends in `/>`, and so is all of its element. */
  get passedEmptyTag(): boolean {
    return this.text.charCodeAt(this.at - 2) === Char.Slash;
  }

  malformed(reason: string, offset = this.at): YangError {
    return this.offsets.malformed(offset, 'malformed-xml', `The XML is not well formed: ${reason}`);
  }

  /** Answers whether there was any white space. */
  skipSpace(): boolean {
    const { text, at: start } = this;
    let code = text.charCodeAt(start);
    while (code === Char.Space || code === Char.LineFeed || code === Char.Tab || code === Char.Return)
      code = text.charCodeAt(++this.at);
    return this.at > start;
  }

  /** All the text up to the next tag, or to the end. */
  content(): string {
    let content = '';
    for (let piece = this.piece(); piece !== undefined; piece = this.piece()) content += piece;
    return content;
  }

  /** The next piece of text, unless a tag or the end is next. A comment or a processing instruction is an empty one. */
  piece(): string | undefined {
    const { text, at } = this;
    const code = text.charCodeAt(at);
    if (code === Char.Less) {
      const next = text.charCodeAt(at + 1);
      if (next === Char.Question) return this.instruction();
      return next === Char.Exclamation ? this.section() : undefined;
    }
    if (this.isAtEnd) return undefined;
    if (!this.passes(IN_CONTENT)) return this.reference();
    const mark = text.slice(at, this.at).indexOf(']]>');
    if (mark >= 0) throw this.malformed('write "]]>" as "]]&gt;".', at + mark);
    return this.literal(at, this.at);
  }

  /** Section 3.1. */
  startTag(): WrittenTag {
    this.at++;
    const name = this.name('a name after "<". In text, write "<" as "&lt;"');
    let attributes: Map<string, string> | undefined;
    for (;;) {
      const isApart = this.skipSpace();
      const { at } = this;
      const code = this.text.charCodeAt(at);
      if (code === Char.Greater || code === Char.Slash) break;
      if (!isApart) throw this.unexpected('a space, ">" or "/>"');
      const attribute = this.name('the name of an attribute, ">" or "/>"');
      attributes ??= new Map();
      if (attributes.has(attribute))
        throw this.malformed(`the attribute ${quote(attribute)} is given more than once.`, at);
      this.skipSpace();
      this.expect(Char.Equals);
      this.skipSpace();
      attributes.set(attribute, this.attributeValue());
    }
    if (this.text.charCodeAt(this.at) === Char.Slash) this.at++;
    this.expect(Char.Greater);
    return { name, attributes };
  }

  /** @param open The name of the element that the tag must end, if any is open. */
  endTag(open: string | undefined): void {
    if (!this.isAtEndTag) throw this.unexpected(`the end tag of ${quote(open)}`);
    this.at += 2;
    const name = this.name('a name after "</"');
    this.skipSpace();
    this.expect(Char.Greater);
    if (name === open) return;
    const expected = open === undefined ? 'no element is open' : `${quote(open)} is still open`;
    throw this.malformed(`found the end tag of ${quote(name)}, but ${expected}.`, this.at - 1);
  }

  private unexpected(expected: string): YangError {
    const found = this.text.codePointAt(this.at);
    const what = found === undefined ? 'the end of the text' : quote(String.fromCodePoint(found));
    return this.malformed(`found ${what}. Expected ${expected}.`);
  }

  private expect(code: Char): void {
    if (this.text.charCodeAt(this.at) !== code) throw this.unexpected(quote(String.fromCharCode(code)));
    this.at++;
  }

  private passes(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return false;
    this.at = pattern.lastIndex;
    return true;
  }

  /** Section 2.3. */
  private name(expected: string): string {
    const { text, at: start } = this;
    if (!this.passes(ASCII_NAME) || text.charCodeAt(this.at) > 0x7f) {
      if (this.at === start && !this.passes(NAME_START)) throw this.unexpected(expected);
      while (this.passes(NAME_REST) || this.passes(NAME_START));
    }
    return text.slice(start, this.at);
  }

  /** Section 3.3.3: each tab or line end becomes a space, unless it is written as a reference. */
  private attributeValue(): string {
    const { text } = this;
    const mark = text.charCodeAt(this.at);
    if (mark !== Char.Quote && mark !== Char.Apostrophe) throw this.unexpected('a value in straight quotes');
    const run = mark === Char.Quote ? IN_QUOTES : IN_APOSTROPHES;
    let value = '';
    for (let at = ++this.at; text.charCodeAt(at) !== mark; at = this.at) {
      if (this.passes(run)) value += this.literal(at, this.at).replace(/[\t\n]/g, ' ');
      else if (text.charCodeAt(at) === Char.Ampersand) value += this.reference();
      else throw this.unexpected('a closing quote, or "&lt;" for a "<"');
    }
    this.at++;
    return value;
  }

  /** A part of the text in which nothing is markup. Section 2.11: every line end is read as a line feed. */
  private literal(start: number, end: number): string {
    const literal = this.text.slice(start, end);
    if (!DOUBTFUL.test(literal)) return literal;
    const illegal = literal.search(NOT_XML);
    if (illegal >= 0) {
      const code = literal.charCodeAt(illegal).toString(16).toUpperCase().padStart(4, '0');
      throw this.malformed(`the character U+${code} is not allowed.`, start + illegal);
    }
    return literal.replace(/\r\n?/g, '\n');
  }

  /** As `literal`, from here up to a mark, which it passes too. */
  private literalUpTo(mark: string, what: string, start: number): string {
    const end = this.text.indexOf(mark, this.at);
    if (end < 0) throw this.malformed(`the ${what} has no end.`, start);
    const literal = this.literal(this.at, end);
    this.at = end + mark.length;
    return literal;
  }

  /** Section 4.1. Without a DOCTYPE, the only entities are the five of section 4.6. */
  private reference(): string {
    REFERENCE.lastIndex = this.at;
    const [written, decimal, hex, entity] = REFERENCE.exec(this.text) ?? [];
    if (written === undefined) throw this.malformed('write "&" as "&amp;".');
    const code = Number(decimal ?? `0x${hex}`);
    const meant = entity ? ENTITIES.get(entity) : code <= 0x10ffff ? String.fromCodePoint(code) : undefined;
    if (meant === undefined || NOT_XML.test(meant))
      throw this.malformed(`${quote(written)} is not ${entity ? 'one of the five entities' : 'a character'} of XML.`);
    this.at += written.length;
    return meant;
  }

  /** What starts with `<!`: a comment (section 2.5) or CDATA (section 2.7). */
  private section(): string {
    const { at: start } = this;
    if (this.passes(/<!\[CDATA\[/y)) return this.literalUpTo(']]>', 'CDATA section', start);
    if (this.passes(/<!DOCTYPE/y))
      throw this.offsets.malformed(this.at - 1, 'doctype', 'XML with a DOCTYPE is not allowed.');
    if (!this.passes(/<!--/y)) throw this.malformed('only "<!--" and "<![CDATA[" may start with "<!".');
    this.literalUpTo('--', 'comment', start);
    if (!this.passes(/>/y)) throw this.malformed('a comment may have "--" only in its closing "-->".', this.at - 2);
    return '';
  }

  /** Section 2.6. */
  private instruction(): string {
    const { at: start } = this;
    this.at += 2;
    if (this.name('a name after "<?"').toLowerCase() === 'xml')
      throw this.malformed('a declaration must come first, and have the form <?xml version="1.0"?>.', start);
    if (!this.skipSpace() && !this.text.startsWith('?>', this.at)) throw this.unexpected('a space or "?>"');
    this.literalUpTo('?>', 'processing instruction', start);
    return '';
  }
}
