import type { SchemaNode, Shape } from '#engine';
import type { Place } from '../resources/place';
import { childrenAt } from './names';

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

function summaryOf(shape: Shape): Description {
  const { node } = shape;
  const [name, details] = node.type ? describeType(node.type, shape) : [];
  const defaults = node.defaults.map(({ text }) => text);
  return {
    kind: node.kind,
    key: node.keys.map((key) => key.name).join(' ') || undefined,
    config: shape.state ? false : undefined,
    type: name && (Object.keys(details!).length > 0 ? { [name]: details } : name),
    default: node.kind === 'leaf-list' && defaults.length > 0 ? defaults : defaults[0],
    units: node.units,
    mandatory: node.mandatory || undefined,
    description: [node.statement, ...node.amendments].map(descriptionIn).findLast(Boolean),
  };
}

function describeType(type: Type, shape: Shape): [name: string, details: Description] {
  const details = Object.entries(restrictionsOf(type, shape)).filter(([, value]) => value !== undefined);
  return [type.typedefs[0] ? prefixed(type.typedefs[0], shape) : type.base, Object.fromEntries(details)];
}

function prefixed(id: string, shape: Shape): string {
  const [module = '', name = id] = id.split(':');
  return module === shape.module ? name : `${shape.shapes.schema.modules.get(module)?.prefix ?? module}:${name}`;
}

function restrictionsOf(type: Type, shape: Shape): Description {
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
        .filter(({ gate }) => gate?.(shape.shapes.schema.isOn) ?? true)
        .map(({ name, value, statement }) => [name, { description: descriptionIn(statement), [number]: `${value}` }]);
      return { [keyword]: Object.fromEntries(members) };
    }
    case 'identityref':
      return { base: oneOrAll(type.bases.map(({ id }) => prefixed(id, shape))) };
    case 'leafref':
      return { path: type.path.argument };
    case 'union':
      return { type: Object.fromEntries(type.members.map((member) => describeType(member, shape))) };
    default:
      if (!('range' in type)) return {};
      return { range: boundsText(type.range, Number(type.base.replace(/\D+/, '')), type.base.startsWith('int')) };
  }
}

function membersAt(place: Place): Description {
  return Object.fromEntries(childrenAt(place).map((child) => [child.member, summaryOf(child)]));
}

/** Describes a node, in the form of yang-express's reply to OPTIONS. */
export function describeResource(place: Place, path: string, exists: boolean): Description {
  const { shape } = place;
  const { kind, ...facts } = summaryOf(shape);
  const head = { name: shape.qualifiedName, kind, path, exists, ...facts };
  if (shape.kind !== 'operation') return shape.node.type ? head : { ...head, data: membersAt(place) };
  const [input, output] = shape.layout.messages!.map((message) => membersAt({ shape: message, path: [] }));
  return { ...head, input, output };
}
