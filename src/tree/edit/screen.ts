// Passes a long list of plain data without building it, where only a verdict is wanted. Most of the cost of a check
// is otherwise that of collecting the garbage which the tree becomes. A screen never refuses: whatever it cannot pass
// is built and checked as usual, so all faults come from one place.
import { type Codec, Refusal, textOf, type Value } from '../../types/codec';
import { hasMembers } from '../input';
import type { Case } from '../shape/choice';
import type { Layout } from '../shape/layout';
import type { Shape } from '../shape/shape';
import { type Branch, positionIn } from '../storage/branch';
import { Entries } from '../storage/entries';
import { hashOf } from '../storage/key-index';
import { joinValues, type Key } from '../storage/keys';
import { type Builder, type ListScreen, mustNotRepeat } from './builder';

/** A shorter list is built at once. */
const SHORTEST_SCREENED = 16;

/** Up to this many values, looking for a repeat beats hashing. */
const SEARCHED = 16;

const { hasOwnProperty: owns } = Object.prototype;

/** Whether a node has a constraint that its own data cannot answer for, or is one that a warning is about. */
function needsTree(shape: Shape): boolean {
  const { whens, musts, node } = shape;
  return whens.length + musts.length + node.uniques.length > 0 || shape.refers || shape.recurs || shape.isObsolete;
}

/** What a type makes of a primitive or of `[null]`, if it takes that. */
function readPlain(read: Codec['read'], input: unknown): Value | undefined {
  if (typeof input === 'object' ? !Array.isArray(input) : input === undefined) return undefined;
  const value = read(input);
  return typeof value === 'object' && value instanceof Refusal ? undefined : value;
}

/** What a screen knows of one node, which is worked out when it first meets data for that node. */
class Screen {
  /** With `none`, it passes nothing. */
  private readonly kind: Shape['kind'] | 'none';
  private readonly read: Codec['read'] | undefined;
  private readonly layout: Layout | undefined;
  /** Whether its parent is passed only if it is there. */
  private readonly isNeeded: boolean;
  private readonly neededChildren: number;
  private readonly fewest: number;
  private readonly most: number;
  private readonly needsCase: boolean;
  private readonly children = new Map<Shape, Screen>();
  /** The child that came last at each place in an object. The objects of one node mostly have one order. */
  private readonly likely: (Screen | undefined)[] = [];
  /** Its name, as the very string that objects have for a key, which compares at once. */
  private member = '';
  /** The keys of the entry that was read last. */
  private readonly keys: Value[] = [];

  constructor(
    private readonly shape: Shape,
    private readonly takesState: boolean,
  ) {
    const mayOccur = (node: Shape): boolean => takesState || !node.state;
    const isNeeded = (node: Shape): boolean => node.isKey || (mayOccur(node) && node.absenceMatters);
    const isScreened = shape.kind !== 'any' && !shape.inMessage && mayOccur(shape) && !needsTree(shape);
    this.layout = isScreened && !shape.isTerminal ? shape.layout : undefined;
    this.read = isScreened && shape.isTerminal ? shape.codec.read : undefined;
    const { children = [], choices = [] } = this.layout ?? {};
    this.kind = isScreened ? shape.kind : 'none';
    this.fewest = Math.max(shape.node.minElements, 1);
    // A small integer is quicker to compare with than Infinity.
    this.most = Math.min(shape.node.maxElements, 2 ** 30 - 1);
    this.isNeeded = isNeeded(shape);
    this.neededChildren = children.filter(isNeeded).length;
    this.needsCase = choices.some(({ node }) => node.mandatory);
    // It follows only one case in each object, so it cannot tell that two choices are both made.
    if (this.needsCase && choices.length > 1) this.kind = 'none';
  }

  /** @param doubts If given, a list passes with a few entries that do not, whose positions are added here. */
  passes(input: unknown, builder: Builder, doubts?: number[]): boolean {
    if (this.kind === 'container') return this.passesMembers(input, builder);
    if (!Array.isArray(input) || input.length < this.fewest || input.length > this.most) return false;
    if (this.kind === 'leaf-list') return this.passesValues(input);
    return this.kind === 'list' && builder.unwrap(input) === input && this.passesEntries(input, builder, doubts);
  }

  private passesMembers(input: unknown, builder: Builder): boolean {
    if (builder.unwrap(input) !== input || !hasMembers(input)) return false;
    let place = 0;
    let needed = 0;
    let taken: Case | undefined;
    for (const member in input) {
      if (!owns.call(input, member)) return false;
      const given = input[member];
      let child = this.likely[place];
      if (child === undefined || child.member !== member) child = this.childNamed(member, place);
      if (child === undefined) return false;
      const { shape } = child;
      place++;
      if (child.kind === 'leaf') {
        const value = readPlain(child.read!, given);
        if (value === undefined) return false;
        if (shape.isKey) this.keys[shape.rank] = value;
      } else if (!child.passes(given, builder)) return false;
      if (child.isNeeded) needed++;
      if (shape.inCase === undefined) continue;
      // An empty container does not make a choice, and a nested case brings the cases around it into use.
      if ((taken ??= shape.inCase) !== shape.inCase || shape.nonPresence || taken.choice.within) return false;
    }
    return needed === this.neededChildren && (taken !== undefined || !this.needsCase);
  }

