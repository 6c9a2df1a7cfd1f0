// A path that may stand for many nodes: it can leave out keys and modules, and have the wildcards of gNMI.

import { YangError } from '../base/error';
import { splitName } from '../base/names';
import { listNames, quote, spellingHint } from '../base/wording';
import { Refusal, textOf } from '../types/codec';
import { keysOf, type PathShape, type PathStep } from './data-path';
import { ANY_LEVELS, type GnmiKey, type GnmiStep, splitGnmiPath } from './gnmi-path';
import { printLiteral, readKey } from './keys';

/** The steps that are still to be matched. */
export type PathPattern = readonly GnmiStep[];

/** Whether a step's name, which may have a module's name or prefix, fits a node. */
function isNamed({ name, module, node }: PathShape, given: string): boolean {
  if (given === '*' || given === name) return true;
  return given === `${module}:${name}` || given === `${node.module.prefix}:${name}`;
}

export function leafOf(shape: PathShape, { name }: GnmiKey): PathShape | undefined {
  if (typeof name === 'number') return keysOf(shape)[name];
  return keysOf(shape).find((key) => (key === shape ? name === '.' : isNamed(key, name)));
}

const meanings = new WeakMap<GnmiKey, Map<PathShape, string[]>>();

/** The canonical texts that a key's text can mean. gNMI writes an identity without its module. */
export function textsFor(leaf: PathShape, key: GnmiKey, text: string): string[] {
  const known = meanings.get(key) ?? new Map<PathShape, string[]>();
  meanings.set(key, known);
  let texts = known.get(leaf);
  if (texts) return texts;
  const { modules } = leaf.shapes.schema;
  const identities = [...modules.keys()]
    .map((module) => readKey(leaf, `${module}:${text}`))
    .filter((value) => !(value instanceof Refusal) && leaf.codec.typeOf(value).base === 'identityref');
  texts = [
    ...new Set(
      [readKey(leaf, text), ...identities].flatMap((value) => (value instanceof Refusal ? [] : textOf(value))),
    ),
  ];
  known.set(leaf, texts);
  return texts;
}

/** Whether a pattern has matched the node that it has come to, and so all that is below. */
export function isExhausted(pattern: PathPattern): boolean {
  return pattern.every(({ name }) => name === ANY_LEVELS);
}

/** What is left of the patterns that can lead to a child, or through it. */
export function patternsBelow(patterns: readonly PathPattern[], child: PathStep): PathPattern[] {
  const { shape, values } = child;
  const fits = (key: GnmiKey): boolean => {
    const leaf = leafOf(shape, key);
    if (!leaf || key.text === undefined) return leaf !== undefined;
    return textsFor(leaf, key, key.text).includes(textOf(values[keysOf(shape).indexOf(leaf)]!));
  };
  return patterns.flatMap((pattern) => {
    const [step] = pattern;
    if (!step) return [pattern];
    if (step.name === ANY_LEVELS) return [pattern, ...patternsBelow([pattern.slice(1)], child)];
    return isNamed(shape, step.name) && step.keys.every(fits) ? [pattern.slice(1)] : [];
  });
}

function childrenOf(shape: PathShape): readonly PathShape[] {
  const { children, operations, messages } = shape.layout;
  return messages ? messages.flatMap(childrenOf) : [...children, ...operations];
}

/** Looks a pattern up in a schema, and keeps the reason why the way that went furthest ended. */
class Lookup {
  /** Each way through the schema that the pattern fits, as the shape of each step. */
  readonly routes: PathShape[][] = [];
  failure = { depth: -1, message: 'The schema has no such node.', hint: undefined as string | undefined };

  constructor(private readonly steps: PathPattern) {}

  visit(parent: PathShape, route: PathShape[]): void {
    const depth = route.length;
    const step = this.steps[depth];
    if (!step) this.routes.push(route);
    else if (step.name === ANY_LEVELS) {
      this.visit(parent, [...route, parent]);
      // One way is proof enough, and a vendor's whole schema is too large to be searched for more.
      for (const child of childrenOf(parent))
        if (this.routes.length === 0 && child.node.folded === undefined) this.visit(child, route);
    } else {
      const children = childrenOf(parent);
      const named = children.filter((child) => isNamed(child, step.name));
      for (const child of named)
        if (step.keys.every((key) => this.takes(child, key, depth))) this.visit(child, [...route, child]);
      if (named.length > 0 || this.failure.depth >= 2 * depth) return;
      const isAnywhere = this.steps[depth - 1]?.name === ANY_LEVELS;
      const place = isAnywhere ? 'at any level' : depth > 0 ? `in ${quote(parent.name)}` : 'at its top';
      const hint = spellingHint(
        splitName(step.name)[1],
        children.map(({ name }) => name),
      );
      this.failure = { depth: 2 * depth, message: `The schema has no ${quote(step.name)} ${place}.`, hint };
    }
  }

  private takes(shape: PathShape, key: GnmiKey, depth: number): boolean {
    const leaf = leafOf(shape, key);
    const { name, text } = key;
    if (leaf && (text === undefined || textsFor(leaf, key, text).length > 0)) return true;
    const value = leaf && readKey(leaf, text ?? '');
    const keys = listNames(keysOf(shape).map((each) => (each === shape ? '.' : each.name)));
    const message =
      value instanceof Refusal
        ? `Found the key ${quote(text)}. Expected ${value.expected}.`
        : `${quote(shape.name)} has no key ${typeof name === 'number' ? name + 1 : quote(name)}. ${keys ? `Expected ${keys}.` : 'It takes none.'}`;
    if (this.failure.depth <= 2 * depth) this.failure = { depth: 2 * depth + 1, message, hint: undefined };
    return false;
  }
}

/**
 * The ways through the schema that a pattern fits. It throws if there is none.
 * @param text The path as it was given, for the error.
 */
export function routesOf(root: PathShape, pattern: PathPattern, text: string): PathShape[][] {
  const lookup = new Lookup(pattern);
  lookup.visit(root, []);
  if (lookup.routes.length > 0) return lookup.routes;
  const { message, hint } = lookup.failure;
  throw new YangError({
    code: 'bad-path',
    tag: 'unknown-element',
    message: `The path ${quote(text)} names nothing. ${message}`,
    hint,
  });
}

/** Reads a path that must name at least one node of the schema. */
export function readPathPattern(root: PathShape, text: string): PathPattern {
  const pattern = splitGnmiPath(text);
  if (!pattern?.length) {
    const message = `Found ${quote(text)}. Expected the path of a node, such as /interfaces/interface[name=eth0]/mtu.`;
    throw new YangError({ code: 'bad-path', tag: 'invalid-value', message });
  }
  routesOf(root, pattern, text);
  return pattern;
}

/** The XPath expression for the nodes that a pattern fits, given its routes. */
export function patternAsXPath(pattern: PathPattern, routes: readonly PathShape[][]): string {
  const steps = pattern.map(({ name, keys }, depth) => {
    if (name === ANY_LEVELS) return depth === pattern.length - 1 ? '.' : 'descendant-or-self::node()';
    const shapes = new Set(routes.map((route) => route[depth]!));
    const predicates = keys.map((key) => {
      const tests = [...shapes].flatMap((shape) => {
        const leaf = leafOf(shape, key)!;
        const operand = leaf === shape ? '.' : leaf.name;
        return key.text === undefined
          ? operand
          : textsFor(leaf, key, key.text).map((text) => `${operand}=${printLiteral(text)}`);
      });
      return `[${[...new Set(tests)].join(' or ')}]`;
    });
    return name + predicates.join('');
  });
  return `/${steps.join('/')}`;
}
