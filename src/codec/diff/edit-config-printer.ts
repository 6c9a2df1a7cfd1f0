import { quote } from '../../base/wording';
import { isSameKey } from '../../path/data-path';
import { printPredicates } from '../../path/instance-identifier';
import { readPrefixedKey } from '../../path/keys';
import { modulesWithMounted } from '../../schema/mounts';
import { declaration, escapeAttribute, escapeText, fitsXml } from '../../syntax/xml-printer';
import type { Shape } from '../../tree/shape/shape';
import { type Branch, putSlot } from '../../tree/storage/branch';
import type { Annotations } from '../../tree/storage/metadata';
import type { DataTree } from '../../tree/validate/data-tree';
import type { Diagnostics } from '../../tree/validate/diagnostics';
import { Refusal, textOf, type Value } from '../../types/codec';
import { NETCONF_NAMESPACE, type Operation, YANG_NAMESPACE } from '../edit-config/names';
import { STORED } from '../output/output-rules';
import { unencodable } from '../output/refusals';
import type { Where } from '../patch/patch';
import { Declarations } from '../xml/values';
import { XmlWriter } from '../xml/writer';

/** An element of the edit, before it is printed. */
export interface Element {
  readonly parent: Branch;
  readonly shape: Shape;
  /** For a leaf, a value of a leaf-list, or anydata. */
  readonly value?: Value | undefined;
  children: Element[];
  annotations?: Annotations | undefined;
  operation?: Operation | undefined;
  where?: Where | undefined;
  /** The keys of the instance that it goes before or after. */
  point?: readonly Value[] | undefined;
}

/** Writes the elements of an edit-config as XML. */
export class Printer {
  /** The prefix of the attribute `operation`, which no module's value can come to declare as well. */
  private readonly netconf: string;

  constructor(
    private readonly tree: DataTree,
    private readonly diagnostics: Diagnostics,
    private readonly space: number,
  ) {
    const modules = [...modulesWithMounted(tree.shapes.schema).values()].filter(
      ({ namespace }) => namespace !== NETCONF_NAMESPACE,
    );
    this.netconf = freePrefix('nc', (prefix) => modules.some((each) => each.prefix === prefix || each.name === prefix));
  }

  elements(elements: readonly Element[], depth: number): string {
    return elements.map((element) => this.newLine(depth) + this.element(element, depth)).join('');
  }

  private newLine(depth: number): string {
    return this.space > 0 ? `\n${' '.repeat(depth * this.space)}` : '';
  }

  private element(element: Element, depth: number): string {
    const { shape, children, operation } = element;
    const declarations = new Declarations(shape.shapes).annotate(element.annotations);
    const content = shape.isTerminal
      ? this.content(element, declarations)
      : this.elements(children, depth + 1) + (children.length > 0 ? this.newLine(depth) : '');
    const place = this.place(element, declarations);
    const { namespace } = shape.shapes.schema.modules.get(shape.module) ?? shape.node.module;
    const start = [
      shape.name,
      shape.module === shape.parent?.module ? '' : declaration('', namespace),
      depth === 0 ? declaration(this.netconf, NETCONF_NAMESPACE) : '',
      declarations,
      operation ? ` ${this.netconf}:operation="${operation}"` : '',
      place,
    ].join('');
    return content === '' ? `<${start}/>` : `<${start}>${content}</${shape.name}>`;
  }

  private content({ parent, shape, value, operation }: Element, declarations: Declarations): string {
    if (value === undefined) return '';
    if (shape.kind !== 'any') {
      const isIgnored = operation === 'delete' && shape.kind === 'leaf';
      return escapeText(this.text(parent, shape, value, declarations, !isIgnored));
    }
    const writer = new XmlWriter(this.tree, STORED, this.diagnostics, 0);
    const holder = parent.slice() as Branch;
    putSlot(holder, shape, value);
    writer.alone(holder, shape);
    return /^<[^>]*>(.*)<\/[^>]*>$/s.exec(writer.text())?.[1] ?? '';
  }

  /** @param isExact Whether the text must mean this very value to its reader. */
  private text(branch: Branch, shape: Shape, value: Value, declarations: Declarations, isExact = true): string {
    const text = declarations.text(shape.codec, value);
    if (!fitsXml(text) || (typeof value === 'object' && value !== null))
      this.diagnostics.add({ branch, shape, ...unencodable(value, 'XML') });
    else if (isExact && text === value) {
      // RFC 7950 9.12: XML has only the text, and the first member of a union that fits takes it.
      const read = readPrefixedKey(shape, text, () => undefined);
      if (read instanceof Refusal || isSameKey(read, value)) return text;
      const message = `In XML, the string ${quote(text)} would be read as ${quote(textOf(read))}, which is another value of its union.`;
      this.diagnostics.add({ branch, shape, code: 'unencodable', tag: 'invalid-value', message });
    }
    return text;
  }

  /** The attributes of RFC 7950 7.7.9 and 7.8.6. */
  private place({ parent, shape, where, point }: Element, declarations: Declarations): string {
    if (!where) return '';
    const attributes = { insert: where, ...(point && this.point(parent, shape, point, declarations)) };
    const prefix = freePrefix('yang', (each) => `${declarations}`.includes(` xmlns:${each}=`));
    const printed = Object.entries(attributes).map(([name, text]) => ` ${prefix}:${name}="${escapeAttribute(text)}"`);
    return declaration(prefix, YANG_NAMESPACE) + printed.join('');
  }

  private point(
    parent: Branch,
    shape: Shape,
    values: readonly Value[],
    declarations: Declarations,
  ): { key: string } | { value: string } {
    const text = (leaf: Shape, value: Value): string => this.text(parent, leaf, value, declarations);
    if (shape.kind === 'leaf-list') return { value: text(shape, values[0]!) };
    return {
      key: printPredicates({ shape, values }, { name: ({ module, name }) => declarations.qualify(module, name), text }),
    };
  }
}

function freePrefix(wanted: string, isTaken: (prefix: string) => boolean): string {
  return isTaken(wanted) ? freePrefix(`${wanted}_`, isTaken) : wanted;
}
