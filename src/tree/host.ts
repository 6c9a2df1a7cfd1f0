import { withLimits } from '../base/limits';
import { type Prefixes, splitName } from '../base/names';
import type { Must, When } from '../schema/nodes';
import { Refusal, textOf, type Value } from '../types/codec';
import { patternMatcher } from '../types/pattern';
import type { Type } from '../types/type';
import type { NameTest } from '../xpath/ast';
import type { XPathHost } from '../xpath/host';
import {
  type Branch,
  type DataNode,
  isBranch,
  isPresent,
  Leaf,
  newBranch,
  PARENT,
  SHAPE,
  type Slot,
  slotOf,
} from './branch';
import { caseInUse } from './choice';
import type { Condition, Viewpoint } from './condition';
import type { Entries } from './entries';
import { readJoinedKeys, readKey } from './instance-identifier';
import { keyFrom, keyValues } from './keys';
import { linksOf } from './link';
import { compareNodes, parentOf, shapeOf, TextNode } from './order';
import { type Reads, touchedSince } from './reads';
import type { Shape } from './shape';
import type { DataTree } from './tree';
import { WhenVerdicts } from './when-verdicts';

export const QUERY: Viewpoint = {
  module: undefined,
  otherModule: undefined,
  configOnly: false,
  provided: true,
  when: undefined,
};

const REMEMBERED_PATTERNS = 64;

interface Memo {
  time: number;
  readonly value: unknown;
}

/** The accessible tree of RFC 7950 6.4.1: stored data, with the defaults and containers that it implies. */
export class TreeHost implements XPathHost<DataNode> {
  private viewpoint = QUERY;
  /** The node whose children the `when` of `viewpoint` is about. */
  private whenParent: Branch | undefined = undefined;
  /** Set while nodes whose `when` turned false are still stored, and must not sway other conditions. */
  private doubtsStored = false;
  private readonly verdicts = new WhenVerdicts((parent, { whens }, unknown) => !this.falseWhen(parent, whens, unknown));
  private memos = new Map<object, WeakMap<Branch, Memo>>();
  private readonly patterns = new Map<string, (text: string) => boolean>();

  constructor(private readonly tree: DataTree) {}

