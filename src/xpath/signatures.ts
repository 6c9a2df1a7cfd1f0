import type { Expr } from './ast';

export type ValueType = 'nodes' | 'string' | 'number' | 'boolean';

export interface Signature {
  readonly result: ValueType;
  readonly least: number;
  readonly most: number;
  /** Whether the first argument must be a node-set. Any other argument is converted. */
  readonly takesNodes: boolean;
}

type Row = readonly [names: string, result: ValueType, least: number, most: number, takesNodes?: true];

function table(rows: readonly Row[]): ReadonlyMap<string, Signature> {
  return new Map(
    rows.flatMap(([names, result, least, most, takesNodes = false]) =>
      names.split(' ').map((name) => [name, { result, least, most, takesNodes }] as const),
    ),
  );
}

/** XPath 1.0 section 4, and `current()` from RFC 6020 6.4.1. */
const YANG_1: readonly Row[] = [
  ['last position', 'number', 0, 0],
  ['count sum', 'number', 1, 1, true],
  ['id', 'nodes', 1, 1],
  ['local-name namespace-uri name', 'string', 0, 1, true],
  ['string normalize-space', 'string', 0, 1],
  ['concat', 'string', 2, Infinity],
  ['starts-with contains', 'boolean', 2, 2],
  ['substring-before substring-after', 'string', 2, 2],
  ['substring', 'string', 2, 3],
  ['string-length number', 'number', 0, 1],
  ['translate', 'string', 3, 3],
  ['boolean not lang', 'boolean', 1, 1],
  ['true false', 'boolean', 0, 0],
  ['floor ceiling round', 'number', 1, 1],
  ['current', 'nodes', 0, 0],
];

/** RFC 7950 section 10. */
const YANG_1_1: readonly Row[] = [
  ...YANG_1,
  ['re-match', 'boolean', 2, 2],
  ['deref', 'nodes', 1, 1, true],
  ['derived-from derived-from-or-self bit-is-set', 'boolean', 2, 2, true],
  ['enum-value', 'number', 1, 1, true],
];

export const LIBRARIES = {
  '1': table(YANG_1),
  '1.1': table(YANG_1_1),
  query: table([...YANG_1_1, ['key', 'string', 1, 1]]),
} as const;

const ARITHMETIC: readonly string[] = ['+', '-', '*', 'div', 'mod'];

/** With no variables, every expression has one type, known before it runs. */
export function typeOf(expr: Expr): ValueType {
  switch (expr.kind) {
    case 'string':
      return 'string';
    case 'number':
    case 'negate':
      return 'number';
    case 'call':
      return LIBRARIES.query.get(expr.name)!.result;
    case 'binary':
      if (expr.operator === '|') return 'nodes';
      return ARITHMETIC.includes(expr.operator) ? 'number' : 'boolean';
    default:
      return 'nodes';
  }
}
