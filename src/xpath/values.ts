import { plainDigits } from '../base/digits';

/** XPath 1.0 4.4: no plus sign, no exponent, and only XML's white space. */
const NUMBER = /^[ \t\r\n]*-?(?:\d+(?:\.\d*)?|\.\d+)[ \t\r\n]*$/;

export function parseNumber(text: string): number {
  return NUMBER.test(text) ? Number(text) : NaN;
}

/** XPath 1.0 4.2: never an exponent, and no sign on zero. */
export function formatNumber(value: number): string {
  return Number.isInteger(value) && !Number.isSafeInteger(value) ? BigInt(value).toString() : plainDigits(value);
}
