import type { Offsets } from '../base/offsets';
import { quote } from '../base/wording';
import { type Members, putMember, Unfit } from '../tree/input';

const DEEPEST = 1000;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const SPACE = 0x20;

const SCALAR = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;

/**
 * No fewer than the members in valid JSON text, and nearly always just as many. `JSON.parse` keeps the last of two
 * members with one name, so reading this many shows that there were none.
 */
export function boundMembers(text: string): number {
  let count = 0;
  for (let colon = text.indexOf(':'); colon >= 0; colon = text.indexOf(':', colon + 1)) {
    let end = colon - 1;
    while (text.charCodeAt(end) <= SPACE) end--;
    if (text.charCodeAt(end) === QUOTE) count++;
  }
  return count;
}

/** Whether the text may have a number like `1.0`, which `JSON.parse` makes an integer (RFC 7951 6.1). */
export function mayHideFraction(text: string): boolean {
  return /\.(?:0\d*|9{6,})\s*[,}\]]/.test(text);
}

function closingQuote(text: string, opening: number): number {
  for (let end = text.indexOf('"', opening + 1); ; end = text.indexOf('"', end + 1)) {
    let start = end;
    while (text.charCodeAt(start - 1) === BACKSLASH) start--;
    if ((end - start) % 2 === 0) return end;
  }
}

/** Whether `JSON.parse(text)`, which gave `data`, dropped a member because its name came twice. */
export function lostMembers(text: string, data: unknown): boolean {
  let written = 0;
  for (let at = text.indexOf('"'); at >= 0; at = text.indexOf('"', at)) {
    at = closingQuote(text, at) + 1;
    while (text.charCodeAt(at) <= SPACE) at++;
    if (text[at] === ':') written++;
  }
  for (const pending = [data]; pending.length > 0; ) {
    const value = pending.pop() as Members;
    const members = Object.values(value);
    if (!Array.isArray(value)) written -= members.length;
    for (const member of members) if (typeof member === 'object' && member !== null) pending.push(member);
  }
  return written !== 0;
}

/** A JSON parser that notes positions and says what is wrong. It is slower than `JSON.parse`, so it only explains. */
export class JsonReader {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly offsets: Offsets,
    private readonly strict: boolean,
  ) {}

  read(): unknown {
    if (this.next() === undefined) throw this.offsets.malformed(0, 'empty-text', 'The text is empty. Expected JSON.');
    const data = this.value(0);
    if (this.next() !== undefined) throw this.unexpected('the end of the text');
    return data;
  }

  private next(): string | undefined {
    while (this.at < this.text.length && ' \t\r\n'.includes(this.text[this.at]!)) this.at++;
    return this.text[this.at];
  }

  private unexpected(expected: string): Error {
    const found = this.text.codePointAt(this.at);
    const what = found === undefined ? 'the end of the text' : quote(String.fromCodePoint(found));
    return this.offsets.malformed(this.at, 'malformed-json', `Found ${what}. Expected ${expected}.`);
  }

  private value(depth: number): unknown {
    const first = this.next();
    if (first === '"') return this.string();
    if (first === '{' || first === '[') return this.collection(first === '{' ? {} : [], depth);
    SCALAR.lastIndex = this.at;
    const token = SCALAR.exec(this.text)?.[0];
    if (token === undefined) throw this.unexpected('a JSON value');
    this.at += token.length;
    const value = JSON.parse(token);
    if (!this.strict || !Number.isInteger(value) || !/^-?\d+\.\d+$/.test(token)) return value;
    const message = `Found ${token}. A JSON number stands only for an integer, written without a fraction.`;
    return new Unfit({ code: 'invalid-value', tag: 'invalid-value', message }, value);
  }

  private string(): string {
    const start = this.at++;
    for (let code = this.text.charCodeAt(this.at); code !== QUOTE; code = this.text.charCodeAt(this.at)) {
      if (!(code >= SPACE)) throw this.unexpected('a closing quote, or an escape for this character');
      ESCAPE.lastIndex = this.at;
      if (code === BACKSLASH && !ESCAPE.test(this.text)) throw this.unexpected('one of the escapes of JSON');
      this.at = code === BACKSLASH ? ESCAPE.lastIndex : this.at + 1;
    }
    return JSON.parse(this.text.slice(start, ++this.at));
  }

  private collection(out: Members | unknown[], depth: number): unknown {
    if (depth === DEEPEST) {
      throw this.offsets.malformed(this.at, 'too-deep', `The data passes the nesting limit of ${DEEPEST}.`);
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

  private member(out: Members, depth: number): void {
    const start = this.at;
    if (this.next() !== '"') throw this.unexpected("a member's name in straight double quotes");
    const name = this.string();
    if (Object.hasOwn(out, name)) {
      throw this.offsets.malformed(start, 'repeated-member', `The member ${quote(name)} is given more than once.`);
    }
    if (this.next() !== ':') throw this.unexpected('":"');
    this.at++;
    this.offsets.note(out, name, start);
    putMember(out, name, this.value(depth + 1));
  }
}
