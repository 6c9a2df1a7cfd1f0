// Patterns are regular, so running their automata side by side tells whether one takes a string that another refuses.
import type { CharSet } from '../../types/pattern/char-set';
import { Nfa } from '../../types/pattern/nfa';
import { ALREADY_CHECKED, PatternParser, type Term } from '../../types/pattern/parse';
import type { PatternRestriction } from '../../types/type';
import { contains, type Intervals } from './intervals';

/** The search gives up once it has made this many states of automata. */
const MOST_WORK = 3_000_000;
const CODE_POINTS = 0x110000;
/** These are tried first, so that an example is easy to read. */
const PLAIN = Array.from('a0A-_.', (char) => char.charCodeAt(0));

/** RFC 7950 9.4. */
const isLegal = (code: number): boolean =>
  code < 32
    ? [9, 10, 13].includes(code)
    : (code < 0xd800 || code > 0xdfff) && code < CODE_POINTS && (code & 0xfffe) !== 0xfffe;

const edgesByClass = new Map<string, number[]>();

/** The code points at which a class such as `\p{L}` starts or stops to hold. */
function edgesOfClass(name: string): number[] {
  if (!edgesByClass.has(name)) {
    const expression = new RegExp(`[${name}]`, 'u');
    const edges: number[] = [];
    for (let code = 0; code < CODE_POINTS; code++) {
      if (expression.test(String.fromCodePoint(code)) !== (edges.length % 2 === 1)) edges.push(code);
    }
    edgesByClass.set(name, edges);
  }
  return edgesByClass.get(name)!;
}

function edgesOfSet({ members, subtracted }: CharSet): number[] {
  const edges = members.flatMap((one) => (typeof one === 'string' ? edgesOfClass(one) : [one[0], one[1] + 1]));
  return subtracted ? [...edges, ...edgesOfSet(subtracted)] : edges;
}

function edgesIn(term: Term): number[] {
  if (term.kind === 'char') return edgesOfSet(term.set);
  return term.kind === 'repeat' ? edgesIn(term.term) : 'terms' in term ? term.terms.flatMap(edgesIn) : [];
}

/** One character for each group of those that the automata cannot tell apart. */
function alphabetOf(terms: readonly Term[], automata: readonly Nfa[]): number[] {
  const tests = automata.flatMap(({ sets }) => sets);
  const edges = [32, 33, 0xe000, 0x10000, ...terms.flatMap(edgesIn)].sort((a, b) => a - b);
  const groups = new Map<string, number>();
  for (const code of new Set([...PLAIN, ...edges.filter((edge) => edge > 32), 32, 9, 10, 13])) {
    const key = tests.map((holds) => Number(holds(code))).join('');
    if (isLegal(code) && !groups.has(key)) groups.set(key, code);
  }
  return [...groups.values()];
}

/** What a string is wanted to be. */
export interface Wanted {
  readonly fits: readonly PatternRestriction[];
  /** If given, it must break one of these. */
  readonly breaks?: readonly PatternRestriction[];
  readonly lengths: Intervals;
}

export type Example = { readonly text: string } | 'none' | 'unknown';

function search({ fits, breaks, lengths }: Wanted): Example {
  const patterns = [...fits, ...(breaks ?? [])];
  const terms = patterns.map(({ text, posix }) => new PatternParser(text, posix, ALREADY_CHECKED).parse());
  const automata = terms.map((term) => new Nfa(term));
  const alphabet = alphabetOf(terms, automata);
  // Beyond this, all lengths are alike.
  const lastEdge = Math.max(
    0,
    ...lengths.flatMap(([low, high]) => [low, high + 1n].map(Number)).filter((n) => n < 2 ** 53),
  );
  const queue = [{ text: '', length: 0, states: automata.map((nfa) => nfa.closure([nfa.entry], true, false)) }];
  const seen = new Set<string>();
  let work = 0;
  for (const { text, length, states } of queue) {
    const holds = patterns.map(({ inverted }, i) => automata[i]!.accepts(states[i]!, length === 0) !== inverted);
    const firstBroken = holds.indexOf(false);
    if ((breaks ? firstBroken >= fits.length : firstBroken < 0) && contains(lengths, BigInt(length))) return { text };
    if (length >= (lengths.at(-1)?.[1] ?? 0n)) continue;
    for (const code of alphabet) {
      const next = automata.map((nfa, i) => nfa.step(states[i]!, code).sort((a, b) => a - b));
      work += next.reduce((sum, some) => sum + some.length, 10);
      if (work > MOST_WORK) return 'unknown';
      if (fits.some(({ inverted }, i) => !inverted && next[i]!.length === 0)) continue;
      const key = `${Math.min(length + 1, lastEdge)} ${next.join(' ')}`;
      if (seen.has(key)) continue;
      seen.add(key);
      queue.push({ text: text + String.fromCodePoint(code), length: length + 1, states: next });
    }
  }
  return 'none';
}

export const spellPattern = ({ text, inverted, posix }: PatternRestriction): string => `${inverted} ${posix} ${text}`;

export const ANY_LENGTH: Intervals = [[0n, 2n ** 64n - 1n]];

/** Finds strings, and remembers them, since every leaf of a type asks for the same. */
export class Examples {
  private readonly known = new Map<string, Example>();

  /** A shortest string that is as wanted. */
  find(wanted: Wanted): Example {
    const key = JSON.stringify([wanted.fits.map(spellPattern), wanted.breaks?.map(spellPattern), `${wanted.lengths}`]);
    if (!this.known.has(key)) {
      // Counting lengths multiplies the states, and most answers do not need it.
      const any = search({ ...wanted, lengths: ANY_LENGTH });
      const isFinal = typeof any === 'string' || contains(wanted.lengths, BigInt([...any.text].length));
      this.known.set(key, isFinal ? any : search(wanted));
    }
    return this.known.get(key)!;
  }
}
