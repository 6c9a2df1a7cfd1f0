// Instance identifiers, such as `/m:list[a='1']/leaf`, in their JSON (RFC 7951 6.11) and XML (RFC 7950 9.13) forms.

import { type Prefixes, REFERENCE, splitName } from '../base/names';
import { quote } from '../base/wording';
import { Refusal, textOf, type Value } from '../types/codec';
import { type DataPath, keysOf, type PathShape, type PathStep } from './data-path';
import { printLiteral, readKey, readPrefixedKey } from './keys';
import { readJoinedKeys } from './short-form';

export interface IdentifierOptions {
  /** The modules that the prefixes stand for. With them the text is in the XML form, and otherwise in the JSON form. */
  readonly prefixes?: Prefixes | undefined;
  /** Lets the path lead into notifications, and into the input (0) or the output (1) of operations. */
  readonly side?: 0 | 1 | undefined;
  /** Whether a list may go without predicates. If omitted, it may in the default dialect. */
  readonly wholeLists?: boolean | undefined;
}

/** As much of a text as could be read, and why the rest could not. */
export interface PartialPath<S extends PathShape> {
  readonly steps: DataPath<S>;
  readonly refusal?: Refusal;
}

interface Predicate {
  readonly position: string | undefined;
  /** It is absent from a position, and from the short form `['a,1']`. */
  readonly name: string | undefined;
  readonly text: string;
}

const STEP = new RegExp(`/(${REFERENCE})`, 'y');
const PREDICATE = new RegExp(
  String.raw`\[[ \t]*(?:([1-9]\d*)|(?:(\.|${REFERENCE})[ \t]*=[ \t]*)?(?:'([^']*)'|"([^"]*)"))[ \t]*\]`,
  'y',
);

export function notAnIdentifier(detail: string): Refusal {
  return new Refusal(`an instance identifier, but ${detail}`);
}

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

function childNamed<S extends PathShape>(
  parent: S,
  name: string,
  prefixes: Prefixes | undefined,
  above: DataPath = [],
): S | undefined {
  const layout = parent.layout.along(above);
  if (!prefixes) return parent.shapes.schema.strict ? layout.byMember.get(name) : layout.find(name);
  // RFC 7950 9.13.2: in XML and in a module, every name has a prefix.
  const [prefix, local] = splitName(name);
  const module = prefix === '' ? undefined : prefixes(prefix);
  return module === undefined ? undefined : layout.named(local, module);
}

/** The values in predicates that name each key once. Any other predicates give `undefined`. */
function readNamedKeys(
  shape: PathShape,
  predicates: readonly Predicate[],
  prefixes: Prefixes | undefined,
): (Value | Refusal)[] | undefined {
  const values: (Value | Refusal)[] = [];
  for (const key of keysOf(shape)) {
    const given = predicates.find(({ name }) =>
      key === shape ? name === '.' : name !== undefined && childNamed(shape, name, prefixes) === key,
    );
    if (!given) return undefined;
    values.push(prefixes ? readPrefixedKey(key, given.text, prefixes) : readKey(key, given.text));
  }
  return values.length === predicates.length ? values : undefined;
}

function readStep<S extends PathShape>(
  shape: S,
  predicates: readonly Predicate[],
  { prefixes, wholeLists }: IdentifierOptions,
): PathStep<S> | Refusal {
  const hasKeys = keysOf(shape).length > 0;
  const isList = shape.kind === 'list';
  const lenient = !shape.shapes.schema.strict;
  const [first, second] = predicates;
  if (!first) {
    if ((wholeLists ?? lenient) || (!hasKeys && !isList)) return { shape, values: [] };
  } else if (!second && first.position !== undefined) {
    // RFC 7950 9.13: a position is for a list without keys, and for state, whose values may repeat.
    const isCounted = isList ? !hasKeys : hasKeys && !shape.node.config;
    if (isCounted) return { shape, values: [], position: Number(first.position) };
  } else if (!second && first.name === undefined && lenient && isList) {
    const values = readJoinedKeys(shape, first.text);
    if (values) return { shape, values };
  } else {
    const values = readNamedKeys(shape, predicates, prefixes);
    const refusal = values?.find((value) => value instanceof Refusal);
    if (refusal) return notAnIdentifier(`a key of ${quote(shape.name)} is not ${refusal.expected}`);
    if (values) return { shape, values };
  }
  if (hasKeys) return notAnIdentifier(`${quote(shape.name)} needs one predicate for each of its keys`);
  return notAnIdentifier(`${quote(shape.name)} takes ${isList ? 'a position' : 'no predicate'}`);
}

