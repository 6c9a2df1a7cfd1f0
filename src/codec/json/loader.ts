import { Char } from '../../base/characters';
import { Snippet } from '../../base/snippet';
import type { Builder } from '../../tree/edit/builder';
import type { Members } from '../../tree/input';
import type { Shape } from '../../tree/shape/shape';
import { type Branch, newBranch, putSlot, type Slot } from '../../tree/storage/branch';
import type { Entries } from '../../tree/storage/entries';
import type { Source } from '../format/data-format';
import { PendingEntries } from '../loading/pending-entries';
import { StringTable } from '../loading/string-table';
import { TextBytes } from '../loading/text-bytes';
import { JsonReader } from './reader';

/** The depth that `JsonReader` starts from when it is handed a value, since this class does not count levels. */
const FREE_DEPTH = 1;

const [TRUE, FALSE] = [new Snippet('true'), new Snippet('false')];

/**
 * Reads JSON text straight into branches, with no objects in between. The builder still checks every value. An unusual
 * member, such as metadata or an unknown name, is parsed into objects and given to the builder in the ordinary way.
 * The errors thrown here are never shown: the text is then read again by `JsonReader`, which says what is wrong.
 */
export class JsonLoader extends JsonReader {
  private readonly strings: StringTable;
  private readonly input: TextBytes;
  private readonly bytes: Uint8Array;
  private readonly entries: PendingEntries;
  private readonly values: unknown[] = [];

  constructor(
    source: Source,
    private readonly builder: Builder,
  ) {
    super(source);
    this.input = new TextBytes(source.text);
    this.bytes = this.input.bytes;
    this.strings = new StringTable(this.input);
    this.entries = new PendingEntries(builder);
  }

  load(root: Shape): Branch {
    if (this.peek() !== Char.OpenBrace) throw this.unexpected('an object');
    const branch = this.branch(undefined, root);
    if (this.at < this.text.length && this.next() !== undefined) throw this.unexpected('the end of the text');
    return branch;
  }

  /** Skips white space, and gives the next character without passing it. */
  private peek(): number {
    const { bytes } = this;
    let code = bytes[this.at]!;
    while (
      code <= Char.Space &&
      (code === Char.Space || code === Char.LineFeed || code === Char.Tab || code === Char.Return)
    )
      code = bytes[++this.at]!;
    return code;
  }

  /** Passes the comma or the closing bracket after an item, and answers whether another follows. */
  private continues(close: number): boolean {
    const code = this.peek();
    if (code !== Char.Comma && code !== close) throw this.unexpected('"," or a closing bracket');
    this.at++;
    return code === Char.Comma;
  }

  /** Passes an opening bracket, and answers whether an item follows. If none does, it passes the closing one too. */
  private opens(close: number): boolean {
    this.at++;
    if (this.peek() !== close) return true;
    this.at++;
    return false;
  }

  private branch(parent: Branch | undefined, shape: Shape): Branch {
    const branch = newBranch(shape, parent);
    let others: Members | undefined;
    let previous: Shape | undefined;
    for (let more = this.opens(Char.CloseBrace); more; more = this.continues(Char.CloseBrace)) {
      if (this.peek() !== Char.Quote) throw this.unexpected("a member's name");
      const start = this.at;
      const child = this.child(shape, previous);
      if (child !== undefined && this.slot(branch, child)) previous = child;
      else {
        this.at = start;
        this.member((others ??= {}), FREE_DEPTH);
      }
    }
    if (others) this.builder.fill(branch, others);
    return branch;
  }

  /** Reads a member's name. Members mostly come in one order, so it first tries the one that came next last time. */
  private child(parent: Shape, previous: Shape | undefined): Shape | undefined {
    const guess = previous === undefined ? parent.likelyFirst : previous.likelyNext;
    if (guess !== undefined && this.input.has(guess.jsonName, this.at)) {
      this.at += guess.jsonName.length - 1;
      return guess;
    }
    const child = this.builder.childNamed(parent, this.sharedString());
    if (previous === undefined) parent.likelyFirst = child;
    else previous.likelyNext = child;
    return child;
  }

  /** Reads the value of a member into its slot. It answers false if the value does not have the usual form. */
  private slot(parent: Branch, shape: Shape): boolean {
    if (this.peek() !== Char.Colon || parent[shape.slot] !== undefined) throw this.unexpected('a new member and ":"');
    this.at++;
    const { builder } = this;
    const first = this.peek();
    let held: Slot;
    if (shape.state && !builder.mayWrite(parent, shape)) return false;
    if (shape.kind === 'leaf') held = builder.slot(parent, shape, this.scalar(first));
    else if (shape.kind === 'container' && first === Char.OpenBrace) held = this.branch(parent, shape);
    else if (shape.kind === 'list' && first === Char.OpenBracket) held = this.list(parent, shape);
    else if (shape.kind === 'leaf-list' && first === Char.OpenBracket)
      held = builder.slot(parent, shape, this.scalars());
    if (held === undefined) return false;
    putSlot(parent, shape, held);
    return true;
  }

  private list(parent: Branch, shape: Shape): Entries {
    const { entries, builder } = this;
    const start = entries.count;
    for (let more = this.opens(Char.CloseBracket); more; more = this.continues(Char.CloseBracket)) {
      const index = entries.count - start;
      const entry =
        this.peek() === Char.OpenBrace
          ? builder.keyed(this.branch(parent, shape), index)
          : builder.entry(parent, shape, this.value(FREE_DEPTH), index);
      if (entry) entries.add(entry);
    }
    return entries.takeFrom(start);
  }

  /** Reads the items of an array. The next call overwrites the result, so the caller must not keep it. */
  private scalars(): unknown[] {
    const { values } = this;
    let count = 0;
    for (let more = this.opens(Char.CloseBracket); more; more = this.continues(Char.CloseBracket)) {
      values[count++] = this.scalar(this.peek());
    }
    while (values.length > count) values.pop();
    return values;
  }

  private scalar(first: number): unknown {
    if (first === Char.Quote) return this.sharedString();
    const { bytes } = this;
    if (first >= Char.Zero && first <= Char.Nine) {
      let number = first - Char.Zero;
      let at = this.at + 1;
      let code = bytes[at]!;
      for (; code >= Char.Zero && code <= Char.Nine && number > 0; code = bytes[++at]!)
        number = number * 10 + (code - Char.Zero);
      const isWhole =
        code <= Char.Space || code === Char.Comma || code === Char.CloseBrace || code === Char.CloseBracket;
      if (isWhole && number <= Number.MAX_SAFE_INTEGER) {
        this.at = at;
        return number;
      }
    }
    const word = this.input.has(TRUE, this.at) ? TRUE : this.input.has(FALSE, this.at) ? FALSE : undefined;
    if (word === undefined) return this.value(FREE_DEPTH);
    this.at += word.length;
    return word === TRUE;
  }

  private sharedString(): string {
    const { bytes } = this;
    const start = this.at + 1;
    let hash = 0;
    for (let at = start; ; at++) {
      const code = bytes[at]!;
      if (code === Char.Quote) {
        this.at = at + 1;
        return this.strings.cut(start, at, hash);
      }
      if (code === Char.Backslash || code < Char.Space) return this.string();
      hash = (Math.imul(hash, 31) + code) | 0;
    }
  }
}
