import type { Limits } from 'yang-ts';
import { toRaise } from '../../base/limits';
import { isRecord, type Position, refusal, show } from '../format/faults';
import { patternOf } from './pattern-text';

/** A statement that was read from the `toJSON` form. */
export interface Outline {
  readonly keyword: string;
  readonly argument: string | undefined;
  readonly children: readonly Outline[];
  /** The keys that lead to it. */
  readonly keys?: readonly string[];
}

export type Placer = (keys: readonly string[]) => Position | undefined;

const KEYWORD = /^([A-Za-z_][\w.-]*:)?[A-Za-z_][\w.-]*$/;
const BOOLEAN = /^(config|mandatory|require-instance|yin-element|modifier)$/;
/**
 * Bounds the statements that are read. An object may refer to one part many times, and so stand for more than fits in
 * memory.
 */
const MOST_STATEMENTS = 1_000_000;

/** Refuses a depth of objects and arrays that no statements within the limit need. */
export function checkDepth(depth: number, { statementDepth }: Limits, at: () => Position | undefined): void {
  // A statement takes up to three levels: its keyword, an index and its argument. The printed text gets the exact
  // check.
  if (depth <= 3 * (statementDepth + 2)) return;
  const message = `Statements nest more than ${statementDepth} deep, or contain themselves.`;
  throw refusal('too-deep', `${message} ${toRaise('statementDepth')}`, at());
}

function argumentOf(keyword: string, written: string): string {
  // YAML has three spellings of each boolean.
  const text = BOOLEAN.test(keyword) && /^(True|TRUE|False|FALSE)$/.test(written) ? written.toLowerCase() : written;
  if (keyword === 'key' || keyword === 'unique') return text.replaceAll(',', ' ');
  if (keyword === 'modifier' && text === 'true') return 'invert-match';
  return keyword === 'pattern' ? patternOf(text) : text;
}

/** The members in an object, with each part counted as often as it is referred to. It stops at a depth of `levels`. */
function membersIn(value: unknown, levels: number, known = new Map<unknown, number>()): number {
  if (typeof value !== 'object' || value === null || levels === 0) return 0;
  if (!known.has(value)) {
    // An object that contains itself is refused for its depth.
    known.set(value, 0);
    known.set(
      value,
      Object.values(value).reduce((sum, part) => sum + 1 + membersIn(part, levels - 1, known), 0),
    );
  }
  return known.get(value) ?? 0;
}

export function outlineOf(form: unknown, place: Placer, limits: Limits): Outline {
  const most = Math.max(MOST_STATEMENTS, 2 * limits.schemaNodes);
  // A statement takes up to two members: its keyword and its argument.
  if (membersIn(form, 3 * (limits.statementDepth + 2)) > 2 * most) {
    throw refusal('too-big', `The schema has more than ${most} statements. ${toRaise('schemaNodes')}`, place([]));
  }
  const bodyOf = (body: unknown, keys: readonly string[]): Outline[] => {
    if (body === null || body === undefined || body === '') return [];
    if (!isRecord(body)) throw refusal('syntax', `Found ${show(body)}. Expected statements by keyword.`, place(keys));
    return Object.entries(body).flatMap(([keyword, value]) => groupOf(keyword, value, [...keys, keyword]));
  };
  const groupOf = (keyword: string, value: unknown, keys: readonly string[]): Outline[] => {
    checkDepth(keys.length, limits, () => place(keys));
    if (!KEYWORD.test(keyword)) throw refusal('syntax', `Found ${show(keyword)}. Expected a keyword.`, place(keys));
    if (Array.isArray(value)) {
      const items = keyword === 'key' ? [value.join(' ')] : value;
      return items.flatMap((item, index) => groupOf(keyword, item, [...keys, String(index)]));
    }
    const takesNone = keyword === 'input' || keyword === 'output' || value === null || value === undefined;
    if (!takesNone && !isRecord(value))
      return [{ keyword, argument: argumentOf(keyword, String(value)), children: [], keys }];
    const entries = Object.entries(value ?? {});
    const isBody = keyword.includes(':') && entries.some(([, inner]) => inner && !isRecord(inner));
    if (takesNone || isBody || entries.length === 0)
      return [{ keyword, argument: undefined, children: bodyOf(value, keys), keys }];
    return entries.map(([argument, body]) => {
      const inner = [...keys, argument];
      return { keyword, argument, children: bodyOf(body, inner), keys: inner };
    });
  };
  const tops = bodyOf(form, []);
  if (tops.length === 1) return tops[0]!;
  throw refusal('syntax', `Found ${tops.length} top statements. Expected one module or submodule.`, place([]));
}

/** YANG text with a statement on each line, and the keys behind each line. */
export function printOutline(top: Outline): { text: string; keys: (readonly string[])[] } {
  const lines: string[] = [];
  const keys: (readonly string[])[] = [];
  const print = ({ keyword, argument, children, keys: own = [] }: Outline, indent: string): void => {
    const escaped = argument?.replace(/[\\"]/g, '\\$&').replace(/\r\n?|\n/g, '\\n');
    const head = escaped === undefined ? keyword : `${keyword} ${KEYWORD.test(escaped) ? escaped : `"${escaped}"`}`;
    keys[lines.push(`${indent}${head}${children.length > 0 ? ' {' : ';'}`)] = own;
    for (const child of children) print(child, `${indent}  `);
    if (children.length > 0) lines.push(`${indent}}`);
  };
  print(top, '');
  return { text: `${lines.join('\n')}\n`, keys };
}
