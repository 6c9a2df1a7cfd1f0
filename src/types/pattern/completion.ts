import type { Limits } from '../../base/limits';
import { ACCEPT, AT_START, FORK, Nfa } from './nfa';
import { ALREADY_CHECKED, PatternParser } from './parse';

interface Pattern {
  readonly text: string;
  readonly posix: boolean;
}

/** A hint is not worth an automaton with more states than this. */
const MOST_STATES = 10_000;

/** The characters that a made-up text may have, the most natural first. */
const SAMPLE_CHARACTERS = [...'1abcdefghijklmnopqrstuvwxyz023456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-./:_ ,;@#*+=|()[]'];

class SamplingNfa extends Nfa {
  /** A short text that leads from one of `states` to acceptance, found breadth first. */
  textToAccept(states: readonly number[]): string | undefined {
    const texts = new Map(states.map((state) => [state, '']));
    const reach = (state: number, text: string): void => {
      if (!texts.has(state)) texts.set(state, text);
    };
    for (const [state, text] of texts) {
      const action = this.action[state]!;
      if (action === ACCEPT) return text;
      const holds = this.sets[action];
      const read = holds ? SAMPLE_CHARACTERS.find((character) => holds(character.charCodeAt(0))) : '';
      if (read !== undefined && action !== AT_START) reach(this.next[state]!, text + read);
      if (action === FORK) reach(this.alternative[state]!, text);
    }
    return undefined;
  }
}

const automata = new WeakMap<Pattern, SamplingNfa | undefined>();

function automatonOf(pattern: Pattern, limits: Limits): SamplingNfa | undefined {
  if (!automata.has(pattern)) {
    const term = new PatternParser(pattern.text, pattern.posix, { ...limits, ...ALREADY_CHECKED }).parse();
    automata.set(pattern, term.size <= MOST_STATES ? new SamplingNfa(term) : undefined);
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
