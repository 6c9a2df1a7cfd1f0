import type { Shape } from '../../tree/shape/shape';
import { POSITION, SHAPE } from '../../tree/shape/slots';
import {
  type Branch,
  hasData,
  holdsBranch,
  holdsEntries,
  holdsValues,
  isPresent,
  newBranch,
  putSlot,
  type Slot,
  slotOf,
} from '../../tree/storage/branch';
import { Entries } from '../../tree/storage/entries';
import { extrasOf, NO_EXTRAS } from '../../tree/storage/extras';
import { labelsOf, withMetadata } from '../../tree/storage/metadata';
import type { DataTree } from '../../tree/validate/data-tree';
import { type OutputRules, shown, shownAnnotations } from './output-rules';

/** The children to keep, each with those to keep below it. `undefined` keeps all. */
export type Fields = ReadonlyMap<Shape, Fields> | undefined;

/** How far below a node an excerpt goes (RFC 8040 4.8.2, 4.8.3). */
export interface Reach {
  /** How many levels are kept, where 1 is the node without its children. */
  readonly depth: number;
  readonly fields: Fields;
}

/** Asks the getter of a node. */
export type Ask = (parent: Branch, shape: Shape) => Slot | Promise<Slot>;

/** Which instances of a node a reader may see: all, none, or the entries or values that pass a test. */
export type Sieve = boolean | ((instance: unknown) => boolean);

/** Keeps from a reader what access control denies. */
export interface Sieves {
  sieve(parent: Branch, shape: Shape): Sieve;
}

/** A copy of the part of a tree that a reader asked for, with its defaults and bound values filled in. */
export class PartialCopy {
  /** The getters that have yet to answer. Copying an answer may ask more getters, and so add to this list. */
  readonly pending: Promise<void>[] = [];
  /** Non-presence containers that are empty only because the depth ends there. */
  readonly cutShort = new Set<Branch>();
  /** The original of each copy at which the depth ends. */
  private readonly lastLevel = new Map<Branch, Branch>();

  constructor(
    private readonly tree: DataTree,
    private readonly rules: OutputRules,
    private readonly ask: Ask,
    private readonly readable?: Sieves,
  ) {}

  /**
   * Copies into `out` what `parent` shows for one child.
   * @param choose Picks among the entries of a list, or the values of a leaf-list.
   */
  fill(
    out: Branch,
    parent: Branch,
    shape: Shape,
    reach: Reach,
    choose?: <Item>(items: readonly Item[]) => readonly Item[],
  ): void {
    const { tree, rules } = this;
    const sieve = this.readable?.sieve(parent, shape) ?? true;
    if (!sieve) return;
    const pick: typeof choose = sieve === true ? choose : (items) => (choose ?? asIs)(items.filter(sieve));
    const place = (held: Slot): void => {
      putSlot(out, shape, this.copy(out, shape, held, reach, pick));
      // In the copy, a default can no longer be told from a value that was set, so it takes its tag along.
      const all = rules.tags && shape.isTerminal ? shownAnnotations(parent, shape, held, rules) : undefined;
      const tagged = all && labelsOf(shape, held).map((label, index) => [label, all[index]] as const);
      if (tagged) putSlot(out, out[SHAPE].layout.extras, withMetadata(extrasOf(out), tagged));
    };
    const held = this.asks(shape) ? this.ask(parent, shape) : shown(tree, parent, shape, rules);
    if (held instanceof Promise) this.expect(held.then(place));
    else place(held);
  }

  expect(answer: Promise<void>): void {
    // Once one getter has failed nobody waits for the others, whose failures must not become unhandled rejections.
    answer.catch(() => {});
    this.pending.push(answer);
  }

  branch(branch: Branch, parent: Branch | undefined, { depth, fields }: Reach): Branch {
    const shape = branch[SHAPE];
    const out = newBranch(shape, parent);
    if (shape.kind === 'list') out[POSITION] = branch[POSITION];
    if (extrasOf(branch) !== NO_EXTRAS) putSlot(out, shape.layout.extras, extrasOf(branch));
    for (const child of shape.layout.children) {
      // What `fields` names is at depth 1, and so are the nodes on the way to it.
      const below = { depth: fields ? depth : depth - 1, fields: fields?.get(child) };
      const isWanted = fields ? fields.has(child) : depth > 1;
      if (child.isKey) putSlot(out, child, slotOf(branch, child));
      else if (isWanted) this.fill(out, branch, child, below);
    }
    if (depth > 1 || fields) return out;
    this.lastLevel.set(out, branch);
    if (shape.nonPresence && ((!this.readable && hasData(shape, branch)) || this.showsAny(branch)))
      this.cutShort.add(out);
    return out;
  }

  /** Leaves only state, with the way down to it (RFC 8040 4.8.1). It answers whether there is any. */
  keepState(branch: Branch): boolean {
    if (branch[SHAPE].state) return true;
    const original = this.lastLevel.get(branch);
    if (original) return this.showsAny(original, true);
    const kept = branch[SHAPE].layout.children.filter((shape) => !shape.isKey && this.keepStateIn(branch, shape));
    return kept.length > 0;
  }

  keepStateIn(parent: Branch, shape: Shape): boolean {
    let held = slotOf(parent, shape);
    if (held === undefined || shape.state) return isPresent(shape, held);
    if (holdsEntries(shape, held)) held = listOf(held.all().filter((entry) => this.keepState(entry)));
    else if (!holdsBranch(shape, held) || !this.keepState(held)) held = undefined;
    putSlot(parent, shape, held);
    return isPresent(shape, held);
  }

  private asks(shape: Shape): boolean | undefined {
    return (this.rules.provided === 'all' || !shape.state) && this.tree.providers?.provides(shape);
  }

  /** Whether a branch would show anything, or any state, if the depth went on. A getter is taken to give something. */
  private showsAny(branch: Branch, onlyState = false): boolean {
    return branch[SHAPE].layout.children.some((shape) => {
      const counts = !onlyState || shape.state;
      const sieve = this.readable?.sieve(branch, shape) ?? true;
      if (!sieve) return false;
      if (this.asks(shape)) return counts;
      const held = shown(this.tree, branch, shape, this.rules);
      if (holdsBranch(shape, held)) return (counts && !shape.nonPresence) || this.showsAny(held, onlyState);
      if (counts && sieve === true) return isPresent(shape, held);
      const passes = sieve === true ? () => true : sieve;
      if (!holdsEntries(shape, held)) return counts && holdsValues(shape, held) && held.some(passes);
      return held.all().some((entry) => passes(entry) && (counts || this.showsAny(entry, true)));
    });
  }

  private copy(out: Branch, shape: Shape, held: Slot, reach: Reach, choose = asIs): Slot {
    // The values of a leaf-list are edited in place, and the copy may be kept.
    if (holdsValues(shape, held)) return choose(held).slice();
    if (holdsEntries(shape, held)) return listOf(choose(held.all()).map((entry) => this.branch(entry, out, reach)));
    return holdsBranch(shape, held) ? this.branch(held, out, reach) : held;
  }
}

const asIs = <Item>(items: readonly Item[]): readonly Item[] => items;

export function listOf(items: readonly Branch[]): Entries {
  const entries = new Entries(items.length);
  for (const entry of items) entries.load(entry);
  return entries.finishLoading();
}
