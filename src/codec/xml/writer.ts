import { Char } from '../../base/characters';
import { IS_NAME, splitName } from '../../base/names';
import { Snippet } from '../../base/snippet';
import { quote } from '../../base/wording';
import { declaration, escapeText, fitsXml } from '../../syntax/xml-printer';
import { hasMembers, isJson, type Members } from '../../tree/input';
import type { Shape } from '../../tree/shape/shape';
import { SHAPE } from '../../tree/shape/slots';
import {
  type Branch,
  holdsBranch,
  holdsEntries,
  isPresent,
  type Slot,
  slotOf,
  valuesOf,
} from '../../tree/storage/branch';
import { type Annotations, ownAnnotations } from '../../tree/storage/metadata';
import type { DataTree } from '../../tree/validate/data-tree';
import type { Diagnostics } from '../../tree/validate/diagnostics';
import { Refusal, textOf, type Value } from '../../types/codec';
import type { DocumentWriter } from '../format/data-format';
import { messageIn, type OutputRules, shown, shownAnnotations, showsAsStored } from '../output/output-rules';
import { refuseUnknown, unencodable } from '../output/refusals';
import { printableExcept, Utf8Writer } from '../output/utf8-writer';
import { originalXml } from './origin';
import { Declarations, mayNameModules } from './values';

const PLAIN = printableExcept('&<>');

/** What is written for every element of one shape. */
interface Markup {
  readonly start: Snippet;
  readonly end: Snippet;
  /** For a type whose values can name modules: the whole element, for some of the values. */
  readonly prefixed: Map<Value, Snippet> | undefined;
  /** Those of its children, by rank. */
  readonly inner: (Markup | undefined)[];
}

/** A leaf has few identities, and they repeat. Instance identifiers are many, and mostly do not. */
const MOST_KEPT_VALUES = 64;

/** Writes the XML encoding of RFC 7950. */
export class XmlWriter implements DocumentWriter {
  private readonly out = new Utf8Writer();
  private readonly asStored: boolean;
  private readonly holdsMessage: boolean;
  /** A line feed and the indentation, by depth. */
  private readonly margins: Snippet[] = [];
  private depth = 0;

  constructor(
    private readonly tree: DataTree,
    private readonly rules: OutputRules,
    private readonly diagnostics: Diagnostics,
    private readonly space: number,
  ) {
    this.asStored = showsAsStored(tree, rules);
    this.holdsMessage = tree.holdsMessage;
  }

  /** Writes the children of a branch. */
  branch(branch: Branch, inner: Markup['inner'] = []): void {
    const { asStored, rules } = this;
    const { layout } = branch[SHAPE];
    const children = asStored ? layout.stored : layout.children;
    const hasExtras = branch[layout.extras.slot] !== undefined;
    const isBare = !hasExtras && rules.tags === undefined;
    for (let index = 0; index < children.length; index++) {
      const shape = children[index]!;
      const held = asStored ? branch[shape.slot] : shown(this.tree, branch, shape, rules);
      if (held === undefined) continue;
      const markup = (inner[shape.rank] ??= this.markupOf(shape));
      if (isBare && shape.kind === 'leaf') this.bare(branch, shape, markup, held as Value);
      else this.member(branch, shape, markup, held);
    }
    const message = this.holdsMessage && messageIn(this.tree, branch);
    if (message) this.element(message, this.markupOf(message[SHAPE]));
    if (hasExtras) refuseUnknown(branch, this.diagnostics);
  }

  /** Writes one child of `parent` as the top of the document. */
  alone(parent: Branch, shape: Shape): void {
    this.member(parent, shape, this.markupOf(shape), slotOf(parent, shape));
  }

  text(): string {
    return this.out.toString();
  }

  private member(parent: Branch, shape: Shape, markup: Markup, held: Slot): void {
    if (holdsBranch(shape, held)) this.element(held, markup);
    else if (holdsEntries(shape, held)) {
      const entries = held.all();
      for (let index = 0; index < entries.length; index++) {
        this.out.settle();
        this.element(entries[index]!, markup);
      }
    } else if (isPresent(shape, held)) {
      const annotations = shownAnnotations(parent, shape, held, this.rules);
      const values = valuesOf(shape, held);
      for (let index = 0; index < values.length; index++) {
        if (annotations || shape.kind === 'any')
          this.terminal(parent, shape, markup, values[index]!, annotations?.[index]);
        else this.bare(parent, shape, markup, values[index]!);
      }
    }
  }

  private markupOf(shape: Shape): Markup {
    const { namespace } = shape.shapes.schema.modules.get(shape.module) ?? shape.node.module;
    const inherits = this.depth > 0 ? shape.module === shape.parent!.module : namespace === '';
    return {
      start: new Snippet(`<${shape.name}${inherits ? '' : declaration('', namespace)}>`),
      end: new Snippet(`</${shape.name}>`),
      prefixed: mayNameModules(shape.node.type) ? new Map() : undefined,
      inner: [],
    };
  }

  private newLine(): void {
    const { depth, space, out } = this;
    if (space > 0 && out.length > 0)
      out.snippet((this.margins[depth] ??= new Snippet(`\n${' '.repeat(depth * space)}`)));
  }

