import { plainDigits } from '../base/digits';
import { flat } from '../base/flat-string';
import { formatBounds } from './bounds';
import { Refusal, type Value } from './codec';
import { CONVERTING, EXACT, isPrecise, type Leniency, type Scalar } from './scalar';
import type { Bounds, DecimalType, IntegerType } from './type';

const LONGEST_CANONICAL = 22;
const POWERS_OF_TEN = Array.from({ length: 19 }, (_, power) => Number(`1e${power}`));

/** Bounds as ascending low and high pairs. Rounding keeps their order against every safe integer. */
export function approximate({ parts }: Bounds): Float64Array {
  return Float64Array.from(parts.flat(), Number);
}

export function inBounds(value: number, bounds: Float64Array): boolean {
  for (let i = 0; i < bounds.length; i += 2) {
    if (value <= bounds[i + 1]!) return value >= bounds[i]!;
  }
  return false;
}

/** The value of a canonical text (RFC 7950 9.2.2, 9.3.2) times 10^fractionDigits, or NaN for any other text. */
function scanCanonical(text: string, fractionDigits: number): number {
  const { length } = text;
  const first = text.charCodeAt(0) === 45 ? 1 : 0;
  let point = length;
  let value = 0;
  for (let i = first; i < length; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit >= 0 && digit <= 9) value = value * 10 + digit;
    else if (digit === -2 && point === length) point = i;
    else return NaN;
  }
  if (point <= first || (point > first + 1 && text.charCodeAt(first) === 48) || (first && value === 0)) return NaN;
  if (fractionDigits === 0) return point < length ? NaN : first ? -value : value;
  const written = length - point - 1;
  if (written < 1 || written > fractionDigits || (written > 1 && text.charCodeAt(length - 1) === 48)) return NaN;
  return (first ? -value : value) * POWERS_OF_TEN[fractionDigits - written]!;
}

/** Drops a plus sign and needless zeros. A text that is no number gives `''`. */
function canonicalise(text: string, isDecimal: boolean): string {
  const [, sign, digits, decimals] = /^([+-]?)(\d+)(?:\.(\d+))?$/.exec(text) ?? [];
  if (digits === undefined || (decimals && !isDecimal)) return '';
  const whole = digits.replace(/^0+/, '') || '0';
  let end = decimals?.length ?? 0;
  while (decimals?.[end - 1] === '0') end--;
  const minus = sign === '-' && (whole !== '0' || end > 0) ? '-' : '';
  return flat(minus, whole, isDecimal ? `.${decimals?.slice(0, end) || 0}` : '');
}

/** As `plainDigits`, but rid of the error that binary arithmetic leaves, as in 0.1 + 0.2. */
function denoisedDigits(value: number, fractionDigits: number): string {
  const rounded = Number(value.toFixed(fractionDigits));
  const noise = Math.min(1e-3 / POWERS_OF_TEN[fractionDigits]!, 1e-13 * Math.max(Math.abs(value), 1));
  return plainDigits(Math.abs(value - rounded) <= noise ? rounded : value);
}

/** Rewrites the hexadecimal and octal forms that a `default` may take (RFC 7950 9.2.1) in decimal. */
function fromModuleNotation(text: string): string {
  const [, sign, hex, octal] = /^([+-]?)0(?:x([\da-fA-F]+)|(\d+))$/.exec(text) ?? [];
  if (sign === undefined) return text;
  const isTooLong = (hex ?? octal!).replace(/^0+/, '').length > LONGEST_CANONICAL;
  return isTooLong || (octal && /[89]/.test(octal)) ? '' : sign + BigInt(hex ? `0x${hex}` : `0o${octal}`);
}

/** Rewrites JavaScript's other spellings of a number, such as `.5`, `1e3`, `0x1f` and `7.0`. */
function fromScriptNotation(text: string): string {
  if (/^0x[\da-f]{1,32}$/i.test(text)) return String(BigInt(text));
  if (/^[+-]?(\.\d+|\d+\.|(\d+\.\d*|\.?\d+)e[+-]?\d\d?)$/i.test(text) && text.length < 17) {
    return isPrecise(Number(text)) ? plainDigits(Number(text)) : '';
  }
  return text.replace(/\.0+$/, '');
}