  /** Runs a compiled expression as seen from `viewpoint`. */
  run<T>(viewpoint: Viewpoint, evaluate: (host: TreeHost, node: DataNode) => T, node: DataNode, parent?: Branch): T {
    const outer = this.viewpoint;
    const outerParent = this.whenParent;
    this.viewpoint = viewpoint;
    this.whenParent = parent;
    try {
      return evaluate(this, node);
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
    return this.tree.shapes.excerpt || this.tree.holdsMessage;
  }

  /** Whether a constraint reads data that this tree does not have, and so cannot be judged. */
  cannotJudge(constraint: { readonly reads: Reads; readonly context: Shape }): boolean {
    if (this.tree.shapes.excerpt) return constraint.reads.leavesTop;
    if (!this.tree.holdsMessage) return false;
    const route = constraint.context.lineage();
    // Of a list on the way down, the document has only one entry.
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
    return caseInUse(parent, shape.option) && this.whensHold(parent, shape, false);
  }

  /** Whether state that was not given is expected below `parent`. Configuration alone is never asked for it. */
  expectsState(parent: Branch): boolean {
    return this.tree.content === 'all' || parent[SHAPE].state;
  }

  /** The default or the empty container that stands where nothing is stored. */
  implied(parent: Branch, shape: Shape): Slot {
    if (!shape.implied || !this.admits(parent, shape)) return undefined;
    return shape.transparent ? newBranch(shape, parent) : shape.defaultValue;
  }

  /** What an expression finds in a slot. */
  visible(parent: Branch, shape: Shape): Slot {
    const { viewpoint } = this;
    if (viewpoint.configOnly && !shape.node.config) return undefined;
    const providers = viewpoint.provided ? this.tree.providers : undefined;
    const held = providers?.provides(shape) ? providers.provide(parent, shape) : slotOf(parent, shape);
    if (held !== undefined && isPresent(shape, held)) {
      // An empty container is only there if its case is in use, like one that is not stored.
      if (shape.transparent && !caseInUse(parent, shape.option)) return undefined;
      return this.doubtsStored && !this.whensHold(parent, shape, true) ? undefined : held;
    }
    const expected = !shape.state || this.expectsState(parent) || providers?.surrounds(shape);
    return expected ? this.implied(parent, shape) : undefined;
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
    else if (shape.kind === 'list') for (const entry of (held as Entries).all()) out.push(entry);
    else if (shape.kind === 'leaf-list') {
      let index = 0;
      for (const value of held as Value[]) out.push(new Leaf(parent, shape, value, index++));
    } else if (isBranch(held)) out.push(held);
  }

  private whensHold(parent: Branch, shape: Shape, unknown: boolean): boolean {
    return shape.whens.length === 0 || this.verdicts.hold(parent, shape, unknown);
  }

  kind(node: DataNode): 'root' | 'element' | 'text' {
    if (isBranch(node)) return node[PARENT] === undefined ? 'root' : 'element';
    return node instanceof TextNode ? 'text' : 'element';
  }

  root(node: DataNode): Branch {
    let branch = isBranch(node) ? node : node.parent;
    while (branch[PARENT] !== undefined) branch = branch[PARENT];
    return branch;
  }

  parent(node: DataNode): DataNode | undefined {
    return parentOf(node);
  }

  children(node: DataNode, out: DataNode[]): void {
    if (isBranch(node)) {
      const { children, operations } = node[SHAPE].layout;
      for (const shape of children) this.instances(node, shape, out);
      for (const shape of operations) this.instances(node, shape, out);
    } else if (this.kind(node) === 'element' && this.stringValue(node) !== '') {
      out.push(new TextNode(node.parent, node.shape, node.value, node.index));
    }
  }

  childrenNamed(node: DataNode, test: NameTest, out: DataNode[]): void {
    const shape = this.childShape(node, test);
    if (shape) this.instances(node as Branch, shape, out);
  }

  private childShape(node: DataNode, { local, module }: NameTest): Shape | undefined {
    return isBranch(node) ? node[SHAPE].layout.seenFrom(this.viewpoint, local, module) : undefined;
  }

  /** The keys that `tests` name below a list, in the list's order, if they name each once. */
  private keyOrder(list: Shape | undefined, tests: readonly NameTest[]): number[] | undefined {
    if (list?.kind !== 'list' || list.layout.keys.length !== tests.length) return undefined;
    const { layout } = list;
    const named = tests.map(({ local, module }) => layout.seenFrom(this.viewpoint, local, module));
    const order = layout.keys.map((key) => named.indexOf(key));
    return order.includes(-1) ? undefined : order;
  }

  entryByKeys(
    node: DataNode,
    test: NameTest,
    keys: readonly NameTest[],
    texts: readonly string[],
    prefixes: Prefixes,
    out: DataNode[],
  ): boolean {
    const list = this.childShape(node, test);
    const order = this.keyOrder(list, keys);
    if (!list || !order || list.whens.some(({ source }) => source === this.viewpoint.when)) return false;
    const modules: Prefixes = (prefix) => prefixes(prefix) ?? list.shapes.moduleNamed(prefix);
    const values = list.layout.keys.map((key, index) => {
      const text = texts[order[index]!]!;
      const value = readKey(key, text, modules);
      if (!(value instanceof Refusal) && this.equalsText(new Leaf(node as Branch, key, value, 0), text, prefixes)) {
        return value;
      }
      return this.identityNamed(text, prefixes, key) ?? text;
    });
    const entry = (this.visible(node as Branch, list) as Entries | undefined)?.get(keyFrom(list, values));
    if (entry) out.push(entry);
    return true;
  }

  isIntegerKey(node: DataNode, test: NameTest, { local, module }: NameTest): boolean {
    const key = this.childShape(node, test)?.layout.seenFrom(this.viewpoint, local, module);
    let type = key?.isKey ? key.node.type : undefined;
    while (type?.base === 'leafref') type = type.target;
    return type !== undefined && /^u?int(8|16|32)$/.test(type.base);
  }

  matches(node: DataNode, { local, module }: NameTest): boolean {
    const shape = shapeOf(node);
    if (local === '*') return module === undefined || module === shape.module;
    if (local !== shape.name) return false;
    const wanted = module ?? this.viewpoint.module;
    if (wanted === undefined || wanted === shape.module) return true;
    return shape.parent?.layout.seenFrom(this.viewpoint, local, module) === shape;
  }

  order(a: DataNode, b: DataNode): number {
    return compareNodes(a, b);
  }

  stringValue(node: DataNode): string {
    if (!isBranch(node)) return node.value === undefined || node.shape.kind === 'any' ? '' : textOf(node.value);
    const children: DataNode[] = [];
    this.children(node, children);
    return children.map((child) => this.stringValue(child)).join('');
  }

  private typeOf(node: DataNode): Type | undefined {
    if (isBranch(node) || node.value === undefined || node.shape.kind === 'any') return undefined;
    return node.shape.codec.typeOf(node.value);
  }

  /** The id of the identity that an expression names. In a query, a bare name is looked for near `leaf` first. */
  private identityNamed(text: string, prefixes: Prefixes, leaf: Shape): string | undefined {
    const { identities } = this.tree.shapes.schema;
    const [prefix, name] = splitName(text);
    const module = prefixes(prefix);
    if (module !== undefined) return module === '' && !identities.has(`:${name}`) ? name : `${module}:${name}`;
    if (prefix !== '' || this.viewpoint !== QUERY) return identities.has(text) ? text : undefined;
    const own = identities.get(`${leaf.module}:${name}`);
    return (own ?? [...identities.values()].find((identity) => identity.name === name))?.id;
  }

  equalsText(node: DataNode, text: string, prefixes: Prefixes): boolean {
    const value = this.stringValue(node);
    if (value === text) return true;
    if (this.typeOf(node)?.base !== 'identityref') return false;
    return value.endsWith(splitName(text)[1]) && value === this.identityNamed(text, prefixes, shapeOf(node));
  }

  localName(node: DataNode): string {
    return shapeOf(node).name;
  }

  moduleName(node: DataNode): string {
    return shapeOf(node).module;
  }

  namespaceUri(node: DataNode): string {
    return shapeOf(node).node?.module.namespace ?? '';
  }

  hasKey(node: DataNode, key: string): boolean | undefined {
    if (!isBranch(node) || node[SHAPE].layout.keys.length === 0) return undefined;
    const joined = keyValues(node).map(textOf).join();
    return joined === key || joined === readJoinedKeys(node[SHAPE], key)?.map(textOf).join();
  }

  deref(node: DataNode): readonly DataNode[] {
    if (isBranch(node) || node.value === undefined || node.shape.kind === 'any') return [];
    for (const link of linksOf(node.shape)) {
      const targets = link.targets(this, node);
      if (targets.length > 0) return targets;
    }
    return [];
  }

  derivedFrom(node: DataNode, identity: string, prefixes: Prefixes, orSelf: boolean): boolean {
    if (this.typeOf(node)?.base !== 'identityref') return false;
    const id = (node as Leaf).value as string;
    const base = this.identityNamed(identity, prefixes, shapeOf(node));
    if (base === undefined) return false;
    return (orSelf && id === base) || (this.tree.shapes.schema.identities.get(id)?.ancestors.has(base) ?? false);
  }

  enumValue(node: DataNode): number {
    const type = this.typeOf(node);
    if (type?.base !== 'enumeration') return Number.NaN;
    return type.members.find(({ name }) => name === (node as Leaf).value)?.value ?? Number.NaN;
  }

  bitIsSet(node: DataNode, bit: string): boolean {
    return this.typeOf(node)?.base === 'bits' && bit !== '' && this.stringValue(node).split(' ').includes(bit);
  }

  matchesPattern(text: string, pattern: string, spend?: (steps: number) => void): boolean {
    const matcher =
      this.patterns.get(pattern) ?? withLimits(this.tree.shapes.schema.limits, () => patternMatcher(pattern, false));
    if (this.patterns.size === REMEMBERED_PATTERNS) this.patterns.clear();
    this.patterns.set(pattern, matcher);
    return matcher(text, spend);
  }
}
