import { isRecord, type Position, reasonOf, refusal, show } from './faults';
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
const MAX_DEPTH = 200;
const MAX_STATEMENTS = 1_000_000;

/** Scalars stay as written, so that `1.0` and `2020-01-01` keep their text. */
export function readYaml(text: string, file: string): [value: unknown, place: Placer] {
  const yaml: typeof import('yaml') = require('yaml');
  const lineCounter = new yaml.LineCounter();
  const at = (offset: number): Position => {
    const { line, col } = lineCounter.linePos(offset);
    return { file, line: line || 1, column: col || 1 };
  };
  const document = yaml.parseDocument(text, {
    schema: 'failsafe',
    lineCounter,
    prettyErrors: false,
    logLevel: 'error',
  });
  const [error] = document.errors;
  if (error) throw refusal('syntax', `${error.message}.`, at(error.pos[0]));
  const place: Placer = (keys) => {
    let node: unknown = document.contents;
    let offset = 0;
    for (const step of keys) {
      const pair = yaml.isMap(node) && node.items.find(({ key }) => yaml.isScalar(key) && key.value === step);
      if (!pair) break;
      offset = (pair.key as import('yaml').Scalar).range?.[0] ?? offset;
      node = pair.value;
    }
    return at(offset);
  };
  try {
    return [document.toJS(), place];
  } catch (cause) {
    throw refusal('syntax', `${reasonOf(cause)}.`, at(0), cause);
  }
}

function argumentOf(keyword: string, text: string): string {
  if (keyword === 'key' || keyword === 'unique') return text.replaceAll(',', ' ');
  if (keyword === 'modifier' && text === 'true') return 'invert-match';
  return keyword === 'pattern' ? patternOf(text) : text;
}

export function outlineOf(form: unknown, place: Placer): Outline {
  let count = 0;
  const bodyOf = (body: unknown, keys: readonly string[]): Outline[] => {
    if (body === null || body === undefined || body === '') return [];
    if (!isRecord(body)) throw refusal('syntax', `Found ${show(body)}. Expected statements by keyword.`, place(keys));
    return Object.entries(body).flatMap(([keyword, value]) => groupOf(keyword, value, [...keys, keyword]));
  };
  const groupOf = (keyword: string, value: unknown, keys: readonly string[]): Outline[] => {
    if (keys.length > MAX_DEPTH || ++count > MAX_STATEMENTS)
      throw refusal('too-deep', 'The schema nests too deeply, or contains itself.', place(keys));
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
