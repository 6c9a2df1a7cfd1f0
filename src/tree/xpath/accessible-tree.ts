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
import type { StoredTree } from '../storage/stored-tree';
import type { TreeHost } from './host';
import { WhenVerdicts } from './when-verdicts';

export const QUERY: Viewpoint = {
  module: undefined,
  otherModule: undefined,
  configOnly: false,
  provided: true,
  when: undefined,
};

interface Memo {
  time: number;
  readonly value: unknown;
}

/** The accessible tree of RFC 7950 6.4.1: stored data, with the defaults and containers that it implies. */
export abstract class AccessibleTree {
  protected viewpoint = QUERY;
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
  run<T>(viewpoint: Viewpoint, evaluate: (host: TreeHost, node: DataNode) => T, node: DataNode, parent?: Branch): T {
    const outer = this.viewpoint;
    const outerParent = this.whenParent;
    this.viewpoint = viewpoint;
    this.whenParent = parent;
    try {
      return evaluate(this.host, node);
    } finally {
      this.viewpoint = outer;
      this.whenParent = outerParent;
    }
  }

  doubtingStored(action: () => void): void {
    const { memos } = this;
    this.memos = new Map();
    this.doubtsStored = true;
    try {
      action();
    } finally {
      this.memos = memos;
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
    if (!memo || (memo.time !== clock && touchedSince(owner.reads, memo.time))) {
      byAnchor.set(anchor, (memo = { time: clock, value: compute() }));
    }
    memo.time = clock;
    return memo.value as T;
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

  holds(condition: Condition<Must | When>, node: DataNode, parent?: Branch): boolean {
    if (!condition.reads.contextFree) return this.run(condition.viewpoint, condition.test, node, parent);
    return this.remember(condition, this.root(node), () => this.run(condition.viewpoint, condition.test, node, parent));
  }

  /** The first of `whens` that is false below `parent`. One that cannot be judged counts as `unknown`. */
  falseWhen(parent: Branch, whens: readonly Condition[], unknown: boolean): Condition | undefined {
    for (const when of whens) {
      const node = when.source.context === 'self' ? new Leaf(parent, when.context, undefined, 0) : parent;
      if (!(this.cannotJudge(when) ? unknown : this.holds(when, node, parent))) return when;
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

  /** Appends the nodes of one slot. */
  instances(parent: Branch, shape: Shape, out: DataNode[]): void {
    const { when } = this.viewpoint;
    if (when && shape.whens.some(({ source }) => source === when) && compareNodes(parent, this.whenParent!) === 0) {
      if (when.context === 'self') out.push(new Leaf(parent, shape, undefined, 0));
      return;
    }
    const held = this.visible(parent, shape);
    if (held === undefined) return;
    if (shape.kind === 'leaf' || shape.kind === 'any') out.push(new Leaf(parent, shape, held, 0));
    else if (holdsEntries(shape, held)) for (const entry of held.all()) out.push(entry);
    else if (holdsValues(shape, held)) {
      let index = 0;
      for (const value of held) out.push(new Leaf(parent, shape, value, index++));
    } else if (isBranch(held)) out.push(held);
  }

  root(node: DataNode): Branch {
    let branch = isBranch(node) ? node : node.parent;
    while (branch[PARENT] !== undefined) branch = branch[PARENT];
    return branch;
  }

  private whensHold(parent: Branch, shape: Shape, unknown: boolean): boolean {
    return shape.whens.length === 0 || this.verdicts.hold(parent, shape, unknown);
  }
}
