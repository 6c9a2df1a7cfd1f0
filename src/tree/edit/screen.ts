// Passes a long list of plain data without building it, where only a verdict is wanted. Most of the cost of a check
// is otherwise that of collecting the garbage which the tree becomes. A screen never refuses: whatever it cannot pass
// is built and checked as usual, so all faults come from one place.
import { type Codec, Refusal, textOf, type Value } from '../../types/codec';
import { hasMembers } from '../input';
import type { Case } from '../shape/choice';
import type { Layout } from '../shape/layout';
import type { Shape } from '../shape/shape';
import type { Branch } from '../storage/branch';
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

function allowsCount({ node }: Shape, count: number): boolean {
  return count > 0 && count >= node.minElements && count <= node.maxElements;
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
  private readonly needsCase: boolean;
  private readonly children = new Map<Shape, Screen>();
  /** The child that came last at each place in an object. The objects of one node mostly have one order. */
  private readonly likely: (Screen | undefined)[] = [];
  /** Its name, as the very string that objects have for a key, which compares at once. */
  private member = '';
  /** The keys of the entry that was passed last. */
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
    this.isNeeded = isNeeded(shape);
    this.neededChildren = children.filter(isNeeded).length;
    this.needsCase = choices.some(({ node }) => node.mandatory);
    // It follows only one case in each object, so it cannot tell that two choices are both made.
    if (this.needsCase && choices.length > 1) this.kind = 'none';
  }

  passes(input: unknown, builder: Builder): boolean {
    if (this.kind === 'container') return this.passesMembers(input, builder);
    if (!Array.isArray(input) || !allowsCount(this.shape, input.length)) return false;
    if (this.kind === 'leaf-list') return this.passesValues(input);
    return this.kind === 'list' && builder.unwrap(input) === input && this.passesEntries(input, builder);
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

  private passesEntries(input: readonly unknown[], builder: Builder): boolean {
    const { keys, plainKey } = this.layout!;
    const found = new Array<Key>(keys.length > 0 ? input.length : 0);
    for (let index = 0; index < input.length; index++) {
      if (!this.passesMembers(input[index], builder)) return false;
      if (keys.length > 0) found[index] = plainKey ? this.keys[0]! : joinValues(this.keys);
    }
    return !hasRepeat(found);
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

/** A list that was passed. Its entries are built only if an expression elsewhere reads them. */
class PassedEntries extends Entries {
  constructor(
    size: number,
    private build: (() => Branch[]) | undefined,
  ) {
    super();
    this.size = size;
  }

  override get(key: Key): Branch | undefined {
    this.fill();
    return super.get(key);
  }

  override all(): readonly Branch[] {
    this.fill();
    return super.all();
  }

  override get unchecked(): readonly Branch[] {
    return [];
  }

  private fill(): void {
    const { build } = this;
    if (!build) return;
    this.build = undefined;
    this.size = 0;
    for (const entry of build()) this.put(entry, this.size);
  }
}

/** For each list, its screen for configuration and its screen for all content. */
const screens = new WeakMap<Shape, (Screen | undefined)[]>();

export const screenList: ListScreen = (builder, parent, shape, input) => {
  if (input.length < SHORTEST_SCREENED || wanted.has(shape)) return undefined;
  const known = screens.get(shape) ?? [];
  screens.set(shape, known);
  const screen = (known[Number(builder.takesState)] ??= new Screen(shape, builder.takesState));
  if (!screen.passes(input, builder)) return undefined;
  return new PassedEntries(input.length, () => {
    wanted.add(shape);
    return input.map((item, index) => builder.entry(parent, shape, item, index)!);
  });
};
