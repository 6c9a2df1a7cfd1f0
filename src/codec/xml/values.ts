import { splitName } from '../../base/names';
import { printIdentifier } from '../../path/instance-identifier';
import { declaration, escapeAttribute } from '../../syntax/xml-printer';
import { parseIdentifier } from '../../tree/shape/identifier-values';
import type { ShapeSet } from '../../tree/shape/shape-set';
import { XPATH_TYPEDEF } from '../../tree/shape/xpath-values';
import type { Annotations } from '../../tree/storage/metadata';
import { type Codec, Refusal, textOf, type Value } from '../../types/codec';
import { alternativesOf, type Type } from '../../types/type';
import { xpathToXml } from './xpath-text';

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
  private readonly modules = new Map<string, string>();
  private annotations = '';

  constructor(private readonly shapes: ShapeSet) {}

  /** The attributes for the start tag: the declarations of the prefixes, and then the annotations. */
  toString(): string {
    const { modules } = this.shapes.schema;
    return (
      [...this.modules].map(([prefix, module]) => declaration(prefix, modules.get(module)!.namespace)).join('') +
      this.annotations
    );
  }

  /** The text of a value (RFC 7950 9.10.3, 9.13.2). */
  text(codec: Codec, value: Value): string {
    const { shapes } = this;
    const { base, typedefs } = codec.typeOf(value);
    const text = textOf(value);
    if (base === 'identityref') return this.qualify(...splitName(text));
    if (typedefs.includes(XPATH_TYPEDEF)) {
      const known = (name: string): string | undefined => (shapes.schema.modules.has(name) ? name : undefined);
      return xpathToXml(text, known, (module, byName) => this.prefixFor(module, byName));
    }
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
      const text = this.text(this.shapes.annotationCodec(id)!, value);
      this.annotations += ` ${this.qualify(...splitName(id))}="${escapeAttribute(text)}"`;
    }
    return this;
  }

  /** A name with a prefix for its module. */
  qualify(module: string, name: string): string {
    return this.shapes.schema.modules.get(module)?.namespace ? `${this.prefixFor(module)}:${name}` : name;
  }

  /** A module's own prefix, unless another module has taken it or XML reserves it. */
  private prefixFor(module: string, byName = false): string {
    const wanted = (byName ? module : this.shapes.schema.modules.get(module)!.prefix).replace(/^xml/i, '_$&');
    let prefix = wanted;
    for (let count = 2; (this.modules.get(prefix) ?? module) !== module; count++) prefix = `${wanted}${count}`;
    this.modules.set(prefix, module);
    return prefix;
  }
}
