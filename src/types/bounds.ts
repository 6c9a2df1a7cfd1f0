import { quote } from '../base/wording';
import { argumentOf, type Statement } from '../syntax/statement';
import type { TypeContext } from './context';
import type { Bounds, ErrorInfo } from './type';

type Part = Bounds['parts'][number];

export function errorInfoOf(statement: Statement): ErrorInfo {
  return { errorMessage: argumentOf(statement, 'error-message'), appTag: argumentOf(statement, 'error-app-tag') };
}

/** Everything that fits in so many bits. */
export function fullBounds(bits: number, signed: boolean): Bounds {
  const size = 1n << BigInt(bits);
  const low = signed ? -size / 2n : 0n;
  return { parts: [[low, low + size - 1n]], errorMessage: undefined, appTag: undefined };
}

export function formatBound(bound: bigint, fractionDigits: number): string {
  if (fractionDigits === 0) return String(bound);
  const digits = String(bound < 0n ? -bound : bound).padStart(fractionDigits + 1, '0');
  const fraction = digits.slice(-fractionDigits).replace(/0+$/, '') || '0';
  return `${bound < 0n ? '-' : ''}${digits.slice(0, -fractionDigits)}.${fraction}`;
}

/** Bounds as a module would write them. */
export function formatBounds({ parts }: Bounds, fractionDigits = 0): string {
  const format = (bound: bigint): string => formatBound(bound, fractionDigits);
  return parts.map(([low, high]) => (low === high ? format(low) : `${format(low)}..${format(high)}`)).join(' | ');
}

/** Applies a `range` or a `length` statement (RFC 7950 9.2.4, 9.4.4). After an error the outer bounds stay. */
export function narrow(outer: Bounds, statement: Statement, fractionDigits: number, context: TypeContext): Bounds {
  const { keyword, argument = '' } = statement;
  const report = (level: 'error' | 'warning', problem: string): undefined => {
    context[level]({
      code: keyword === 'length' ? 'invalid-length' : 'invalid-range',
      at: statement,
      message: `The ${keyword} ${quote(argument)} ${problem}.`,
    });
  };

  function readBound(text: string): bigint | undefined {
    if (text === 'min') return outer.parts[0]![0];
    if (text === 'max') return outer.parts.at(-1)![1];
    const [, whole, fraction = ''] = /^([+-]?\d{1,40})(?:\.(\d+))?$/.exec(text) ?? [];
    if (whole === undefined || /[^0]/.test(fraction.slice(fractionDigits))) {
      const number = fractionDigits ? `a number with at most ${fractionDigits} fraction digits` : 'an integer';
      return report('error', `has ${quote(text)} where "min", "max" or ${number} must be`);
    }
    if (/^\+|^-?0\d/.test(whole)) report('warning', `must write ${text} without a plus sign or leading zeros`);
    if (fraction && !fractionDigits) report('warning', `must write ${text} as an integer`);
    return BigInt(whole + fraction.slice(0, fractionDigits).padEnd(fractionDigits, '0'));
  }

  // Both lists of parts ascend.
  let within = 0;

  function readPart(text: string, previous: Part | undefined): Part | undefined {
    const ends = text.split('..');
    if (ends.length > 2) return report('error', 'has a part with more than two bounds');
    const low = readBound(ends[0]!.trim());
    const high = low === undefined || ends.length === 1 ? low : readBound(ends[1]!.trim());
    if (low === undefined || high === undefined) return undefined;
    if (low > high || (previous && low <= previous[1])) return report('error', 'must ascend, with no overlap');
    while (within < outer.parts.length - 1 && outer.parts[within]![1] < high) within++;
    if (low < outer.parts[within]![0] || high > outer.parts[within]![1]) {
      return report('error', `must lie within that of the type it restricts, ${formatBounds(outer, fractionDigits)}`);
    }
    return [low, high];
  }

  const parts: Part[] = [];
  for (const text of argument.split('|')) {
    const part = readPart(text, parts.at(-1));
    if (!part) return outer;
    parts.push(part);
  }
  return { parts, ...errorInfoOf(statement) };
}
