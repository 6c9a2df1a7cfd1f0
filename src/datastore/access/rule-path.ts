// The path of a rule (RFC 8341 3.5.2): an instance identifier that may leave out any key, or compare it with `$USER`.

import { REFERENCE, splitName } from '../../base/names';
import { quote } from '../../base/wording';
import { type DataPath, isCollection, isSameKey, keysOf } from '../../path/data-path';
import { readKey } from '../../path/keys';
import { withNamesakes } from '../../tree/shape/namesakes';
import type { Shape } from '../../tree/shape/shape';
import { Refusal, type Value } from '../../types/codec';

interface Predicate {
  /** The name of a key, or a dot for the value of a leaf-list. Without it, `text` is a position. */
  readonly key: string | undefined;
  /** Without it, the name of the user. */
  readonly text: string | undefined;
}

interface RuleStep {
  /** Only a first step can lack it, and is then about any module. */
  readonly module: string | undefined;
  readonly name: string;
  readonly predicates: readonly Predicate[];
}

export type RulePath = readonly RuleStep[];

/** What one predicate asks of the step at `index` of a path. */
export type InstanceTest = { readonly index: number } & (
  | { readonly key: number; readonly value: Value }
  | { readonly position: number }
);

const VALUE = String.raw`(?:'([^']*)'|"([^"]*)"|(-?\d+(?:\.\d+)?)|\$USER)`;
const PREDICATE = String.raw`\s*\[\s*(?:([1-9]\d*)|(\.|${REFERENCE})\s*=\s*${VALUE})\s*\]`;
const STEPS = new RegExp(String.raw`\s*/\s*(${REFERENCE})((?:${PREDICATE})*)`, 'gy');
const PREDICATES = new RegExp(PREDICATE, 'g');

/** It gives `undefined` for a text that is no such path. */
export function parseRulePath(root: Shape, given: string): RulePath | undefined {
  const text = given.trim();
  if (text === '/') return [];
  const matches = [...text.matchAll(STEPS)];
  if (text === '' || matches.map(([step]) => step).join('') !== text) return undefined;
  let module: string | undefined;
  return matches.map(([, reference = '', predicates = '']) => {
    const [prefix, name] = splitName(reference);
    if (prefix) module = root.shapes.moduleNamed(prefix) ?? prefix;
    const read = ([, position, key, single, double, number]: RegExpMatchArray): Predicate => ({
      key: key && splitName(key)[1],
      text: position ?? single ?? double ?? number,
    });
    return { module, name, predicates: [...predicates.matchAll(PREDICATES)].map(read) };
  });
}

const names = ({ module, name }: RuleStep, shape: Shape): boolean =>
  name === shape.name && (module === undefined || module === shape.module);

const placeOfKey = (shape: Shape, key: string): number =>
  keysOf(shape).findIndex((each) => key === (each === shape ? '.' : each.name));

/**
 * What the instances on the way to a node must be like for the path to cover it, or `undefined` if it covers none.
 * @param lineage The shapes from the top down to the node.
 */
export function testsFor(path: RulePath, lineage: readonly Shape[], user: string): InstanceTest[] | undefined {
  const tests: InstanceTest[] = [];
  for (const [index, step] of path.entries()) {
    const shape = lineage[index];
    if (!shape || !names(step, shape)) return undefined;
    for (const { key: name, text = user } of step.predicates) {
      const key = name === undefined ? undefined : placeOfKey(shape, name);
      if (key === undefined) tests.push({ index, position: Number(text) });
      else {
        const value = key < 0 ? undefined : readKey(keysOf(shape)[key]!, text);
        if (value === undefined || value instanceof Refusal) return undefined;
        tests.push({ index, key, value });
      }
    }
  }
  return tests;
}

/** @param unknown The answer where the path does not get as far as to name the instance. */
export function passes(test: InstanceTest, path: DataPath<Shape>, unknown: boolean): boolean {
  const step = path[test.index];
  if (!step || isCollection(step)) return unknown;
  if ('position' in test) return step.position === test.position;
  const value = step.values[test.key];
  return value === undefined ? unknown : isSameKey(value, test.value);
}

/** The nodes that each step of a path names. Below a mount point, each of its schemas may have one. */
export function shapesAlong(root: Shape, path: RulePath): Shape[][] {
  let level = [root];
  return path.map((step) => {
    level = level.flatMap(({ layout }) => {
      const shape = [...layout.children, ...layout.operations].find((child) => names(step, child));
      return shape ? withNamesakes(shape) : [];
    });
    return level;
  });
}

function whyPredicateIsUnfit(shape: Shape, { key, text }: Predicate): string | undefined {
  const keys = keysOf(shape);
  if (key === undefined)
    return shape.kind === 'list' && keys.length === 0 ? undefined : `${quote(shape.name)} takes no position.`;
  const leaf = keys[placeOfKey(shape, key)];
  if (!leaf) return `${quote(shape.name)} has no key ${quote(key)}.`;
  const value = text === undefined ? undefined : readKey(leaf, text);
  return value instanceof Refusal ? `The key ${quote(key)} must be ${value.expected}.` : undefined;
}

/** Why a rule with this path could never cover anything. A misspelt denial must not pass in silence. */
export function whyPathIsUnfit(root: Shape, text: string): string | undefined {
  const path = parseRulePath(root, text);
  if (!path) return "Expected a path such as /module:list[key='value']/leaf, or a lone slash.";
  const levels = shapesAlong(root, path);
  for (const [index, { module, name, predicates }] of path.entries()) {
    const shapes = levels[index]!;
    if (shapes.length === 0) return `The schema has no ${quote(module ? `${module}:${name}` : name)} there.`;
    const reasons = shapes.map((shape) => predicates.map((each) => whyPredicateIsUnfit(shape, each)).find(Boolean));
    if (reasons.every(Boolean)) return reasons[0];
  }
  return undefined;
}
