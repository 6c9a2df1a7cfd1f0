import { type Prefixes, REFERENCE, splitName } from '../../base/names';
import { quote } from '../../base/wording';
import { Refusal, textOf, type Value } from '../../types/codec';
import { equalityPredicate } from './predicates';
import type { Shape, Side } from './shape';
import type { ShapeSet } from './shape-set';

export interface IdentifierStep {
  readonly shape: Shape;
  /** The values of a list's keys, or the one value of a leaf-list. */
  readonly values: readonly Value[];
  /** Counted from 1. */
  readonly position: number | undefined;
}

const STEP = new RegExp(`/(${REFERENCE})`, 'y');
const PREDICATE = new RegExp(
  String.raw`\[[ \t]*(?:([1-9]\d*)|(?:(\.|${REFERENCE})[ \t]*=[ \t]*)?(?:'([^']*)'|"([^"]*)"))[ \t]*\]`,
  'y',
);

function refuse(detail: string): Refusal {
  return new Refusal(`an instance identifier, but ${detail}`);
}

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

/** Reads a key's value out of a path whose prefixes are `prefixes`, or module names. */
export function readKey(key: Shape, text: string, prefixes?: Prefixes): Value | Refusal {
  // The key may be an instance identifier itself, which JSON writes without a module on every step.
  if (!prefixes && text.startsWith('/')) return key.codec.read(text) as Value | Refusal;
  const moduleOf = prefixes ?? key.shapes.moduleNamed;
  return key.codec.readText(text, (prefix) => (prefix === '' ? key.module : moduleOf(prefix)));
}

/** Reads yang-js's form of a key: the values, joined by commas. */
export function readJoinedKeys(list: Shape, text: string): Value[] | undefined {
  const { keys } = list.layout;
  const texts = keys.length === 1 ? [text] : text.split(',');
  if (texts.length !== keys.length) return undefined;
  const values = keys.map((key, index) => readKey(key, texts[index]!));
  return values.some((value) => value instanceof Refusal) ? undefined : values;
}

function childNamed(parent: Shape, name: string, prefixes: Prefixes | undefined): Shape | undefined {
  const { layout } = parent;
  if (!prefixes) return parent.shapes.schema.strict ? layout.byMember.get(name) : layout.find(name);
  // RFC 7950 9.13.2: in XML and in a module, every name has a prefix.
  const [prefix, local] = splitName(name);
  const module = prefix === '' ? undefined : prefixes(prefix);
  return module === undefined ? undefined : layout.named(local, module);
}

function readStep(
  shape: Shape,
  predicates: RegExpExecArray[],
  prefixes: Prefixes | undefined,
): IdentifierStep | Refusal {
  const keys = shape.kind === 'leaf-list' ? [shape] : shape.kind === 'list' ? shape.layout.keys : [];
  const [, position, firstName, single, double] = predicates[0] ?? [];
  const lenient = !shape.shapes.schema.strict;
  if (predicates.length === 0 && (lenient || (keys.length === 0 && shape.kind !== 'list'))) {
    return { shape, values: [], position: undefined };
  }
  if (predicates.length === 1 && position !== undefined) {
    const counted = shape.kind === 'list' ? keys.length === 0 : shape.kind === 'leaf-list' && !shape.node.config;
    if (counted) return { shape, values: [], position: Number(position) };
  } else if (predicates.length === 1 && firstName === undefined && lenient && shape.kind === 'list') {
    const values = readJoinedKeys(shape, single ?? double!);
    if (values) return { shape, values, position: undefined };
  } else if (predicates.length === keys.length && keys.length > 0) {
    const names = (key: Shape, name: string): boolean =>
      key === shape ? name === '.' : childNamed(shape, name, prefixes) === key;
    const given = keys.map((key) => predicates.find(([, , name]) => name !== undefined && names(key, name)));
    if (given.every((predicate) => predicate !== undefined)) {
      const values = given.map((predicate, index) => readKey(keys[index]!, predicate[3] ?? predicate[4]!, prefixes));
      const refusal = values.find((value) => value instanceof Refusal);
      if (!refusal) return { shape, values, position: undefined };
      return refuse(`a key of ${quote(shape.name)} is not ${refusal.expected}`);
    }
  }
  if (keys.length > 0) return refuse(`${quote(shape.name)} needs one predicate for each of its keys`);
  return refuse(`${quote(shape.name)} takes ${shape.kind === 'list' ? 'a position' : 'no predicate'}`);
}

/**
 * Reads an instance identifier (RFC 7950 9.13) in the JSON form or, given `prefixes`, in the XML form.
 * @param side Given for a value inside a message, which may point into that message (RFC 7950 6.4.1).
 */
export function parseIdentifier(
  shapes: ShapeSet,
  text: string,
  side: Side,
  prefixes?: Prefixes,
): IdentifierStep[] | Refusal {
  const steps: IdentifierStep[] = [];
  let offset = 0;
  do {
    const name = matchAt(STEP, text, offset)?.[1];
    if (name === undefined) return refuse(`"/" and a node's name must come at character ${offset + 1}`);
    const parent = steps.at(-1)?.shape ?? shapes.root;
    const child = childNamed(parent, name, prefixes);
    if (!child && offset === 0 && shapes.datastore) return parseIdentifier(shapes.datastore, text, side, prefixes);
    if (!child || (child.inMessage && side === undefined && !shapes.standalone)) {
      return refuse(`the schema has no ${quote(name)} there`);
    }
    const shape = child.kind === 'operation' ? child.layout.messages![side ?? 0] : child;
    offset = STEP.lastIndex;
    const predicates: RegExpExecArray[] = [];
    for (let found = matchAt(PREDICATE, text, offset); found; found = matchAt(PREDICATE, text, offset)) {
      predicates.push(found);
      offset += found[0].length;
    }
    const step = readStep(shape, predicates, prefixes);
    if (step instanceof Refusal) return step;
    steps.push(step);
  } while (offset < text.length);
  return steps;
}

export interface IdentifierStyle {
  name(shape: Shape): string;
  text(shape: Shape, value: Value): string;
}

const JSON_STYLE: IdentifierStyle = { name: (shape) => shape.member, text: (_, value) => textOf(value) };

export function printIdentifier(steps: readonly IdentifierStep[], style = JSON_STYLE): string {
  const print = ({ shape, values, position }: IdentifierStep): string => {
    const predicates = values.map((value, index) => {
      const key = shape.kind === 'list' ? shape.layout.keys[index]! : shape;
      return equalityPredicate(key === shape ? '.' : style.name(key), style.text(key, value));
    });
    return `/${style.name(shape)}${position === undefined ? predicates.join('') : `[${position}]`}`;
  };
  return steps.map(print).join('');
}

export function canonicalIdentifier(
  shapes: ShapeSet,
  text: string,
  side: Side,
  prefixes: Prefixes | undefined,
): string | Refusal {
  // What an excerpt's identifier points at is not there to be looked up.
  if (shapes.isFragment) return text.startsWith('/') ? text : refuse('it does not start with "/"');
  // XML is often laid out with the path on a line of its own.
  const steps = parseIdentifier(shapes, prefixes ? text.trim() : text, side, prefixes);
  return steps instanceof Refusal ? steps : printIdentifier(steps);
}
