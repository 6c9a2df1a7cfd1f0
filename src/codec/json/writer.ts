import { Char } from '../../base/characters';
import { Snippet } from '../../base/snippet';
import { isJson } from '../../tree/input';
import type { Shape } from '../../tree/shape/shape';
import { SHAPE } from '../../tree/shape/slots';
import { type Branch, holdsEntries, holdsValues, isPresent, type Slot, slotOf } from '../../tree/storage/branch';
import { extrasOf } from '../../tree/storage/extras';
import { ownAnnotations } from '../../tree/storage/metadata';
import type { DataTree } from '../../tree/validate/data-tree';
import type { Diagnostics } from '../../tree/validate/diagnostics';
import type { Value } from '../../types/codec';
import type { DocumentWriter } from '../format/data-format';
import { messageIn, type OutputRules, shown, shownAnnotations, showsAsStored } from '../output/output-rules';
import { PlainWriter } from '../output/plain-writer';
import { refuseUnknown, unencodable } from '../output/refusals';
import { printableExcept, Utf8Writer } from '../output/utf8-writer';

const PLAIN = printableExcept('"\\');

/** Writes RFC 7951 JSON. Each item is followed by a comma, and the last comma becomes the closing bracket. */
export class JsonWriter implements DocumentWriter {
  private readonly out = new Utf8Writer();
  private readonly asStored: boolean;
  private readonly holdsMessage: boolean;
  private readonly tagsDefaults: boolean;

  constructor(
    private readonly tree: DataTree,
    private readonly rules: OutputRules,
    private readonly diagnostics: Diagnostics,
    private readonly space: number,
  ) {
    this.holdsMessage = tree.holdsMessage;
    this.tagsDefaults = rules.tags !== undefined;
    this.asStored = showsAsStored(tree, rules);
  }

  /** Writes a branch as an object, and answers whether that has any member. */
  branch(branch: Branch): boolean {
    const { out, tree } = this;
    const { layout } = branch[SHAPE];
    const children = this.asStored ? layout.stored : layout.children;
    out.byte(Char.OpenBrace);
    const start = out.length;
    const hasExtras = branch[layout.extras.slot] !== undefined || this.holdsMessage;
    if (this.tagsDefaults || (hasExtras && extrasOf(branch).metadata.size > 0)) return this.annotated(branch);
    for (let index = 0; index < children.length; index++) {
      const shape = children[index]!;
      const held = this.asStored ? branch[shape.slot] : shown(tree, branch, shape, this.rules);
      if (held !== undefined) this.member(branch, shape, held);
    }
    return this.finish(branch, start, hasExtras);
  }

  /** Writes a document whose one member is a child of `parent`. */
  alone(parent: Branch, shape: Shape): void {
    const { out } = this;
    const [held, name] = [slotOf(parent, shape), shape.qualifiedName];
    if (shape.isTerminal) {
      out.text(JSON.stringify(new PlainWriter(this.tree, this.rules, true).member({}, parent, shape, held, name)));
      return;
    }
    out.byte(Char.OpenBrace);
    this.compound(parent, shape, held, new Snippet(`"${name}":`));
    this.close(Char.CloseBrace, true);
  }

  text(): string {
    const text = this.out.toString();
    return this.space > 0 ? JSON.stringify(JSON.parse(text), null, this.space) : text;
  }

  private member(parent: Branch, shape: Shape, held: Slot): void {
    if (shape.kind === 'leaf') this.leaf(parent, shape, held as Value);
    else if (isPresent(shape, held)) this.compound(parent, shape, held);
  }

  private leaf(parent: Branch, shape: Shape, value: Value): void {
    this.out.snippet(shape.jsonName);
    this.value(parent, shape, value);
    this.out.byte(Char.Comma);
  }

  private compound(parent: Branch, shape: Shape, held: Slot, name = shape.jsonName): void {
    const { out } = this;
    const start = out.length;
    out.snippet(name);
    if (shape.kind === 'any') this.free(parent, shape, held);
    else if (holdsEntries(shape, held)) {
      out.byte(Char.OpenBracket);
      const entries = held.all();
      for (let index = 0; index < entries.length; index++) {
        out.settle();
        this.branch(entries[index]!);
        out.byte(Char.Comma);
      }
      this.close(Char.CloseBracket, true);
    } else if (holdsValues(shape, held)) {
      out.byte(Char.OpenBracket);
      for (let index = 0; index < held.length; index++) {
        this.value(parent, shape, held[index]!);
        out.byte(Char.Comma);
      }
      this.close(Char.CloseBracket, true);
    } else if (!this.branch(held as Branch) && shape.nonPresence && !this.rules.shownEmpty?.has(held as Branch)) {
      out.length = start;
      return;
    }
    out.byte(Char.Comma);
  }

  /** Writes the members of an object that has metadata. That is rare, so `PlainWriter` does the annotated ones. */
  private annotated(branch: Branch): boolean {
    const { out, tree } = this;
    const plain = new PlainWriter(tree, this.rules, true);
    const start = out.length;
    const own = ownAnnotations(branch);
    if (own) out.text(`"@":${JSON.stringify(plain.annotations(own))},`);
    for (const shape of branch[SHAPE].layout.children) {
      const held = shown(tree, branch, shape, this.rules);
      if (held === undefined) continue;
      if (!shape.isTerminal || !shownAnnotations(branch, shape, held, this.rules)) this.member(branch, shape, held);
      else out.text(`${JSON.stringify(plain.member({}, branch, shape, held)).slice(1, -1)},`);
    }
    return this.finish(branch, start, true);
  }

  private finish(branch: Branch, start: number, hasExtras: boolean): boolean {
    if (hasExtras) {
      const message = messageIn(this.tree, branch);
      if (message) this.member(branch, message[SHAPE], message);
      refuseUnknown(branch, this.diagnostics);
    }
    const any = this.out.length > start;
    this.close(Char.CloseBrace, any);
    return any;
  }

  private close(bracket: number, afterComma: boolean): void {
    if (afterComma) this.out.length--;
    this.out.byte(bracket);
  }

  private value(parent: Branch, shape: Shape, value: Value): void {
    const { out } = this;
    if (typeof value === 'string') {
      if (!out.quoted(value, PLAIN)) out.text(JSON.stringify(value));
    } else if (typeof value === 'number' && value === (value & 0x7fffffff)) out.digits(value);
    else if (typeof value === 'boolean' || Number.isFinite(value)) out.ascii(`${value}`, PLAIN);
    else this.free(parent, shape, value ?? [null]);
  }

  private free(parent: Branch, shape: Shape, value: unknown): void {
    if (isJson(value)) this.out.text(JSON.stringify(value));
    else this.diagnostics.add({ branch: parent, shape, ...unencodable(value, 'JSON') });
  }
}
