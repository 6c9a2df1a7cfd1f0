// Paths as users write them for `get`, `in` and `find`: XPath, and yang-js's short forms, in which the keys of an entry
// are joined by commas, as in `/list['a,10']` or `/list/a,10`.
//
// Such a path may lead to many nodes, and whether a step is a name or a key can depend on the data. So it is read one
// step at a time while the data is walked, with offsets in place of substrings, since `get` is a hot path.

import { Char } from '../base/characters';
import { Refusal, textOf, type Value } from '../types/codec';
import type { PathShape, PathStep } from './data-path';
import { printLiteral, readKey } from './keys';

const LITERAL = `'[^']*'|"[^"]*"`;
/** What `printLiteral` writes. */
const STRING = `${LITERAL}|concat\\((?:${LITERAL})(?:, (?:${LITERAL}))+\\)`;
const LITERALS = new RegExp(LITERAL, 'g');
const STRINGS = new RegExp(`(${STRING})(?:,(?!$)|$)`, 'gy');
const JOINED_PREDICATE = new RegExp(`^\\[(${STRING})\\]$`);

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

/** One step of a path that has not been looked up in a schema. */
export interface StepText {
  readonly name: string;
  /** With their brackets. */
  readonly predicates: string;
}

export function splitSteps(path: string): StepText[] {
  const steps: StepText[] = [];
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
  const isPlain = ({ name, predicates }: StepText): boolean =>
    /^(?:[\w.,-]+(?::[\w.-]+)?|key\(.*\))$/s.test(name) &&
    /^(?:\[.*\])?$/s.test(predicates) &&
    !/^[^'"]*\][^[\]'"]/.test(predicates);
  return splitSteps(path).every(isPlain);
}

/** The key that a step names, in the forms `a,10` and `key(a,10)`. */
export function keyInStep(name: string): string {
  return /^key\((.*)\)$/s.exec(name)?.[1] ?? name;
}

function stringValue(expression: string): string {
  if (!expression.startsWith('concat')) return expression.slice(1, -1);
  return Array.from(expression.matchAll(LITERALS), ([literal]) => literal.slice(1, -1)).join('');
}

/** The joined key in a predicate of the form `['a,10']`. */
export function keyInPredicate(predicate: string): string | undefined {
  const expression = JOINED_PREDICATE.exec(predicate)?.[1];
  return expression === undefined ? undefined : stringValue(expression);
}

/** The texts in `'x,y','z'`, or none if the whole is not of that form. */
function quotedKeys(joined: string): string[] {
  const matches = [...joined.matchAll(STRINGS)];
  const isWhole = matches.reduce((length, [text]) => length + text.length, 0) === joined.length;
  return isWhole ? matches.map(([, expression = '']) => stringValue(expression)) : [];
}

/** Reads what `joinKeys` writes. It gives `undefined` if the commas do not tell the keys apart, or a key is invalid. */
export function readJoinedKeys(list: PathShape, joined: string): Value[] | undefined {
  const { keys } = list.layout;
  let texts = keys.length === 1 ? [joined] : joined.split(',');
  if (texts.length > keys.length) texts = quotedKeys(joined);
  if (texts.length !== keys.length) return undefined;
  const values = keys.map((key, index) => readKey(key, texts[index]!));
  return values.some((value) => value instanceof Refusal) ? undefined : values;
}

function commasWouldMislead(texts: readonly string[]): boolean {
  return texts.length > 1 && texts.some((text) => text.includes(','));
}

/**
 * The keys of an entry as one text, such as `a,10`. If one of several keys holds a comma, each is quoted, as in
 * `'x,y','z'`. That has more commas than the plain form ever has, so the two cannot be confused.
 */
export function joinKeys(texts: readonly string[]): string {
  return (commasWouldMislead(texts) ? texts.map(printLiteral) : texts).join();
}

/** The predicates of an entry: `['a,10']`, or `[a='x,y'][b='z']` where commas would mislead, or its position. */
export function printShortPredicates({ shape, values, position }: PathStep): string {
  if (position !== undefined) return `[${position}]`;
  const texts = values.map(textOf);
  if (!commasWouldMislead(texts)) return `[${printLiteral(texts.join())}]`;
  return shape.layout.keys.map((key, index) => `[${key.member}=${printLiteral(texts[index]!)}]`).join('');
}

/** The values in predicates of the form `[a='1'][b='2']`, if they name each of a list's keys and nothing else. */
export function readKeyPredicates(
  list: PathShape,
  path: string,
  start: number,
  end: number,
): (Value | Refusal)[] | undefined {
  const { layout } = list;
  const values: (Value | Refusal)[] = new Array(layout.keys.length);
  let count = 0;
  for (let at = start; at < end; count++) {
    const equals = path.indexOf('=', at);
    const mark = path[equals + 1];
    const close = equals > 0 && (mark === "'" || mark === '"') ? path.indexOf(mark, equals + 2) : -1;
    if (close < 0 || close >= end || path[at] !== '[' || path[close + 1] !== ']') return undefined;
    // Keys mostly come in their order and under their own names, which saves cutting out the name and looking it up.
    const next = layout.keys[count];
    const isNext = next?.member.length === equals - at - 1 && path.startsWith(next.member, at + 1);
    const key = isNext ? next : layout.find(path.slice(at + 1, equals));
    const index = isNext ? count : key ? layout.keys.indexOf(key) : -1;
    if (!key || index < 0 || values[index] !== undefined) return undefined;
    values[index] = readKey(key, path.slice(equals + 2, close));
    at = close + 2;
  }
  return count === values.length ? values : undefined;
}
