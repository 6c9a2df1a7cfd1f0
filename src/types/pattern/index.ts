import { YangError } from '../../base/error';
import type { Limits } from '../../base/limits';
import { sourceOf } from './char-set';
import { Dfa } from './dfa';
import { Nfa } from './nfa';
import { ALREADY_CHECKED, PatternParser, type Term } from './parse';

/** What is wrong with a pattern: an `error` that leaves it without meaning, or a `warning` that does not. */
export function checkPattern(text: string, posix: boolean, limits: Limits): { error?: string; warning?: string } {
  const parser = new PatternParser(text, posix, limits);
  try {
    parser.parse();
  } catch (error) {
    if (error instanceof YangError && error.code !== 'needs-full-core') return { error: error.reason };
    throw error;
  }
  return { warning: parser.warning };
}

/** A short text can make a large automaton, so only so many states of those are kept, across all patterns. */
const LARGE = 2000;
const MOST_LARGE_STATES = 2_000_000;
const largeAutomata = new Map<Term, Dfa>();
let largeStates = 0;

function largeAutomaton(term: Term, mostWork: number): Dfa {
  if (!largeAutomata.has(term)) {
    largeStates += term.size;
    if (largeStates > MOST_LARGE_STATES) {
      largeAutomata.clear();
      largeStates = term.size;
    }
    largeAutomata.set(term, new Dfa(new Nfa(term), mostWork));
  }
  return largeAutomata.get(term)!;
}

/** @param spend Is told of the steps that went into finding states, beyond one for each character. */
export type Matcher = (value: string, spend?: (steps: number) => void) => boolean;

/** A test of whole values, in time linear in their length. Bad syntax throws a `YangError`. */
export function patternMatcher(text: string, posix: boolean, limits: Limits): Matcher {
  const term = new PatternParser(text, posix, limits).parse();
  const { queryWork } = limits;
  let small: Dfa | undefined;
  return (value, spend) => {
    const dfa = term.size > LARGE ? largeAutomaton(term, queryWork) : (small ??= new Dfa(new Nfa(term), queryWork));
    const matches = dfa.matches(value);
    if (dfa.work > 0) {
      const { work } = dfa;
      dfa.work = 0;
      spend?.(work);
    }
    return matches;
  };
}

function quantifier(min: number, max: number): string {
  if (max === Infinity) return ['*', '+'][min] ?? `{${min},}`;
  if (min === max) return `{${min}}`;
  return max === 1 ? '?' : `{${min},${max}}`;
}

function nativeSource(term: Term): string {
  switch (term.kind) {
    case 'char':
      return sourceOf(term.set);
    case 'start':
      return '^';
    case 'end':
      return '$';
    case 'sequence':
      return term.terms.map(nativeSource).join('');
    case 'choice':
      return `(?:${term.terms.map(nativeSource).join('|')})`;
    case 'repeat': {
      const source = nativeSource(term.term);
      const isAtom = term.term.kind === 'char' || term.term.kind === 'choice';
      return (isAtom ? source : `(?:${source})`) + quantifier(term.min, term.max);
    }
  }
}

/**
 * The pattern as an anchored native expression, for users and generators. It may backtrack, so checks do not use it.
 */
export function patternRegExp(text: string, posix: boolean): RegExp {
  return new RegExp(`^(?:${nativeSource(new PatternParser(text, posix, ALREADY_CHECKED).parse())})$`, 'u');
}

/** Whether a pattern has anchors and also breaks XSD's rules, as with `\/`, so that it can only be JavaScript's. */
export function isJavaScript(text: string, limits: Limits): boolean {
  return isAnchored(text) && checkPattern(text, false, limits).warning !== undefined;
}

/** Whether a pattern starts with `^` or ends with `$`, as one written for JavaScript's engine may. */
export function isAnchored(text: string): boolean {
  return /^\^|[^\\]\$$/.test(text);
}
