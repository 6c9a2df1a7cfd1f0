import type { Limits } from '../../base/limits';
import { Nfa } from './nfa';
import { ALREADY_CHECKED, PatternParser } from './parse';

interface Pattern {
  readonly text: string;
  readonly posix: boolean;
}

/** A hint is not worth an automaton with more states than this. */
const MOST_STATES = 10_000;

const automata = new WeakMap<Pattern, Nfa | undefined>();

function automatonOf(pattern: Pattern, limits: Limits): Nfa | undefined {
  if (!automata.has(pattern)) {
    const term = new PatternParser(pattern.text, pattern.posix, { ...limits, ...ALREADY_CHECKED }).parse();
    automata.set(pattern, term.size <= MOST_STATES ? new Nfa(term) : undefined);
  }
  return automata.get(pattern);
}

/** The longest start of `value` that a match could have, and a short text that would lead from there to a match. */
export function completion(pattern: Pattern, value: string, limits: Limits): [start: string, rest: string] | undefined {
  const nfa = automatonOf(pattern, limits);
  if (!nfa) return undefined;
  let states = nfa.closure([nfa.entry], true, false);
  let start = '';
  for (const character of value) {
    const next = nfa.step(states, character.codePointAt(0)!);
    if (next.length === 0) break;
    states = next;
    start += character;
  }
  const rest = nfa.textToAccept(states);
  return rest === undefined ? undefined : [start, rest];
}
