import type { Must, When } from '../../schema/nodes';
import type { Condition, Viewpoint } from '../shape/condition';
import { type Reads, touchedSince } from '../shape/dependencies';
import type { Shape } from '../shape/shape';
import { PARENT, SHAPE } from '../shape/slots';
import {
  type Branch,
  type DataNode,
  holdsEntries,
  holdsValues,
  isBranch,
  isPresent,
  Leaf,
  newBranch,
  type Slot,
  slotOf,
} from '../storage/branch';
import { caseInUse } from '../storage/cases';
import { compareNodes } from '../storage/document-order';
import type { Entries } from '../storage/entries';
import type { Key } from '../storage/keys';
import type { StoredTree } from '../storage/stored-tree';
import type { TreeHost } from './host';
import { type Evaluation, evaluateInMount } from './mount-host';
import type { Trail, Trails } from './trail';
import { WhenVerdicts } from './when-verdicts';

export const QUERY: Viewpoint = {
  module: undefined,
  otherModule: undefined,
  configOnly: false,
  provided: true,
  when: undefined,
  mount: undefined,
  isQuery: true,
};

interface Memo {
  time: number;
  readonly value: unknown;
}

/** The value of a part of a condition, for the last ancestor that it started from. */
interface SharedPart extends Memo {
  readonly ancestor: DataNode;
}

/** A part that visits no more nodes than this is cheaper to evaluate again than to keep. */
const MOST_UNSHARED = 32;

/** The accessible tree of RFC 7950 6.4.1: stored data, with the defaults and containers that it implies. */
export abstract class AccessibleTree {
  /** Only a tree that can be edited has them. */
  trails: Trails | undefined = undefined;
  /** That of the constraint which is being checked. */
  trail: Trail | undefined = undefined;
  protected viewpoint = QUERY;
  private running: Condition<Must | When> | undefined = undefined;
  /** Counts the nodes that evaluations were given. */
  protected visits = 0;
  /** Counts the visits to nodes that a `when` hides from itself, which differ from one instance to the next. */
  private hidings = 0;
  private shared = new Map<object, Map<object, SharedPart>>();
  /** The node whose children the `when` of `viewpoint` is about. */
  private whenParent: Branch | undefined = undefined;
  /** Set while nodes whose `when` has turned false are still stored. Other conditions must then not see them. */
  private doubtsStored = false;
  private readonly verdicts = new WhenVerdicts((parent, { whens }, unknown) => !this.falseWhen(parent, whens, unknown));
  private memos = new Map<object, WeakMap<Branch, Memo>>();

  constructor(protected readonly tree: StoredTree) {}

  /** The same tree, as expressions see it. */
  protected abstract get host(): TreeHost;

  /** Runs a compiled expression as seen from `viewpoint`. */
  run<T>(viewpoint: Viewpoint, evaluate: Evaluation<T>, node: DataNode, parent?: Branch): T {
    const outer = this.viewpoint;
    const outerParent = this.whenParent;
    this.viewpoint = viewpoint;
    this.whenParent = parent;
    try {
      return viewpoint.mount && !viewpoint.isQuery
        ? evaluateInMount(this.host, viewpoint, evaluate, node)
        : evaluate(this.host, node);
    } finally {
      this.viewpoint = outer;
      this.whenParent = outerParent;
    }
  }

  /** Runs a part of an evaluation from another viewpoint. */
  seeing<T>(viewpoint: Viewpoint, action: () => T): T {
    const outer = this.viewpoint;
    this.viewpoint = viewpoint;
    try {
      return action();
    } finally {
      this.viewpoint = outer;
    }
  }

  doubtingStored(action: () => void): void {
    const { memos, shared } = this;
    this.memos = new Map();
    this.shared = new Map();
    this.doubtsStored = true;
    try {
      action();
    } finally {
      this.memos = memos;
      this.shared = shared;
      this.doubtsStored = false;
    }
  }

  /** What `compute` gave for `owner` at `anchor`, for as long as nothing that it reads is written. */
  remember<T>(owner: { readonly reads: Reads; readonly viewpoint: Viewpoint }, anchor: Branch, compute: () => T): T {
    if (owner.viewpoint.provided && this.tree.providers) return compute();
    let byAnchor = this.memos.get(owner);
    if (!byAnchor) this.memos.set(owner, (byAnchor = new WeakMap()));
    const { clock } = this.tree.shapes;
    let memo = byAnchor.get(anchor);
    if (!memo || !this.reuses(memo, owner.reads)) byAnchor.set(anchor, (memo = { time: clock, value: compute() }));
    return memo.value as T;
  }

