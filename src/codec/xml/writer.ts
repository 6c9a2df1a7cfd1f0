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
  holdsValues,
  isPresent,
  type Slot,
  slotOf,
} from '../../tree/storage/branch';
import { type Annotations, ownAnnotations } from '../../tree/storage/metadata';
import type { DataTree } from '../../tree/validate/data-tree';
import type { Diagnostics } from '../../tree/validate/diagnostics';
import { Refusal, textOf, type Value } from '../../types/codec';
import type { DocumentWriter } from '../format/data-format';
import { messageIn, type OutputRules, shown, shownAnnotations } from '../output/output-rules';
import { refuseUnknown, unencodable } from '../output/refusals';
import { printableExcept, Utf8Writer } from '../output/utf8-writer';
import { originalXml } from './origin';
import { Declarations, mayNameModules } from './values';

const PLAIN = printableExcept('&<>');

interface Tags {
  /** The start tag without its `>`, so that attributes can follow. */
  readonly start: Snippet;
  readonly end: Snippet;
  readonly namesModules: boolean;
}

/** Writes the XML encoding of RFC 7950. */
export class XmlWriter implements DocumentWriter {
  private readonly out = new Utf8Writer();
  private readonly tags = new Map<Shape, Tags>();
  private depth = 0;

  constructor(
    private readonly tree: DataTree,
    private readonly rules: OutputRules,
    private readonly diagnostics: Diagnostics,
    private readonly space: number,
  ) {}

  /** Writes the children of a branch. */
  branch(branch: Branch): void {
    for (const shape of branch[SHAPE].layout.children) {
      const held = shown(this.tree, branch, shape, this.rules);
      if (held !== undefined) this.member(branch, shape, held);
    }
    const message = messageIn(this.tree, branch);
    if (message) this.element(message);
    refuseUnknown(branch, this.diagnostics);
  }

  /** Writes one child of `parent` as the top of the document. */
  alone(parent: Branch, shape: Shape): void {
    this.member(parent, shape, slotOf(parent, shape));
  }

  text(): string {
    return this.out.toString();
  }

  private member(parent: Branch, shape: Shape, held: Slot): void {
    if (!isPresent(shape, held)) return;
    if (holdsEntries(shape, held)) for (const entry of held.all()) this.element(entry);
    else if (holdsBranch(shape, held)) this.element(held);
    else {
      const annotations = shownAnnotations(parent, shape, held, this.rules);
      if (!holdsValues(shape, held)) this.terminal(parent, shape, held as Value, annotations?.[0]);
      else for (const [index, value] of held.entries()) this.terminal(parent, shape, value, annotations?.[index]);
    }
  }

  private tagsOf(shape: Shape): Tags {
    let tags = this.tags.get(shape);
    if (tags) return tags;
    const { namespace } = shape.shapes.schema.modules.get(shape.module) ?? shape.node.module;
    const inherits = this.depth > 0 ? shape.module === shape.parent!.module : namespace === '';
    tags = {
      start: new Snippet(`<${shape.name}${inherits ? '' : declaration('', namespace)}`),
      end: new Snippet(`</${shape.name}>`),
      namesModules: mayNameModules(shape.node.type),
    };
    this.tags.set(shape, tags);
    return tags;
  }

  private newLine(): void {
    if (this.space > 0 && this.out.length > 0) this.out.text(`\n${' '.repeat(this.depth * this.space)}`);
  }

  private open({ start }: Tags, declarations: Declarations | undefined): void {
    this.newLine();
    this.out.snippet(start);
    if (declarations) this.out.text(`${declarations}`);
    this.out.byte(Char.Greater);
  }

  private close({ end }: Tags, contentStart: number): void {
    if (this.out.length > contentStart) this.out.snippet(end);
    else {
      this.out.length--;
      this.out.text('/>');
    }
  }

  private element(branch: Branch): void {
    const { out } = this;
    const shape = branch[SHAPE];
    const [tags, start, annotations] = [this.tagsOf(shape), out.length, ownAnnotations(branch)];
    if (shape.kind === 'list') out.settle();
    this.open(tags, annotations && new Declarations(shape.shapes).annotate(annotations));
    const contentStart = out.length;
    this.depth++;
    this.branch(branch);
    this.depth--;
    if (out.length > contentStart) this.newLine();
    if (out.length === contentStart && shape.nonPresence && !annotations && !this.rules.shownEmpty?.has(branch))
      out.length = start;
    else this.close(tags, contentStart);
  }

  private terminal(parent: Branch, shape: Shape, value: Value, annotations: Annotations | undefined): void {
    const { out } = this;
    const tags = this.tagsOf(shape);
    const declarations =
      annotations || tags.namesModules ? new Declarations(shape.shapes).annotate(annotations) : undefined;
    const text = shape.kind === 'any' ? '' : tags.namesModules ? declarations!.text(shape.codec, value) : textOf(value);
    if (declarations?.undeclarable) {
      const message = `The expression ${quote(declarations.undeclarable)} names a module that is not loaded, so it has no form in XML.`;
      this.diagnostics.add({ branch: parent, shape, ...unencodable(value, 'XML'), message });
    }
    this.open(tags, declarations);
    const contentStart = out.length;
    const isScalar = typeof value !== 'object' || value === null;
    if (shape.kind === 'any' || !isScalar || !out.ascii(text, PLAIN)) {
      const xml = shape.kind === 'any' ? this.free(shape, value) : isScalar ? escapeText(text) : undefined;
      if (xml !== undefined && fitsXml(xml)) out.text(xml);
      else this.diagnostics.add({ branch: parent, shape, ...unencodable(value, 'XML') });
    }
    this.close(tags, contentStart);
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