  private childNamed(member: string, place: number): Screen | undefined {
    const shape = this.layout!.byMember.get(member);
    if (shape === undefined) return undefined;
    let child = this.children.get(shape);
    if (!child) this.children.set(shape, (child = new Screen(shape, this.takesState)));
    child.member = member;
    return (this.likely[place] = child);
  }

  private passesEntries(input: readonly unknown[], builder: Builder, doubts: number[] | undefined): boolean {
    const { keys, plainKey } = this.layout!;
    const found = new Array<Key>(keys.length > 0 ? input.length : 0);
    for (let index = 0; index < input.length; index++) {
      if (!this.passesMembers(input[index], builder)) {
        if (!doubts || doubts.push(index) > 2 + index / 4 || !this.readKeys(input[index], builder)) return false;
      }
      if (keys.length > 0) found[index] = plainKey ? this.keys[0]! : joinValues(this.keys);
    }
    return !hasRepeat(found);
  }

  /** Reads the keys of an entry that did not pass, and answers whether it has them all. */
  private readKeys(input: unknown, builder: Builder): boolean {
    if (builder.unwrap(input) !== input || !hasMembers(input)) return false;
    return this.layout!.keys.every((key) => {
      const isGiven = Object.keys(input).includes(key.member) && (this.takesState || !key.state);
      const value = isGiven ? readPlain(key.codec.read, input[key.member]) : undefined;
      if (value !== undefined) this.keys[key.rank] = value;
      return value !== undefined;
    });
  }

  private passesValues(input: readonly unknown[]): boolean {
    const texts = new Array<string>(input.length);
    for (let index = 0; index < input.length; index++) {
      const value = readPlain(this.read!, input[index]);
      if (value === undefined) return false;
      texts[index] = textOf(value);
    }
    return !hasRepeat(texts) || !mustNotRepeat(this.shape);
  }
}

function hasRepeat(keys: readonly Key[]): boolean {
  if (keys.length > SEARCHED) return hasRepeatByHash(keys);
  for (let index = 1; index < keys.length; index++)
    for (let other = 0; other < index; other++) if (keys[other] === keys[index]) return true;
  return false;
}

/** The table has one more than the index of the key at each place. It is several times quicker to fill than a `Set`. */
function hasRepeatByHash(keys: readonly Key[]): boolean {
  const table = new Int32Array(2 << Math.ceil(Math.log2(keys.length)));
  const mask = table.length - 1;
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index]!;
    let place = hashOf(key) & mask;
    for (; table[place] !== 0; place = (place + 1) & mask) if (keys[table[place]! - 1] === key) return true;
    table[place] = index + 1;
  }
  return false;
}

/** The lists that an expression has read after they were passed. To screen them again would only add to the cost. */
const wanted = new WeakSet<Shape>();

/** A list of which only the entries that did not pass are built, unless an expression reads the others. */
class ScreenedEntries extends Entries {
  private isFilled = false;

  /** @param doubtful The entries that did not pass, by position. */
  constructor(
    private readonly list: Shape,
    size: number,
    private readonly doubtful: ReadonlyMap<number, Branch>,
    private readonly build: (position: number) => Branch,
  ) {
    super();
    this.size = size;
  }

  override get(key: Key): Branch | undefined {
    this.fill();
    return super.get(key);
  }

  override has(entry: Branch): boolean {
    return this.doubtful.get(positionIn(entry)) === entry || super.has(entry);
  }

  override all(): readonly Branch[] {
    this.fill();
    return super.all();
  }

  override get unchecked(): readonly Branch[] {
    return [...this.doubtful.values()];
  }

  private fill(): void {
    if (this.isFilled) return;
    const { size } = this;
    this.isFilled = true;
    this.size = 0;
    wanted.add(this.list);
    for (let position = 0; position < size; position++)
      this.put(this.doubtful.get(position) ?? this.build(position), position);
  }
}

/** For each list, its screen for configuration and its screen for all content. */
const screens = new WeakMap<Shape, (Screen | undefined)[]>();

export const screenList: ListScreen = (builder, parent, shape, input) => {
  if (input.length < SHORTEST_SCREENED || wanted.has(shape)) return undefined;
  const known = screens.get(shape) ?? [];
  screens.set(shape, known);
  const screen = (known[Number(builder.takesState)] ??= new Screen(shape, builder.takesState));
  const doubts: number[] = [];
  if (!screen.passes(input, builder, doubts)) return undefined;
  // The screen has found all the keys of each entry, so building one cannot fail to give it.
  const build = (position: number): Branch => builder.entry(parent, shape, input[position], position)!;
  const doubtful = new Map<number, Branch>();
  for (const position of doubts) if (!builder.diagnostics.full) doubtful.set(position, build(position));
  return new ScreenedEntries(shape, input.length, doubtful, build);
};
