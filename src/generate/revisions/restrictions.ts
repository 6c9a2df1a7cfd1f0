// RFC 7950 11: a range, a length or a pattern may only expand the values that are allowed.
import { quote } from '../../base/wording';
import type { BinaryType, DecimalType, IntegerType, PatternRestriction, StringType } from '../../types/type';
import type { Note } from './changes';
import { type Intervals, without } from './intervals';
import { ANY_LENGTH, type Example, type Examples, spellPattern } from './patterns';
import { both, type Pair } from './side';
import { compareErrorInfo } from './texts';

function spellNumber(value: bigint, digits: number): string {
  if (digits === 0) return String(value);
  const text = String(value < 0n ? -value : value).padStart(digits + 1, '0');
  return `${value < 0n ? '-' : ''}${text.slice(0, -digits)}.${text.slice(-digits)}`;
}

function compareIntervals(
  keyword: 'range' | 'length',
  [before, after]: Pair<Intervals>,
  note: Note,
  { digits = 0, hasValues = (_side: 0 | 1, _among: Intervals): boolean => true },
): void {
  const exceeds = (side: 0 | 1, left: Intervals): boolean => left.length > 0 && hasValues(side, left);
  const narrows = exceeds(0, without(before, after));
  if (!narrows && !exceeds(1, without(after, before))) return;
  const spell = (value: bigint): string =>
    keyword === 'length' && value === ANY_LENGTH[0]![1] ? 'max' : spellNumber(value, digits);
  const [was, is] = both([before, after], (parts) =>
    parts.map(([low, high]) => (low === high ? spell(low) : `${spell(low)}..${spell(high)}`)).join(' | '),
  );
  note({
    name: `${keyword}-${narrows ? 'narrowed' : 'widened'}`,
    message: `The ${keyword} changed from ${was} to ${is}.`,
  });
}

export function compareRanges(types: Pair<IntegerType | DecimalType>, note: Note): void {
  const ranges = both(types, ({ range }) => range);
  const digits = types[0].base === 'decimal64' ? types[0].fractionDigits : 0;
  compareIntervals('range', [ranges[0].parts, ranges[1].parts], note, { digits });
  compareErrorInfo([ranges[0]], ranges[1], note);
}

function comparePatterns(
  patterns: Pair<readonly PatternRestriction[]>,
  lengths: Intervals,
  examples: Examples,
  note: Note,
): void {
  const twinsIn = (side: 0 | 1, pattern: PatternRestriction): PatternRestriction[] =>
    patterns[side].filter((other) => spellPattern(other) === spellPattern(pattern));
  for (const pattern of patterns[1]) compareErrorInfo(twinsIn(0, pattern), pattern, note);
  const onlyIn = (side: 0 | 1): Example => {
    const breaks = patterns[1 - side]!.filter((pattern) => twinsIn(side, pattern).length === 0);
    return breaks.length === 0 ? 'none' : examples.find({ fits: patterns[side], breaks, lengths });
  };
  const lost = onlyIn(0);
  if (lost === 'unknown') {
    const message = 'The patterns changed, and are too intricate to show that they take all that they took.';
    note({ name: 'pattern-changed', message, certain: false });
  } else if (lost !== 'none') {
    note({ name: 'pattern-narrowed', message: `The patterns no longer take ${quote(lost.text)}.` });
  } else {
    const gained = onlyIn(1);
    if (gained === 'none') return;
    const more = gained === 'unknown' ? '' : `, and also ${quote(gained.text)}`;
    note({ name: 'pattern-widened', message: `The patterns take all that they took${more}.` });
  }
}

export function compareStrings(types: Pair<StringType | BinaryType>, examples: Examples, note: Note): void {
  const lengths = both(types, ({ length }) => length?.parts ?? ANY_LENGTH);
  const patterns = both(types, (type) => (type.base === 'string' ? type.patterns : []));
  // A length that the patterns never allowed is no loss.
  const hasValues = (side: 0 | 1, among: Intervals): boolean =>
    patterns[side].length === 0 || examples.find({ fits: patterns[side], lengths: among }) !== 'none';
  compareIntervals('length', lengths, note, { hasValues });
  compareErrorInfo([types[0].length], types[1].length, note);
  comparePatterns(patterns, without(lengths[0], without(lengths[0], lengths[1])), examples, note);
}
