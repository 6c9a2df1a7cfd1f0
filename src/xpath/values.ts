import type { XPathHost, XPathValue } from './host';

/** XPath 1.0 4.4: no plus sign, no exponent, and only XML's white space. */
const NUMBER = /^[ \t\r\n]*-?(?:\d+(?:\.\d*)?|\.\d+)[ \t\r\n]*$/;

export function parseNumber(text: string): number {
  return NUMBER.test(text) ? Number(text) : NaN;
}

/** XPath 1.0 4.2: never an exponent, and no sign on zero. */
export function formatNumber(value: number): string {
  if (Number.isInteger(value) && !Number.isSafeInteger(value)) return BigInt(value).toString();
  const text = String(value);
  if (!text.includes('e')) return text;
  const [digits, exponent] = text.split('e-');
  return `${value < 0 ? '-' : ''}0.${'0'.repeat(Number(exponent) - 1)}${digits!.replace(/[-.]/g, '')}`;
}

export function toBoolean<N>(value: XPathValue<N>): boolean {
  return typeof value === 'object' ? value.length > 0 : Boolean(value);
}

export function toText<N>(host: XPathHost<N>, value: XPathValue<N>): string {
  if (typeof value === 'object') return value.length > 0 ? host.stringValue(value[0]!) : '';
  return typeof value === 'number' ? formatNumber(value) : String(value);
}

export function toNumber<N>(host: XPathHost<N>, value: XPathValue<N>): number {
  return typeof value === 'number' || typeof value === 'boolean' ? Number(value) : parseNumber(toText(host, value));
}
