import { splitName } from '../../base/names';
import { printIdentifier } from '../../path/instance-identifier';
import { declaration, escapeAttribute } from '../../syntax/xml-printer';
import { parseIdentifier } from '../../tree/shape/identifier-values';
import type { ShapeSet } from '../../tree/shape/shape-set';
import { XPATH_TYPEDEF } from '../../tree/shape/xpath-values';
import { type Annotations, DEFAULT_TAG, FILTER_SELECT, FILTER_TYPE } from '../../tree/storage/metadata';
import { type Codec, Refusal, textOf, type Value } from '../../types/codec';
import { alternativesOf, type Type } from '../../types/type';
import { unknownPrefixesIn, xpathToXml } from './xpath-text';

/** That of the attribute `default` (RFC 6243 6), which is not the namespace of any module. */
export const DEFAULT_TAG_NAMESPACE = 'urn:ietf:params:xml:ns:netconf:default:1.0';

export function mayBeXPath(type: Type | undefined): boolean {
  if (type?.base === 'leafref') return mayBeXPath(type.target);
  return type?.base === 'union' ? alternativesOf(type).some(mayBeXPath) : !!type?.typedefs.includes(XPATH_TYPEDEF);
}

/** Whether a value of this type can name modules, and so need prefixes. */
export function mayNameModules(type: Type | undefined): boolean {
  return (type ? alternativesOf(type) : []).some((member) =>
    member.base === 'leafref'
      ? mayNameModules(member.target)
      : member.base === 'identityref' ||
        member.base === 'instance-identifier' ||
        member.typedefs.includes(XPATH_TYPEDEF),
  );
}

/** The prefixes that one element declares for its value and its annotations. */
export class Declarations {
  /** An XPath value that names a module which is not loaded, and so has a prefix that cannot be declared. */
  undeclarable: string | undefined = undefined;
  private readonly namespaces = new Map<string, string>();
  private annotations = '';

  constructor(private readonly shapes: ShapeSet) {}

  /** The attributes for the start tag: the declarations of the prefixes, and then the annotations. */
  toString(): string {
    return (
      [...this.namespaces].map(([prefix, namespace]) => declaration(prefix, namespace)).join('') + this.annotations
    );
  }

  /** The text of a value (RFC 7950 9.10.3, 9.13.2). */
  text(codec: Codec, value: Value): string {
    const { shapes } = this;
    const { base, typedefs } = codec.typeOf(value);
    const text = textOf(value);
    if (base === 'identityref') return this.qualify(...splitName(text));
    if (typedefs.includes(XPATH_TYPEDEF)) return this.xpath(text);
    if (base !== 'instance-identifier') return text;
    let steps = parseIdentifier(shapes, text, 0);
    if (steps instanceof Refusal) steps = parseIdentifier(shapes, text, 1);
    if (steps instanceof Refusal) return text;
    return printIdentifier(steps, {
      name: ({ module, name }) => this.qualify(module, name),
      text: (key, held) => this.text(key.codec, held),
    });
  }

  annotate(annotations: Annotations | undefined): this {
    for (const [id, value] of annotations ?? []) {
      const [name, text] = this.attribute(id, value);
      this.annotations += ` ${name}="${escapeAttribute(text)}"`;
    }
    return this;
  }

  private attribute(id: string, value: Value): [name: string, text: string] {
    if (id === FILTER_TYPE) return ['type', textOf(value)];
    if (id === FILTER_SELECT) return ['select', this.xpath(textOf(value))];
    if (id === DEFAULT_TAG) return [`${this.declare('wd', DEFAULT_TAG_NAMESPACE)}:default`, textOf(value)];
    const text = this.text(this.shapes.annotationCodec(id)!, value);
    return [this.qualify(...splitName(id)), text];
  }

  private xpath(text: string): string {
    const known = (name: string): string | undefined => (this.shapes.module(name) ? name : undefined);
    if (unknownPrefixesIn(text, known, false).length > 0) this.undeclarable = text;
    return xpathToXml(text, known, (module, byName) => this.prefixFor(module, byName));
  }

  /** A name with a prefix for its module. */
  qualify(module: string, name: string): string {
    return this.shapes.module(module)?.namespace ? `${this.prefixFor(module)}:${name}` : name;
  }

  /** A module's own prefix or name, but for a start that XML reserves. */
  private prefixFor(module: string, byName = false): string {
    const { prefix, namespace } = this.shapes.module(module)!;
    return this.declare((byName ? module : prefix).replace(/^xml/i, '_$&'), namespace);
  }

  /** Gives the prefix that is wanted, unless another namespace has taken it. */
  private declare(wanted: string, namespace: string): string {
    let prefix = wanted;
    for (let count = 2; (this.namespaces.get(prefix) ?? namespace) !== namespace; count++) prefix = `${wanted}${count}`;
    this.namespaces.set(prefix, namespace);
    return prefix;
  }
}
