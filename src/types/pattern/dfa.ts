import { YangError } from '../../base/error';
import { toRaise } from '../../base/limits';
import type { Nfa } from './nfa';

/** How many numbers the states and transitions of one pattern may hold before they are dropped and found afresh. */
const CACHE_CELLS = 200_000;
const WIDE = 100;
const CODE_POINTS = 0x110000;

const UNKNOWN = 0;
const DEAD = -1;
const ACCEPTING = 1;

/**
 * A deterministic automaton whose states are found as values need them, so that matching never backtracks.
 * A state is the offset of its row in `table`: whether it accepts, then a transition for each class of ASCII
 * characters.
 */
export class Dfa {
  /** The steps taken to build the automaton and find states, since the caller last set this to 0. */
  work: number;
  private readonly columnOf = new Uint8Array(128);
  private readonly width: number;
  private readonly beyondAscii = new Map<number, number>();
  private readonly stateByKey = new Map<string, number>();
  private readonly members = new Map<number, number[]>();
  private readonly start: number;
  private table = new Int32Array(0);
  private cells = 0;

  constructor(
    private readonly nfa: Nfa,
    private readonly mostWork: number,
  ) {
    const known = new Map<string, number>();
    for (let code = 0; code < 128; code++) {
      const key = nfa.sets.map((holds) => Number(holds(code))).join('');
      if (!known.has(key)) known.set(key, known.size + 1);
      this.columnOf[code] = known.get(key)!;
    }
    this.width = known.size + 1;
    this.start = this.reset();
    this.work = nfa.size + 128 * (nfa.sets.length + 1);
  }

  matches(value: string): boolean {
    const { columnOf } = this;
    let { table, start: state } = this;
    for (let i = 0; i < value.length; i++) {
      const unit = value.charCodeAt(i);
      let next = unit < 128 ? table[state + columnOf[unit]!]! : UNKNOWN;
      if (next <= UNKNOWN) {
        if (next === DEAD) return false;
        const code = value.codePointAt(i)!;
        if (code > 0xffff) i++;
        next = this.beyondAscii.get(state * CODE_POINTS + code) ?? this.explore(state, code);
        if (next === DEAD) return false;
        table = this.table;
      }
      state = next;
    }
    return table[state] === ACCEPTING;
  }

  private reset(): number {
    this.beyondAscii.clear();
    this.stateByKey.clear();
    this.members.clear();
    this.table.fill(UNKNOWN);
    this.cells = 0;
    return this.addState(this.nfa.closure([this.nfa.entry], true, false), true);
  }

  private addState(members: number[], isStart: boolean): number {
    const { width } = this;
    const state = 1 + this.members.size * width;
    if (state + width > this.table.length) {
      const grown = new Int32Array(2 * (state + width));
      grown.set(this.table);
      this.table = grown;
    }
    if (this.nfa.accepts(members, isStart)) this.table[state] = ACCEPTING;
    this.members.set(state, members);
    this.cells += width + members.length + 16;
    return state;
  }

  private stateOf(members: number[]): number {
    if (members.length === 0) return DEAD;
    const key = members.sort((a, b) => a - b).join();
    if (!this.stateByKey.has(key)) this.stateByKey.set(key, this.addState(members, false));
    return this.stateByKey.get(key)!;
  }

  /** Linear time is still too long where a pattern is in thousands of states at once. */
  private spend(states: number): void {
    this.work += states;
    if (states <= WIDE || this.work <= this.mostWork) return;
    this.work = 0;
    const message = `Matching a pattern takes more than ${this.mostWork} steps. ${toRaise('queryWork')}`;
    throw new YangError({ code: 'too-costly', message });
  }

  private explore(from: number, code: number): number {
    const column = this.columnOf[code];
    const members = this.nfa.step(this.members.get(from)!, code);
    this.spend(members.length);
    if (this.cells > CACHE_CELLS) {
      this.reset();
      return this.stateOf(members);
    }
    const to = this.stateOf(members);
    if (column) this.table[from + column] = to;
    else {
      this.beyondAscii.set(from * CODE_POINTS + code, to);
      this.cells += 8;
    }
    return to;
  }
}
