import type { SchemaNode } from '#engine';
import { isOperation, memberName, qualified } from '../resources/schema';
import type { Names } from './names';

type Type = NonNullable<SchemaNode['type']>;
type Bounds = Extract<Type, { base: 'decimal64' }>['range'];
type Description = Record<string, unknown>;

function descriptionIn(statement: SchemaNode['statement']): string | undefined {
  return statement.children.find(({ keyword }) => keyword === 'description')?.argument;
}

/** As a module would write them, or `undefined` if they leave out nothing of the built-in type. */
function boundsText(bounds: Bounds | undefined, bits: number, isSigned: boolean, digits = 0): string | undefined {
  const max = 2n ** BigInt(isSigned ? bits - 1 : bits) - 1n;
  const min = isSigned ? -max - 1n : 0n;
  const show = (value: bigint): string => {
    if (value === max || (isSigned && value === min)) return value === max ? 'max' : 'min';
    const text = `${value < 0n ? -value : value}`.padStart(digits + 1, '0');
    return `${value < 0n ? '-' : ''}${digits ? `${text.slice(0, -digits)}.${text.slice(-digits)}` : text}`;
  };
  if (!bounds || bounds.parts.some(([low, high]) => low === min && high === max)) return undefined;
  return bounds.parts.map(([low, high]) => (low === high ? show(low) : `${show(low)}..${show(high)}`)).join(' | ');
}

const oneOrAll = (items: readonly string[]): unknown => (items.length > 1 ? items : items[0]);

/** Describes the nodes of a model, in the form of yang-express's reply to OPTIONS. */
export class Describer {
  constructor(private readonly names: Names) {}

  resource(node: SchemaNode, path: string, exists: boolean): Description {
    const { kind, ...facts } = this.summary(node);
    const head = { name: qualified(node), kind, path, exists, ...facts };
    if (!isOperation(node)) return node.type ? head : { ...head, data: this.members(node) };
    return { ...head, input: this.members(node.children[0]!), output: this.members(node.children[1]!) };
  }

  private members(parent: SchemaNode): Description {
    return Object.fromEntries(
      this.names.children(parent).map((node) => [memberName(node, parent), this.summary(node)]),
    );
  }

  private summary(node: SchemaNode): Description {
    let isParameter = false;
    for (let above: SchemaNode | undefined = node; above; above = above.parent) isParameter ||= isOperation(above);
    const [name, details] = node.type ? this.type(node.type, node) : [];
    const defaults = node.defaults.map(({ text }) => text);
    return {
      kind: node.kind,
      key: node.keys.map((key) => key.name).join(' ') || undefined,
      config: node.config || isParameter ? undefined : false,
      type: name && (Object.keys(details!).length > 0 ? { [name]: details } : name),
      default: node.kind === 'leaf-list' && defaults.length > 0 ? defaults : defaults[0],
      units: node.units,
      mandatory: node.mandatory || undefined,
      description: [node.statement, ...node.amendments].map(descriptionIn).findLast(Boolean),
    };
  }

  private type(type: Type, node: SchemaNode): [name: string, details: Description] {
    const details = Object.entries(this.restrictions(type, node)).filter(([, value]) => value !== undefined);
    return [type.typedefs[0] ? this.prefixed(type.typedefs[0], node) : type.base, Object.fromEntries(details)];
  }

  private prefixed(id: string, node: SchemaNode): string {
    const [module = '', name = id] = id.split(':');
    return module === node.module.name ? name : `${this.names.schema.modules.get(module)?.prefix ?? module}:${name}`;
  }

  private restrictions(type: Type, node: SchemaNode): Description {
    switch (type.base) {
      case 'string': {
        const patterns = (wanted: boolean): unknown =>
          oneOrAll(type.patterns.filter(({ inverted }) => inverted === wanted).map(({ text }) => `/${text}/`));
        return { length: boundsText(type.length, 64, false), pattern: patterns(false), 'invert-match': patterns(true) };
      }
      case 'binary':
        return { length: boundsText(type.length, 64, false) };
      case 'decimal64':
        return {
          'fraction-digits': `${type.fractionDigits}`,
          range: boundsText(type.range, 64, true, type.fractionDigits),
        };
      case 'enumeration':
      case 'bits': {
        const [keyword, number] = type.base === 'bits' ? ['bit', 'position'] : ['enum', 'value'];
        const members = type.members
          .filter(({ gate }) => gate?.(this.names.schema.isOn) ?? true)
          .map(({ name, value, statement }) => [name, { description: descriptionIn(statement), [number]: `${value}` }]);
        return { [keyword]: Object.fromEntries(members) };
      }
      case 'identityref':
        return { base: oneOrAll(type.bases.map(({ id }) => this.prefixed(id, node))) };
      case 'leafref':
        return { path: type.path.argument };
      case 'union':
        return { type: Object.fromEntries(type.members.map((member) => this.type(member, node))) };
      default:
        if (!('range' in type)) return {};
        return { range: boundsText(type.range, Number(type.base.replace(/\D+/, '')), type.base.startsWith('int')) };
    }
  }
}