function presentAsNumber(value: Value): unknown {
  const text = value as string;
  const number = Number(text);
  // A double holds any 15 digits.
  if (text.length <= 15) return number;
  return isPrecise(number) && canonicalise(plainDigits(number), text.includes('.')) === text ? number : text;
}

/** Integers of up to 32 bits are stored as numbers; wider ones and decimals as their canonical text. */
export function numericScalar(type: IntegerType | DecimalType, leniency: Leniency): Scalar {
  const { base, range } = type;
  const fractionDigits = type.base === 'decimal64' ? type.fractionDigits : 0;
  const isWide = base.endsWith('64');
  const bounds = approximate(range);
  const kind = fractionDigits ? `a number with at most ${fractionDigits} fraction digits` : 'an integer';
  const expected = `${kind} in ${formatBounds(range, fractionDigits)}`;
  const malformed = new Refusal(expected);
  const outOfRange = new Refusal(expected, range);
  const wrongForm = leniency === EXACT ? new Refusal(`${expected}, as a ${isWide ? 'string' : 'number'}`) : malformed;
  const imprecise = isWide ? new Refusal(`${expected}, as a string or a bigint when beyond 2^53`) : outOfRange;

  function holdsExactly(text: string): boolean {
    if (text.length > LONGEST_CANONICAL) return false;
    const [whole, fraction = ''] = text.split('.');
    const scaled = BigInt(whole + fraction.padEnd(fractionDigits, '0'));
    return range.parts.some(([low, high]) => low <= scaled && scaled <= high);
  }

  function fromText(input: string): Value | Refusal {
    let text = input;
    let scaled = scanCanonical(text, fractionDigits);
    if (Number.isNaN(scaled)) {
      text = canonicalise(text, fractionDigits > 0);
      scaled = scanCanonical(text, fractionDigits);
      if (Number.isNaN(scaled)) return malformed;
    }
    if (!(isPrecise(scaled) ? inBounds(scaled, bounds) : holdsExactly(text))) return outOfRange;
    return isWide ? text : scaled;
  }

  function fromOtherForm(input: unknown): Value | Refusal | undefined {
    if (typeof input === 'bigint') return fromText(String(input));
    if (typeof input === 'string' && leniency === CONVERTING) {
      return input === '' ? undefined : fromText(fromScriptNotation(input.trim()));
    }
    if (typeof input !== 'number' || (isWide && leniency === EXACT)) return wrongForm;
    if (!isPrecise(input)) return Number.isFinite(input) ? imprecise : malformed;
    return fromText(fractionDigits ? denoisedDigits(input, fractionDigits) : String(input));
  }

  function readNarrow(input: unknown): Value | Refusal | undefined {
    if (typeof input !== 'number' || !Number.isInteger(input)) return fromOtherForm(input);
    // Adding zero turns -0 into 0.
    return inBounds(input, bounds) ? input + 0 : outOfRange;
  }

  function readWide(input: unknown): Value | Refusal | undefined {
    if (typeof input !== 'string') return fromOtherForm(input);
    const value = fromText(input);
    return value === malformed && leniency === CONVERTING ? fromOtherForm(input) : value;
  }

  return {
    read: isWide ? readWide : readNarrow,
    readText(text, _prefixes, inModule) {
      if (inModule) return fromText(fractionDigits ? text : fromModuleNotation(text));
      const value = fromText(text);
      // XML is often laid out with space around a number.
      return value === malformed ? fromText(/^[ \t\r\n]*(\S+)[ \t\r\n]*$/.exec(text)?.[1] ?? '') : value;
    },
    present: isWide && leniency !== EXACT ? presentAsNumber : undefined,
  };
}

const NOT_A_NUMBER = new Refusal('a finite number');

/** The default dialect's `number`: any finite double. */
export function numberScalar(leniency: Leniency): Scalar {
  function readText(text: string): Value | Refusal {
    const value = text.trim() === '' ? NaN : Number(text);
    return Number.isFinite(value) ? value + 0 : NOT_A_NUMBER;
  }
  return {
    read(input) {
      if (typeof input === 'number') return Number.isFinite(input) ? input + 0 : NOT_A_NUMBER;
      if (typeof input === 'bigint' && isPrecise(Number(input))) return Number(input);
      if (typeof input !== 'string' || leniency !== CONVERTING) return NOT_A_NUMBER;
      return input === '' ? undefined : readText(input);
    },
    readText,
  };
}