  share<T>(part: object, ancestor: DataNode, compute: () => T): T {
    const { visits, hidings } = this;
    const condition = this.running!;
    const known = this.shared.size > 0 ? this.shared.get(condition)?.get(part) : undefined;
    if (known?.ancestor === ancestor && this.reuses(known, condition.reads)) return known.value as T;
    const value = compute();
    const isKept = this.visits - visits > MOST_UNSHARED && this.hidings === hidings;
    if (isKept && !(this.viewpoint.provided && this.tree.providers)) {
      const all = this.shared.get(condition) ?? new Map<object, SharedPart>();
      this.shared.set(condition, all.set(part, { time: this.tree.shapes.clock, value, ancestor }));
    }
    return value;
  }

  /** Whether a memo is still true. Whoever uses it in place of an evaluation may have read all that it can read. */
  private reuses(memo: Memo, reads: Reads): boolean {
    const { clock } = this.tree.shapes;
    if (memo.time !== clock && touchedSince(reads, memo.time)) return false;
    memo.time = clock;
    if (this.trail) for (const shape of reads.nodes.keys()) this.trail.scanned(shape);
    return true;
  }

  /** Runs the check of one instance of a constraint, at or below `branch`, and notes what it looks up. */
  trailing<T>(constraint: object, branch: Branch, check: () => T): T {
    const outer = this.trail;
    this.trail = this.trails?.begin(constraint, branch);
    try {
      return check();
    } finally {
      this.trail = outer;
    }
  }

  get lacksDatastore(): boolean {
    return this.tree.shapes.isFragment || this.tree.holdsMessage || this.tree.fragmentDepth > 0;
  }

  /** Whether a constraint reads data that this tree does not have, and so cannot be judged. */
  cannotJudge(constraint: { readonly reads: Reads; readonly context: Shape }): boolean {
    if (this.tree.shapes.isFragment) return constraint.reads.leavesTop;
    const { fragmentDepth } = this.tree;
    if (fragmentDepth > 0) {
      const { nodes, subtrees, leavesTop } = constraint.reads;
      return leavesTop || [...nodes.values(), ...subtrees.values()].some((scope) => scope < fragmentDepth);
    }
    if (!this.tree.holdsMessage) return false;
    const route = constraint.context.lineage();
    // The document has only one entry of each list on the way down to the message, so it cannot answer for those lists.
    const given = (shape: Shape): boolean =>
      shape.inMessage || (shape.kind !== 'list' && route.includes(shape.isKey ? shape.parent! : shape));
    return ![...constraint.reads.nodes.keys()].every(given);
  }

  /** @param checked For a check, as opposed to a reading of the data: the branch that the instance is at or below. */
  holds(condition: Condition<Must | When>, node: DataNode, parent?: Branch, checked?: Branch): boolean {
    if (checked && condition.isTrailed)
      return this.trailing(condition, checked, () => this.evaluate(condition, node, parent));
    if (!condition.reads.contextFree) return this.evaluate(condition, node, parent);
    return this.remember(condition, this.root(node, condition.viewpoint), () => this.evaluate(condition, node, parent));
  }

  private evaluate(condition: Condition<Must | When>, node: DataNode, parent: Branch | undefined): boolean {
    const { running, viewpoint, whenParent } = this;
    this.running = condition;
    this.viewpoint = condition.viewpoint;
    this.whenParent = parent;
    try {
      const { test, viewpoint: own } = condition;
      return own.mount ? evaluateInMount(this.host, own, test, node) : test(this.host, node);
    } finally {
      this.running = running;
      this.viewpoint = viewpoint;
      this.whenParent = whenParent;
    }
  }

  /** The first of `whens` that is false below `parent`. One that cannot be judged counts as `unknown`. */
  falseWhen(parent: Branch, whens: readonly Condition[], unknown: boolean, isCheck = false): Condition | undefined {
    for (const when of whens) {
      const node = when.source.context === 'self' ? new Leaf(parent, when.context, undefined, 0) : parent;
      if (!(this.cannotJudge(when) ? unknown : this.holds(when, node, parent, isCheck ? parent : undefined)))
        return when;
    }
    return undefined;
  }

