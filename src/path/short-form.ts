// Paths as users write them: XPath, and yang-js's short forms, in which a key can be a step.

import { Char } from '../base/characters';

/** Where the name of the step at `start` ends. */
export function nameEnd(path: string, start: number): number {
  let at = start;
  while (at < path.length && path.charCodeAt(at) !== Char.Slash && path.charCodeAt(at) !== Char.OpenBracket) at++;
  return at;
}

/** Where the step that has been read up to `start` ends: at the next slash outside brackets and their strings. */
export function stepEnd(path: string, start: number): number {
  let depth = 0;
  for (let at = start; at < path.length; at++) {
    const code = path.charCodeAt(at);
    if (code === Char.OpenBracket) depth++;
    else if (code === Char.CloseBracket) depth--;
    else if (depth === 0 && code === Char.Slash) return at;
    else if (depth > 0 && (code === Char.Apostrophe || code === Char.Quote)) at = path.indexOf(path[at]!, at + 1);
    if (at < 0) break;
  }
  return path.length;
}

export interface PathStep {
  readonly name: string;
  /** With their brackets. */
  readonly predicates: string;
}

export function splitSteps(path: string): PathStep[] {
  const steps: PathStep[] = [];
  for (let start = path.startsWith('/') ? 1 : 0; start < path.length; ) {
    const middle = nameEnd(path, start);
    const end = stepEnd(path, middle);
    steps.push({ name: path.slice(start, middle), predicates: path.slice(middle, end) });
    start = end + 1;
  }
  return steps;
}

/** Whether each step is no more than a name, `.`, `..` or `key(...)`, with predicates. */
export function isPlainPath(path: string): boolean {
  const isPlain = ({ name, predicates }: PathStep): boolean =>
    /^(?:[\w.,-]+(?::[\w.-]+)?|key\(.*\))$/s.test(name) &&
    /^(?:\[.*\])?$/s.test(predicates) &&
    !/^[^'"]*\][^[\]'"]/.test(predicates);
  return splitSteps(path).every(isPlain);
}

/** The key that a step names, in the forms `a,10` and `key(a,10)`. */
export function keyInStep(name: string): string {
  return /^key\((.*)\)$/s.exec(name)?.[1] ?? name;
}
