import { Char } from '../../base/characters';
import type { YangError } from '../../base/error';
import { checkInputNodes, toRaise } from '../../base/limits';
import type { Offsets } from '../../base/offsets';
import { lookalikeHint } from '../../base/text';
import { quote } from '../../base/wording';
import { type Members, putMember, Unfit } from '../../tree/input';
import type { Source } from '../format/data-format';

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;

const WORDS = [true, false, null].map((value) => [`${value}`, value] as const);

/** The value of a JSON number. The strict dialect takes `1.0` only where no type judges it, as inside anydata. */
export function numberOf(token: string, strict: boolean): number | Unfit {
  const value = Number(token);
  if (!strict || !Number.isInteger(value) || !/^-?\d+\.\d+$/.test(token)) return value;
  const message = `Found ${token}. A JSON number stands only for an integer, written without a fraction.`;
  return new Unfit({ code: 'invalid-value', tag: 'invalid-value', message }, value);
}

export function repeatedMember(offsets: Offsets, offset: number, name: string): YangError {
  return offsets.malformed(offset, 'repeated-member', `The member ${quote(name)} is given more than once.`);
}

/** A JSON parser that, unlike `JSON.parse`, refuses a repeated member, notes positions and says what is wrong. */
export class JsonReader {
  protected at = 0;
  protected readonly text: string;
  private readonly offsets: Offsets;

  constructor(private readonly source: Source) {
    this.text = source.text;
    this.offsets = source.offsets;
    checkInputNodes(source.text, 'values', [',', '[', '{'], source.limits, source.offsets.file);
  }

  read(): unknown {
    if (this.next() === undefined) throw this.offsets.malformed(0, 'empty-text', 'The text is empty. Expected JSON.');
    const data = this.value(0);
    if (this.next() !== undefined) throw this.unexpected('the end of the text');
    return data;
  }

  protected skipSpace(): number {
    const { text } = this;
    let { at } = this;
    let code = text.charCodeAt(at);
    while (code === Char.Space || code === Char.LineFeed || code === Char.Tab || code === Char.Return)
      code = text.charCodeAt(++at);
    this.at = at;
    return code;
  }

  protected next(): string | undefined {
    this.skipSpace();
    return this.text[this.at];
  }

  protected unexpected(expected: string): Error {
    const found = this.text.codePointAt(this.at);
    const what = found === undefined ? 'the end of the text' : quote(String.fromCodePoint(found));
    const hint = /^(\/[/*]|#)/.test(this.text.slice(this.at, this.at + 2))
      ? 'JSON has no comments.'
      : lookalikeHint(what);
    const message = [`Found ${what}. Expected ${expected}.`, hint].filter(Boolean).join(' ');
    return this.offsets.malformed(this.at, 'malformed-json', message);
  }

  protected value(depth: number): unknown {
    const first = this.next();
    if (first === '"') return this.string();
    if (first === '{' || first === '[') return this.collection(first === '{' ? {} : [], depth);
    for (let index = 0; index < WORDS.length; index++) {
      const [word, value] = WORDS[index]!;
      if (first !== word[0] || !this.text.startsWith(word, this.at)) continue;
      this.at += word.length;
      return value;
    }
    NUMBER.lastIndex = this.at;
    const token = NUMBER.exec(this.text)?.[0];
    if (token === undefined) throw this.unexpected('a JSON value');
    this.at += token.length;
    return numberOf(token, this.source.strict);
  }

  protected string(): string {
    const start = this.at++;
    for (let code = this.text.charCodeAt(this.at); code !== Char.Quote; code = this.text.charCodeAt(this.at)) {
      if (!(code >= Char.Space)) throw this.unexpected('a closing quote, or an escape for this character');
      ESCAPE.lastIndex = this.at;
      if (code === Char.Backslash && !ESCAPE.test(this.text)) throw this.unexpected('one of the escapes of JSON');
      this.at = code === Char.Backslash ? ESCAPE.lastIndex : this.at + 1;
    }
    return JSON.parse(this.text.slice(start, ++this.at));
  }

  private collection(out: Members | unknown[], depth: number): unknown {
    const { limits } = this.source;
    if (depth >= limits.dataDepth) {
      throw this.offsets.malformed(
        this.at,
        'too-deep',
        `The data passes the nesting limit of ${limits.dataDepth}. ${toRaise('dataDepth')}`,
      );
    }
    const close = Array.isArray(out) ? ']' : '}';
    this.offsets.note(out, undefined, this.at++);
    for (let more = this.next() !== close; more; ) {
      if (Array.isArray(out)) {
        this.offsets.note(out, out.length, this.at);
        out.push(this.value(depth + 1));
      } else this.member(out, depth);
      more = this.next() === ',';
      if (!more) break;
      const comma = this.at++;
      if (this.next() === close)
        throw this.offsets.malformed(comma, 'malformed-json', 'JSON allows no trailing comma.');
    }
    if (this.next() !== close) throw this.unexpected(`"," or "${close}"`);
    this.at++;
    return out;
  }

  protected member(out: Members, depth: number): void {
    const start = this.at;
    if (this.next() !== '"') throw this.unexpected("a member's name in straight double quotes");
    const name = this.string();
    if (Object.hasOwn(out, name)) throw repeatedMember(this.offsets, start, name);
    if (this.next() !== ':') throw this.unexpected('":"');
    this.at++;
    this.offsets.note(out, name, start);
    putMember(out, name, this.value(depth + 1));
  }
}
