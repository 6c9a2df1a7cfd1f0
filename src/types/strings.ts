import type { Limits } from '../base/limits';
import { formatBounds } from './bounds';
import { Refusal, type TypeEnvironment } from './codec';
import { expectedString } from './expectations';
import { approximate, inBounds } from './numbers';
import { patternMatcher } from './pattern';
import { ALREADY_CHECKED } from './pattern/parse';
import { CONVERTING, isPrecise, type Leniency, type Scalar } from './scalar';
import { DATE_AND_TIME, isImplied, standardFormOf } from './standard-forms';
import type { Bounds, PatternRestriction, StringType } from './type';

type Check = (text: string) => string | Refusal;

/** Makes the refusal of a value that fails a pattern or, without one, of a value that means nothing. */
type Refuse = (pattern?: PatternRestriction) => Refusal;

interface PatternCheck {
  readonly matches: (text: string) => boolean;
  readonly inverted: boolean;
  readonly limits: Limits;
}

const NOT_A_STRING = new Refusal('a string');
const ILLEGAL_CHARACTER = new Refusal('a string without control characters, lone surrogates or noncharacters');
const BEYOND_PLAIN_TEXT = /[^ -\ud7ff]/;
/** Up to this length, a loop is quicker than a call into the native engine. */
const SHORT_TEXT = 16;

/** The types derived from one typedef share its restrictions, and so their automata. */
const patternChecks = new WeakMap<PatternRestriction, PatternCheck>();

function patternCheck(pattern: PatternRestriction, limits: Limits): PatternCheck {
  let check = patternChecks.get(pattern);
  if (check?.limits.queryWork !== limits.queryWork) {
    const { text, posix, inverted } = pattern;
    const matches = patternMatcher(text, posix, { ...limits, ...ALREADY_CHECKED });
    check = { matches, inverted, limits };
    patternChecks.set(pattern, check);
  }
  return check;
}

/** The number of characters, or -1 if RFC 7950 9.4 forbids one of them. */
function countCharacters(text: string): number {
  const { length } = text;
  if (length > SHORT_TEXT && !BEYOND_PLAIN_TEXT.test(text)) return length;
  let count = length;
  for (let i = 0; i < length; i++) {
    const unit = text.charCodeAt(i);
    if (unit < 32) {
      if (unit !== 9 && unit !== 10 && unit !== 13) return -1;
    } else if (unit >= 0xd800) {
      const code = text.codePointAt(i)!;
      if (code < 0xe000 || (code >= 0xfdd0 && code <= 0xfdef) || (code & 0xfffe) === 0xfffe) return -1;
      if (code > 0xffff) {
        i++;
        count--;
      }
    }
  }
  return count;
}

function checkCharacters(text: string): string | Refusal {
  return countCharacters(text) < 0 ? ILLEGAL_CHARACTER : text;
}

function restrictionCheck(
  length: Bounds | undefined,
  patterns: readonly PatternRestriction[],
  limits: Limits,
  refuse: Refuse,
): Check {
  if (!length && patterns.length === 0) return checkCharacters;
  const bounds = length && approximate(length);
  const wrongLength = length && new Refusal(`a string of length ${formatBounds(length)}`, length);
  const checks = patterns.map((pattern) => patternCheck(pattern, limits));
  const refusals = patterns.map(refuse);
  return (text) => {
    const count = countCharacters(text);
    if (count < 0) return ILLEGAL_CHARACTER;
    if (bounds !== undefined && !inBounds(count, bounds)) return wrongLength!;
    for (let i = 0; i < checks.length; i++) {
      const check = checks[i]!;
      if (check.matches(text) === check.inverted) return refusals[i]!;
    }
    return text;
  };
}

function textCheck(type: StringType, env: TypeEnvironment): Check {
  const { limits } = env;
  const refuse: Refuse = (pattern) =>
    new Refusal(() => expectedString(type, pattern, (text) => check(text) === text, env), pattern);
  const check = restrictionCheck(type.length, type.patterns, limits, refuse);
  const form = standardFormOf(type);
  if (!form) return check;
  const { canonical, isPlain } = form;
  const meaningless = refuse();

  function checkAndRewrite(text: string): string | Refusal {
    const checked = check(text);
    if (typeof checked !== 'string' || !canonical) return checked;
    const rewritten = canonical(text, type);
    if (rewritten === undefined) return meaningless;
    // A derived type may rule the canonical form out, and what is stored must be readable again.
    return rewritten === text || check(rewritten) !== rewritten ? text : rewritten;
  }

  if (!isPlain) return checkAndRewrite;
  const further = type.patterns.filter((pattern) => !isImplied(pattern, form));
  if (!type.length && further.length === 0) return (text) => (isPlain(text) ? text : checkAndRewrite(text));
  const checkFurther = restrictionCheck(type.length, further, limits, refuse);
  return (text) => (isPlain(text) ? checkFurther(text) : checkAndRewrite(text));
}

export function stringScalar(type: StringType, leniency: Leniency, env: TypeEnvironment): Scalar {
  const check = textCheck(type, env);

  function convert(input: unknown): string | Refusal | undefined {
    if (leniency !== CONVERTING) return NOT_A_STRING;
    if (isPrecise(input) || typeof input === 'bigint' || typeof input === 'boolean') return check(String(input));
    const isDate = input instanceof Date && type.typedefs.includes(DATE_AND_TIME) && !Number.isNaN(input.getTime());
    return isDate ? check(input.toISOString()) : NOT_A_STRING;
  }

  return { read: (input) => (typeof input === 'string' ? check(input) : convert(input)), readText: check };
}
