import { type Branch, isPresent, SHAPE, type Slot } from '../tree/branch';
import type { Entries } from '../tree/entries';
import { extrasOf } from '../tree/extras';
import type { Findings } from '../tree/findings';
import { isJson } from '../tree/input';
import { annotationsIn, ownAnnotations } from '../tree/metadata';
import type { Shape } from '../tree/shape';
import type { DataTree } from '../tree/tree';
import type { Value } from '../types/codec';
import { PlainWriter } from './plain';
import { refuseUnknown, unencodable } from './refusals';
import { messageIn, type Selection, shown } from './selection';
import { printableExcept, Utf8Writer } from './utf8-writer';

const PLAIN = printableExcept('"\\');
const [QUOTE, COMMA, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [0x22, 0x2c, 0x5b, 0x5d, 0x7b, 0x7d];

/** Writes RFC 7951 JSON. Each item is followed by a comma, and the last comma becomes the closing bracket. */
export class JsonWriter {
  readonly out = new Utf8Writer();
  private readonly names = new Map<Shape, Uint8Array>();
  /** Whether the selection is just what is stored. */
  private readonly asStored: boolean;

  constructor(
    private readonly tree: DataTree,
    private readonly selection: Selection,
    private readonly findings: Findings,
  ) {
    const { defaults, state, stateDefaults } = selection;
    this.asStored = defaults === 'explicit' && state && !stateDefaults && tree.providers === undefined;
  }

  /** It answers whether the object has any member. */
  branch(branch: Branch): boolean {
    const { out, tree } = this;
    const { children, extras } = branch[SHAPE].layout;
    out.byte(OPEN_OBJECT);
    const start = out.length;
    const hasExtras = branch.length > extras.slot;
    if (hasExtras && extrasOf(branch).metadata.size > 0) return this.annotated(branch);
    for (let index = 0; index < children.length; index++) {
      const shape = children[index]!;
      const held = this.asStored ? (branch[shape.slot] as Slot) : shown(tree, branch, shape, this.selection);
      if (held !== undefined) this.member(branch, shape, held);
    }
    return this.finish(branch, start, hasExtras);
  }

  member(parent: Branch, shape: Shape, held: Slot): void {
    if (!isPresent(shape, held)) return;
    const { out } = this;
    const start = out.length;
    out.raw(this.nameOf(shape));
    if (shape.kind === 'leaf') this.value(parent, shape, held as Value);
    else if (shape.kind === 'any') this.free(parent, shape, held);
    else if (shape.kind === 'list') {
      out.byte(OPEN_ARRAY);
      for (const entry of (held as Entries).all()) {
        this.branch(entry);
        out.byte(COMMA);
      }
      this.close(CLOSE_ARRAY, true);
    } else if (shape.kind === 'leaf-list') {
      out.byte(OPEN_ARRAY);
      for (const value of held as Value[]) {
        this.value(parent, shape, value);
        out.byte(COMMA);
      }
      this.close(CLOSE_ARRAY, true);
    } else if (!this.branch(held as Branch) && shape.transparent) {
      out.length = start;
      return;
    }
    out.byte(COMMA);
  }

  /** The rest of an object that has metadata. Few have, so those nodes go the plain way. */
  private annotated(branch: Branch): boolean {
    const { out, tree } = this;
    const plain = new PlainWriter(tree, this.selection, true);
    const start = out.length;
    const own = ownAnnotations(branch);
    if (own) out.text(`"@":${JSON.stringify(plain.annotations(own))},`);
    for (const shape of branch[SHAPE].layout.children) {
      const held = shown(tree, branch, shape, this.selection);
      if (!shape.isTerminal || !annotationsIn(branch, shape, held)) this.member(branch, shape, held);
      else out.text(`${JSON.stringify(plain.member({}, branch, shape, held)).slice(1, -1)},`);
    }
    return this.finish(branch, start, true);
  }

  private finish(branch: Branch, start: number, hasExtras: boolean): boolean {
    if (hasExtras) {
      const message = messageIn(this.tree, branch);
      if (message) this.member(branch, message[SHAPE], message);
      refuseUnknown(branch, this.findings);
    }
    const any = this.out.length > start;
    this.close(CLOSE_OBJECT, any);
    return any;
  }

  private close(bracket: number, afterComma: boolean): void {
    if (afterComma) this.out.length--;
    this.out.byte(bracket);
  }

  private nameOf(shape: Shape): Uint8Array {
    let name = this.names.get(shape);
    if (!name) this.names.set(shape, (name = Utf8Writer.bytesOf(`${JSON.stringify(shape.member)}:`)));
    return name;
  }

  private value(parent: Branch, shape: Shape, value: Value): void {
    const { out } = this;
    if (typeof value === 'string') {
      out.byte(QUOTE);
      if (!out.ascii(value, PLAIN)) out.text(JSON.stringify(value).slice(1, -1));
      out.byte(QUOTE);
    } else if (typeof value === 'boolean' || Number.isFinite(value)) out.ascii(`${value}`, PLAIN);
    else this.free(parent, shape, value ?? [null]);
  }

  private free(parent: Branch, shape: Shape, value: unknown): void {
    if (isJson(value)) this.out.text(JSON.stringify(value));
    else this.findings.add({ branch: parent, shape, ...unencodable(value, 'JSON') });
  }
}
