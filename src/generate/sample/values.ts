import type { Shape } from '../../tree/shape/shape';
import { formatBound } from '../../types/bounds';
import { textOf, type Value } from '../../types/codec';
import { type ScalarType, scalarsOf } from '../../types/scalars';
import type { BinaryType, DecimalType, IdentityrefType, IntegerType } from '../../types/type';
import { identitiesOf, namesOf } from '../shared/members';
import { stringsFor } from './strings';

/** The usual numbers, by the end of the name of a leaf or a typedef. The AS number is one for documentation. */
const NUMBERS: readonly (readonly [name: RegExp, value: bigint])[] = [
  [/(^|[-:])(as|asn|as-number|autonomous-system)$/, 64496n],
  [/(^|-)mtu$/, 1500n],
  [/:port-number$/, 8080n],
  [/(^|[-:])vlan-?id$/, 100n],
  [/(^|-)prefix-length$/, 24n],
];
/** Of the hundreds of types of interface, the one that people know. */
const FAMILIAR_IDENTITY = 'iana-if-type:ethernetCsmacd';
/** A member of a union is given up after so many of its values in a row were refused. */
const MOST_REFUSED = 1000;
const MOST_BYTES = 100_000n;

/** The stored value that a leaf makes of a JSON value or, with `prefixes`, of text. It is absent if that is refused. */
export function valueFrom(
  { codec }: Shape,
  input: unknown,
  prefixes?: Shape['shapes']['moduleNamed'],
): Value | undefined {
  const value = prefixes ? codec.readText(String(input), prefixes) : codec.read(input);
  // A refusal is the only object that a built-in type gives. Its class is in another bundle.
  return typeof value === 'object' && value !== null ? undefined : value;
}

function* numbersFor(type: IntegerType | DecimalType, name: string): Generator<number | string> {
  const digits = type.base === 'decimal64' ? type.fractionDigits : 0;
  const isText = type.base.endsWith('64');
  const write = (value: bigint): number | string => (isText ? formatBound(value, digits) : Number(value));
  const usual = NUMBERS.find(([known]) => [name, ...type.typedefs].some((each) => known.test(each)))?.[1];
  const { parts } = type.range;
  const one = 10n ** BigInt(digits);
  const start = usual !== undefined && parts.some(([low, high]) => low <= usual && usual <= high) ? usual : one;
  for (const [low, high] of parts) for (let n = low > start ? low : start; n <= high; n++) yield write(n);
  for (const [low, high] of parts.toReversed())
    for (let n = high < start ? high : start - 1n; n >= low; n--) yield write(n);
}

function* binariesFor({ length }: BinaryType): Generator<string> {
  const word = 'example';
  const usual = BigInt(word.length);
  for (const [low, high] of length?.parts ?? [[usual, usual]]) {
    if (low > MOST_BYTES) return;
    const size = Number(low > usual ? low : high < usual ? high : usual);
    yield btoa(''.padEnd(size, word));
    for (let n = 0; n < 256 ** size; n++) {
      const bytes = n.toString(16).padStart(2 * size, '0');
      yield btoa(bytes.replace(/../g, (hex) => String.fromCharCode(Number.parseInt(hex, 16))));
    }
  }
}

function* bitSetsOf(names: readonly string[]): Generator<string> {
  for (let set = 1; set < 2 ** names.length; set++)
    yield names.filter((_, i) => Math.floor(set / 2 ** i) % 2).join(' ');
  yield '';
}

/** An identity that others derive from mostly names a category, so it comes last. */
function identitiesFor(type: IdentityrefType, { shapes: { schema } }: Shape): string[] {
  const ids = identitiesOf(type, schema);
  const categories = new Set(ids.flatMap((id) => [...schema.identities.get(id)!.ancestors]));
  const rank = (id: string): number => (id === FAMILIAR_IDENTITY ? 0 : categories.has(id) ? 2 : 1);
  return ids.sort((a, b) => rank(a) - rank(b));
}

/** A leaf called `name` is about what holds it, which in OpenConfig is above `config` or `state`. */
function topicOf({ name, parent }: Shape): string {
  const holder = /^(config|state)$/.test(parent!.name) ? parent!.parent : parent;
  return /^(name|id)$/.test(name) && holder?.name ? `${holder.name}-${name}` : name;
}

function inputsFor(type: ScalarType, shape: Shape): Iterable<unknown> {
  const { schema, root } = shape.shapes;
  switch (type.base) {
    case 'string':
      return stringsFor(type, topicOf(shape), (text) => valueFrom(shape, text) !== undefined);
    case 'binary':
      return binariesFor(type);
    case 'enumeration':
      return namesOf(type, schema);
    case 'bits':
      return bitSetsOf(namesOf(type, schema));
    case 'identityref':
      return identitiesFor(type, shape);
    case 'instance-identifier':
      return root.layout.children.map(({ member, kind }) => `/${member}${kind === 'leaf-list' ? '[1]' : ''}`);
    case 'boolean':
      return [true, false];
    case 'empty':
      return [[null]];
    case 'number':
    case 'any':
    case 'custom':
      return [1, 2, 3, 'example'];
    default:
      return numbersFor(type, topicOf(shape));
  }
}

function* candidatesFor(shape: Shape): Generator<Value> {
  if (shape.defaultValue !== undefined) yield* [shape.defaultValue].flat();
  for (const type of scalarsOf(shape.node.type)) {
    let refused = 0;
    for (const input of inputsFor(type, shape)) {
      const value = valueFrom(shape, input);
      refused = value === undefined ? refused + 1 : 0;
      if (value !== undefined) yield value;
      else if (refused > MOST_REFUSED) break;
    }
  }
}

/** The different values that a leaf can have, the most natural first. They are found as they are asked for. */
export function* valuesOf(shape: Shape): Generator<Value> {
  const seen = new Set<string>();
  for (const value of candidatesFor(shape)) {
    if (seen.has(textOf(value))) continue;
    seen.add(textOf(value));
    yield value;
  }
}

export function firstValues(shape: Shape, count: number): Value[] {
  const values: Value[] = [];
  for (const value of valuesOf(shape)) if (values.push(value) >= count) break;
  return values;
}
