import { type CharSet, type CharTest, sourceOf, testOf } from './char-set';
import type { Term } from './parse';

/** What a state does, when it is not an index into `sets`. */
export const FORK = -1;
export const AT_START = -2;
const AT_END = -3;
export const ACCEPT = -4;

/** A nondeterministic automaton, in Thompson's construction. State 0 accepts. */
export class Nfa {
  /** The distinct sets of characters in the pattern, each as a test of one character. */
  readonly sets: CharTest[] = [];
  readonly entry: number;
  private readonly setIndex = new Map<CharSet | string, number>();
  protected readonly action = [ACCEPT];
  protected readonly next = [0];
  protected readonly alternative = [0];
  private readonly visitedIn: Float64Array;
  private visit = 0;

  constructor(term: Term) {
    this.entry = this.build(term, 0);
    this.visitedIn = new Float64Array(this.action.length);
  }

  get size(): number {
    return this.action.length;
  }

  /** The states that wait for input or accept, reached from `pending` without reading. It empties `pending`. */
  closure(pending: number[], atStart: boolean, atEnd: boolean): number[] {
    const visit = ++this.visit;
    const reached: number[] = [];
    for (let state = pending.pop(); state !== undefined; state = pending.pop()) {
      if (this.visitedIn[state] === visit) continue;
      this.visitedIn[state] = visit;
      const action = this.action[state];
      if (action === FORK) pending.push(this.next[state]!, this.alternative[state]!);
      else if (action === AT_START ? atStart : action === AT_END && atEnd) pending.push(this.next[state]!);
      else if (action !== AT_START) reached.push(state);
    }
    return reached;
  }

  /** The states after one character. */
  step(states: readonly number[], code: number): number[] {
    const moved: number[] = [];
    for (const state of states) {
      const action = this.action[state]!;
      if (action >= 0 && this.sets[action]!(code)) moved.push(this.next[state]!);
    }
    return this.closure(moved, false, false);
  }

  accepts(states: readonly number[], atStart: boolean): boolean {
    return this.closure([...states], atStart, true).includes(0);
  }

  private add(action: number, next: number, alternative = 0): number {
    this.next.push(next);
    this.alternative.push(alternative);
    return this.action.push(action) - 1;
  }

  /** A count brings the same set many times, and sets that are written alike are one. */
  private indexOf(set: CharSet): number {
    const { setIndex } = this;
    if (!setIndex.has(set)) {
      const source = sourceOf(set);
      if (!setIndex.has(source)) setIndex.set(source, this.sets.push(testOf(set)) - 1);
      setIndex.set(set, setIndex.get(source)!);
    }
    return setIndex.get(set)!;
  }

  /** The state that matches `term` and goes on to `next`. */
  private build(term: Term, next: number): number {
    switch (term.kind) {
      case 'char':
        return this.add(this.indexOf(term.set), next);
      case 'start':
        return this.add(AT_START, next);
      case 'end':
        return this.add(AT_END, next);
      case 'sequence':
        return term.terms.reduceRight((rest, part) => this.build(part, rest), next);
      case 'choice':
        return term.terms.map((branch) => this.build(branch, next)).reduce((a, b) => this.add(FORK, a, b));
      case 'repeat': {
        let entry = next;
        if (term.max === Infinity) {
          entry = this.add(FORK, next);
          this.alternative[entry] = this.build(term.term, entry);
        } else {
          for (let i = term.min; i < term.max; i++) entry = this.add(FORK, next, this.build(term.term, entry));
        }
        for (let i = 0; i < term.min; i++) entry = this.build(term.term, entry);
        return entry;
      }
    }
  }
}