  /** Whether a node that is not stored could be: its case is in use and its conditions hold. */
  admits(parent: Branch, shape: Shape): boolean {
    return caseInUse(parent, shape.inCase) && this.whensHold(parent, shape, false);
  }

  /** Whether state that was not given is expected below `parent`. Configuration alone is never asked for it. */
  expectsState(parent: Branch): boolean {
    return this.tree.content === 'all' || parent[SHAPE].state;
  }

  /** The default or the empty container that stands where nothing is stored. */
  implied(parent: Branch, shape: Shape): Slot {
    if (!shape.implied || !this.admits(parent, shape)) return undefined;
    return shape.nonPresence ? newBranch(shape, parent) : shape.defaultValue;
  }

  /** What an expression finds in a slot. */
  visible(parent: Branch, shape: Shape): Slot {
    const { viewpoint } = this;
    if (viewpoint.configOnly && !shape.node.config) return undefined;
    const providers = viewpoint.provided ? this.tree.providers : undefined;
    const held = providers?.provides(shape) ? providers.provide(parent, shape) : slotOf(parent, shape);
    if (held !== undefined && isPresent(shape, held)) {
      // An empty container is only there if its case is in use, like one that is not stored.
      if (shape.nonPresence && !caseInUse(parent, shape.inCase)) return undefined;
      return this.doubtsStored && !this.whensHold(parent, shape, true) ? undefined : held;
    }
    const expected = !shape.state || this.expectsState(parent) || providers?.surrounds(shape);
    return expected ? this.implied(parent, shape) : undefined;
  }

  visibleEntries(parent: Branch, list: Shape): Entries | undefined {
    const held = this.visible(parent, list);
    return holdsEntries(list, held) ? held : undefined;
  }

  entryByKey(parent: Branch, list: Shape, key: Key): Branch | undefined {
    const entry = this.visibleEntries(parent, list)?.get(key);
    this.trail?.lookedUp(entry ?? key);
    return entry;
  }

  /** Whether the `when` that is being evaluated is one of this shape's. */
  protected isOwnWhen(shape: Shape): boolean {
    const { when } = this.viewpoint;
    return when !== undefined && shape.whens.some(({ source }) => source === when);
  }

  /** How many nodes one slot has. */
  protected countIn(parent: Branch, shape: Shape): number {
    if (this.isOwnWhen(shape)) {
      const nodes: DataNode[] = [];
      this.instances(parent, shape, nodes);
      return nodes.length;
    }
    this.visits++;
    this.trail?.scanned(shape);
    const held = this.visible(parent, shape);
    if (holdsEntries(shape, held)) return held.size;
    if (holdsValues(shape, held)) return held.length;
    return Number(shape.isTerminal ? held !== undefined : isBranch(held));
  }

  /** Appends the nodes of one slot. */
  instances(parent: Branch, shape: Shape, out: DataNode[]): void {
    if (shape.kind === 'list') this.trail?.scanned(shape);
    if (this.isOwnWhen(shape)) {
      this.hidings++;
      if (compareNodes(parent, this.whenParent!) === 0) {
        if (this.viewpoint.when?.context === 'self') out.push(new Leaf(parent, shape, undefined, 0));
        return;
      }
    }
    const { length } = out;
    const held = this.visible(parent, shape);
    if (held === undefined) return;
    if (shape.kind === 'leaf' || shape.kind === 'any') out.push(new Leaf(parent, shape, held, 0));
    else if (holdsEntries(shape, held)) for (const entry of held.all()) out.push(entry);
    else if (holdsValues(shape, held)) {
      let index = 0;
      for (const value of held) out.push(new Leaf(parent, shape, value, index++));
    } else if (isBranch(held)) out.push(held);
    this.visits += out.length - length;
  }

  /** The root or, for a node in the mount of the viewpoint, its instance of the mount point. */
  root(node: DataNode, { mount } = this.viewpoint): Branch {
    let branch = isBranch(node) ? node : node.parent;
    while (branch[PARENT] !== undefined && branch[SHAPE] !== mount?.point) branch = branch[PARENT];
    return branch;
  }

  private whensHold(parent: Branch, shape: Shape, unknown: boolean): boolean {
    return shape.whens.length === 0 || this.verdicts.hold(parent, shape, unknown);
  }
}
