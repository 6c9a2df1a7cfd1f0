import { flat } from '../../base/flat-string';

const DATE_AND_TIME = /^\d{4}-\d\d-\d\dT([01]\d|2[0-3]):[0-5]\d:([0-5]\d|60)(\.\d+)?(Z|[+-]([01]\d|2[0-3]):[0-5]\d)?$/;
const DAYS_IN_MONTH = [0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

function twoDigits(text: string, at: number): number {
  return (text.charCodeAt(at) - 48) * 10 + text.charCodeAt(at + 1) - 48;
}

/** Whether the `YYYY-MM-DD` that starts the text is in the calendar (RFC 3339 5.7). */
export function startsWithRealDate(text: string): boolean {
  const year = twoDigits(text, 0) * 100 + twoDigits(text, 2);
  const month = twoDigits(text, 5);
  const day = twoDigits(text, 8);
  const hasLeapDay = month === 2 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return day >= 1 && day <= (hasLeapDay ? 29 : (DAYS_IN_MONTH[month] ?? 0));
}

/**
 * RFC 6991 makes the device's own offset canonical. Ours is always +00:00, so that results are the same everywhere.
 * An unknown offset is kept: it is `-00:00`, or `Z` in the revisions that follow RFC 9557.
 */
export function canonicalDateAndTime(text: string, zuluIsUnknown: boolean): string | undefined {
  if (!DATE_AND_TIME.test(text) || !startsWithRealDate(text)) return undefined;
  if (text.endsWith('Z')) return zuluIsUnknown ? text : flat(text.slice(0, -1), '+00:00');
  if (text.endsWith('-00:00')) return zuluIsUnknown ? flat(text.slice(0, -6), 'Z') : text;
  if (text.endsWith('+00:00') || !'+-'.includes(text.at(-6)!)) return text;
  // The seconds stay out of the sum, which keeps a leap second and every digit of a fraction.
  const utc = new Date(text.slice(0, 16) + text.slice(-6)).toISOString();
  const hasFourDigitYear = utc.length === 24;
  return hasFourDigitYear ? flat(utc.slice(0, 16), text.slice(16, -6), '+00:00') : text;
}