/** Reads an instance identifier as far as it makes sense below `root`. */
export function readIdentifier<S extends PathShape>(root: S, text: string, options: IdentifierOptions): PartialPath<S> {
  const { prefixes, side } = options;
  const steps: PathStep<S>[] = [];
  let offset = 0;
  do {
    const name = matchAt(STEP, text, offset)?.[1];
    if (name === undefined)
      return { steps, refusal: notAnIdentifier(`"/" and a node's name must come at character ${offset + 1}`) };
    const child = childNamed(steps.at(-1)?.shape ?? root, name, prefixes, steps);
    if (!child || (child.inMessage && side === undefined))
      return { steps, refusal: notAnIdentifier(`the schema has no ${quote(name)} there`) };
    offset = STEP.lastIndex;
    const predicates: Predicate[] = [];
    for (let found = matchAt(PREDICATE, text, offset); found; found = matchAt(PREDICATE, text, offset)) {
      predicates.push({ position: found[1], name: found[2], text: found[3] ?? found[4] ?? '' });
      offset += found[0].length;
    }
    const shape = child.kind === 'operation' ? child.layout.messages![side ?? 0] : child;
    const step = readStep(shape, predicates, options);
    if (step instanceof Refusal) return { steps, refusal: step };
    steps.push(step);
  } while (offset < text.length);
  return { steps };
}

/** Reads predicates that stand alone, as in the attribute `key` (RFC 7950 7.8.6). Their names need no prefix. */
export function readKeyAttribute(list: PathShape, text: string, prefixes: Prefixes | undefined): Value[] | undefined {
  const matches = [...text.matchAll(new RegExp(String.raw`\s*${PREDICATE.source}\s*`, 'gy'))];
  if (matches.map(([whole]) => whole).join('') !== text || matches.length !== list.layout.keys.length) return undefined;
  const values: Value[] = [];
  for (const key of list.layout.keys) {
    const given = matches.find(([, , name = '']) => name === key.name || childNamed(list, name, prefixes) === key);
    if (!given) return undefined;
    const literal = given[3] ?? given[4] ?? '';
    const value = prefixes ? readPrefixedKey(key, literal, prefixes) : readKey(key, literal);
    if (value instanceof Refusal) return undefined;
    values.push(value);
  }
  return values;
}

/** Whether an instance identifier starts with the name of a child of `root`. */
export function startsBelow(root: PathShape, text: string, prefixes: Prefixes | undefined): boolean {
  const name = matchAt(STEP, text, 0)?.[1];
  return name !== undefined && childNamed(root, name, prefixes) !== undefined;
}

/** How names and keys are written. The XML form gives each a prefix, which its caller has to declare. */
export interface IdentifierStyle<S extends PathShape = PathShape> {
  name(shape: S): string;
  /** If omitted, a key has its canonical text. */
  text?(key: S, value: Value): string;
}

const JSON_STYLE: IdentifierStyle = { name: (shape) => shape.member };

export function printPredicates<S extends PathShape>(
  { shape, values, position }: PathStep<S>,
  style: IdentifierStyle<S> = JSON_STYLE,
): string {
  if (position !== undefined) return `[${position}]`;
  let predicates = '';
  for (let index = 0; index < values.length; index++) {
    const key = shape.kind === 'list' ? shape.layout.keys[index]! : shape;
    const value = values[index]!;
    predicates += `[${key === shape ? '.' : style.name(key)}=${printLiteral(style.text?.(key, value) ?? textOf(value))}]`;
  }
  return predicates;
}

/**
 * The empty path gives the empty string. A key with both kinds of quote has no instance identifier. It is written with
 * `concat`, which XPath and the short form read, and which `readIdentifier` refuses.
 */
export function printIdentifier<S extends PathShape>(
  path: DataPath<S>,
  style: IdentifierStyle<S> = JSON_STYLE,
): string {
  return path.map((step) => `/${style.name(step.shape)}${printPredicates(step, style)}`).join('');
}
