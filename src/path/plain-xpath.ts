// XPath that only names nodes and keys, such as the filter `/interfaces/interface[name = 'eth0']`.

import { REFERENCE } from '../base/names';
import { Refusal, textOf, type Value } from '../types/codec';
import type { DataPath, PathShape, PathStep } from './data-path';
import { readKey } from './keys';

const TEST = String.raw`\[\s*(${REFERENCE})\s*=\s*(?:'([^']*)'|"([^"]*)"|(\d+))\s*\]`;
const STEP = new RegExp(`/(${REFERENCE})((?:${TEST})*)`, 'gy');
const PREDICATE = new RegExp(TEST, 'g');

function isCalled({ module, name }: PathShape, given: string | undefined): boolean {
  return given === name || given === `${module}:${name}`;
}

/** The one value that a predicate admits, if XPath would compare it as plain text. */
function valueIn(key: PathShape, [, , single, double, digits]: RegExpMatchArray): Value | undefined {
  const base = key.node.type?.base ?? '';
  const text = digits === undefined ? (single ?? double ?? '') : `${Number(digits)}`;
  // XPath compares with a number as a double, and with an identity by the module that its prefix stands for.
  const isExact =
    digits === undefined
      ? !(text.includes(':') && /^(identityref|union|leafref)$/.test(base))
      : /^u?int(8|16|32)$/.test(base);
  const value = readKey(key, text);
  return isExact && !(value instanceof Refusal) && textOf(value) === text ? value : undefined;
}

/** The values in predicates that name each key of a list once, and nothing else. */
function keysIn({ layout }: PathShape, predicates: string): Value[] | undefined {
  const tests = [...predicates.matchAll(PREDICATE)];
  const values = layout.keys.map((key) => {
    const test = tests.find(([, name]) => isCalled(key, name));
    return test && valueIn(key, test);
  });
  return tests.length === values.length && values.every((value) => value !== undefined) ? values : undefined;
}

/**
 * The path that selects the same nodes as an absolute XPath expression, if there is one. A list without predicates
 * stands for all its entries, at any step.
 */
export function readPlainXPath<S extends PathShape>(root: S, expression: string): DataPath<S> | undefined {
  const text = expression.trim().replace(/^\/$/, '');
  const matches = [...text.matchAll(STEP)];
  if (matches.map(([step]) => step).join('') !== text) return undefined;
  const steps: PathStep<S>[] = [];
  for (const [, name, predicates] of matches) {
    const { children } = (steps.at(-1)?.shape ?? root).layout;
    const [shape, namesake] = children.filter((child) => isCalled(child, name));
    const values = shape && predicates ? keysIn(shape, predicates) : [];
    if (!shape || namesake || !values) return undefined;
    steps.push({ shape, values });
  }
  return steps;
}