  private open({ start }: Markup, declarations?: Declarations): void {
    this.newLine();
    this.out.snippet(start);
    if (!declarations) return;
    this.out.length--;
    this.out.text(`${declarations}>`);
  }

  private close({ end }: Markup, contentStart: number): void {
    const { out } = this;
    if (out.length > contentStart) out.snippet(end);
    else {
      out.length--;
      out.byte(Char.Slash);
      out.byte(Char.Greater);
    }
  }

  private element(branch: Branch, markup: Markup): void {
    const { out } = this;
    const shape = branch[SHAPE];
    const start = out.length;
    const annotations = branch[shape.layout.extras.slot] === undefined ? undefined : ownAnnotations(branch);
    this.open(markup, annotations && new Declarations(shape.shapes).annotate(annotations));
    const contentStart = out.length;
    this.depth++;
    this.branch(branch, markup.inner);
    this.depth--;
    if (out.length > contentStart) this.newLine();
    if (out.length === contentStart && shape.nonPresence && !annotations && !this.rules.shownEmpty?.has(branch))
      out.length = start;
    else this.close(markup, contentStart);
  }

  /** Writes a leaf, or one value of a leaf-list, that has no annotations. */
  private bare(parent: Branch, shape: Shape, markup: Markup, value: Value): void {
    const { out } = this;
    const start = out.length;
    if (markup.prefixed) {
      this.withPrefixes(parent, shape, markup, value, markup.prefixed);
      return;
    }
    this.open(markup);
    if (typeof value === 'number' && value === (value & 0x7fffffff)) out.digits(value);
    else if (typeof value === 'object' || value === '' || !out.ascii(textOf(value), PLAIN)) {
      out.length = start;
      this.terminal(parent, shape, markup, value, undefined);
      return;
    }
    out.snippet(markup.end);
  }

  private withPrefixes(parent: Branch, shape: Shape, markup: Markup, value: Value, kept: Map<Value, Snippet>): void {
    const { out, diagnostics } = this;
    const element = kept.get(value);
    if (element) {
      this.newLine();
      out.snippet(element);
      return;
    }
    const [start, { count }] = [out.length, diagnostics];
    this.terminal(parent, shape, markup, value, undefined);
    if (kept.size < MOST_KEPT_VALUES && diagnostics.count === count)
      kept.set(value, new Snippet(out.since(start).trimStart()));
  }

  private terminal(
    parent: Branch,
    shape: Shape,
    markup: Markup,
    value: Value,
    annotations: Annotations | undefined,
  ): void {
    const { out } = this;
    const declarations =
      annotations || markup.prefixed ? new Declarations(shape.shapes).annotate(annotations) : undefined;
    const text = shape.kind === 'any' ? '' : markup.prefixed ? declarations!.text(shape.codec, value) : textOf(value);
    if (declarations?.undeclarable) {
      const message = `The expression ${quote(declarations.undeclarable)} names a module that is not loaded, so it has no form in XML.`;
      this.diagnostics.add({ branch: parent, shape, ...unencodable(value, 'XML'), message });
    }
    this.open(markup, declarations);
    const contentStart = out.length;
    const isScalar = typeof value !== 'object' || value === null;
    if (shape.kind === 'any' || !isScalar || !out.ascii(text, PLAIN)) {
      const xml = shape.kind === 'any' ? this.free(shape, value) : isScalar ? escapeText(text) : undefined;
      if (xml !== undefined && fitsXml(xml)) out.text(xml);
      else this.diagnostics.add({ branch: parent, shape, ...unencodable(value, 'XML') });
    }
    this.close(markup, contentStart);
  }

  private free(shape: Shape, value: Value): string | undefined {
    if (!isJson(value) || Array.isArray(value)) return undefined;
    if (!hasMembers(value)) return escapeText(textOf(value));
    return originalXml(value) ?? freeXml(value, shape.module, shape.shapes.root, shape);
  }
}

/**
 * Writes free content that came as JSON. It has no XML form if it names a module whose namespace we do not know
 * (RFC 7951 5.5).
 * @param shape What `members` would be in our schema, if anything.
 */
function freeXml(members: Members, outer: string, shape: Shape | undefined, home: Shape): string | undefined {
  const { shapes } = home;
  const elements = Object.entries(members).flatMap(([member, held]) => {
    const [prefix, name] = splitName(member);
    const module = shapes.schema.modules.get(prefix || outer);
    if (!module || !IS_NAME.test(name)) return [undefined];
    const child = shape?.layout.named(name, module.name);
    const start = module.name === outer ? name : name + declaration('', module.namespace);
    return (Array.isArray(held) ? held : [held]).map((item: Value) => {
      const declarations = new Declarations(shapes);
      const value = child?.isTerminal && child.kind !== 'any' ? child.codec.read(item) : undefined;
      let content: string | undefined;
      if (hasMembers(item)) content = freeXml(item, module.name, child?.isTerminal ? undefined : child, home);
      else if (value !== undefined && !(value instanceof Refusal))
        content = escapeText(declarations.text(child!.codec, value));
      else if (!Array.isArray(item)) content = escapeText(textOf(item));
      return content === undefined ? undefined : `<${start}${declarations}>${content}</${name}>`;
    });
  });
  return elements.includes(undefined) ? undefined : elements.join('');
}
