import { Nfa } from './nfa';
import { ALREADY_CHECKED, PatternParser } from './parse';

interface Pattern {
  readonly text: string;
  readonly posix: boolean;
  readonly inverted: boolean;
}

/** Where all the patterns stand after some text. */
interface State {
  readonly members: readonly (readonly number[])[];
  readonly accepts: boolean;
  /** By character. `undefined` where a pattern that must match no longer can. */
  readonly next: Map<string, State | undefined>;
  /** The numbers of further characters with which no text is accepted. */
  readonly hopeless: Set<number>;
}

/** Printable ASCII, the most natural first, and one letter for patterns that rule all of that out. */
const CHARACTERS = [
  ...'1abcdefghijklmnopqrstuvwxyz234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ-./:_,;@#*+=|()[]{}<>!?$%&^~`\\\'" é',
];
const LAST_SEARCHED = 0x1ffff;
/** The steps after which the search for one more text is given up. */
const MOST_STEPS = 2_000_000;

/** For each set in the patterns that has none of the usual characters, its first printable member. */
function rareCharacters(automata: readonly Nfa[]): string[] {
  return automata.flatMap(({ sets }) =>
    sets.flatMap((holds) => {
      if (CHARACTERS.some((character) => holds(character.codePointAt(0)!))) return [];
      for (let code = 0xa0; code <= LAST_SEARCHED; code++) if (holds(code)) return String.fromCodePoint(code);
      return [...'\t\n'].filter((character) => holds(character.codePointAt(0)!));
    }),
  );
}

/** Makes up texts that fit several patterns at once, by walking their automata side by side. */
export class PatternSearch {
  private readonly automata: readonly Nfa[];
  private readonly alphabet: readonly string[];
  private readonly states = new Map<string, State>();
  private readonly start: State;
  private steps = 0;

  constructor(private readonly patterns: readonly Pattern[]) {
    this.automata = patterns.map(({ text, posix }) => new Nfa(new PatternParser(text, posix, ALREADY_CHECKED).parse()));
    this.alphabet = [...new Set([...CHARACTERS, ...rareCharacters(this.automata)])];
    this.start = this.stateOf(
      this.automata.map((nfa) => nfa.closure([nfa.entry], true, false)),
      true,
    );
  }

  /** Whether it has looked so long for the next text that it finds no more. */
  get isSpent(): boolean {
    return this.steps > MOST_STEPS;
  }

  /** The texts with this many characters that fit. */
  *texts(length: number): Generator<string> {
    const trail = [{ state: this.start, text: '', tried: 0, isFruitful: false }];
    for (let here = trail.at(-1); here && this.steps++ <= MOST_STEPS; here = trail.at(-1)) {
      const left = length - trail.length + 1;
      const character = left > 0 ? this.alphabet[here.tried++] : undefined;
      if (character !== undefined) {
        const state = this.after(here.state, character);
        if (state && !state.hopeless.has(left - 1))
          trail.push({ state, text: here.text + character, tried: 0, isFruitful: false });
        continue;
      }
      trail.pop();
      const isFound = left === 0 && here.state.accepts;
      if (!isFound && !here.isFruitful) here.state.hopeless.add(left);
      else if (trail.length > 0) trail.at(-1)!.isFruitful = true;
      if (!isFound) continue;
      this.steps = 0;
      yield here.text;
    }
  }

  private after(state: State, character: string): State | undefined {
    if (!state.next.has(character)) {
      const members = this.automata.map((nfa, i) => nfa.step(state.members[i]!, character.codePointAt(0)!));
      for (const { length } of state.members) this.steps += length;
      const isDead = this.patterns.some(({ inverted }, i) => !inverted && members[i]!.length === 0);
      state.next.set(character, isDead ? undefined : this.stateOf(members, false));
    }
    return state.next.get(character);
  }

  private stateOf(members: number[][], atStart: boolean): State {
    const key = atStart ? 'start' : members.map((each) => each.sort((a, b) => a - b).join()).join(';');
    if (!this.states.has(key)) {
      const accepts = this.automata.every((nfa, i) => nfa.accepts(members[i]!, atStart) !== this.patterns[i]!.inverted);
      this.states.set(key, { members, accepts, next: new Map(), hopeless: new Set() });
    }
    return this.states.get(key)!;
  }
}
