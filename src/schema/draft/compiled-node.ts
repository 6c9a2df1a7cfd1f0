import type { YangError } from '../../base/error';
import { childOf, childrenOf, type Statement } from '../../syntax/statement';
import { errorInfoOf } from '../../types/bounds';
import { anyType } from '../../types/scalars';
import type { Type } from '../../types/type';
import { isChoiceOrCase } from '../kinds';
import { causeOf } from '../link/causes';
import type { Definition, Module, Source, Written } from '../link/module';
import { statusOf } from '../link/status';
import type { DefaultValue, LeafrefPath, Must, NodeKind, SchemaNode, When } from '../nodes';
import { mountPointOf } from './mount-points';
import type { Route } from './routes';

export const NONE: readonly never[] = Object.freeze([]);

/** Up to this many nodes are quicker to search than to index. */
export const FEW_SIBLINGS = 12;

/** The list with an item added: in place, unless it is the shared empty one. */
function plus<T>(list: readonly T[], item: T): readonly T[] {
  if (list === NONE) return [item];
  (list as T[]).push(item);
  return list;
}

/** How far the children of a node have been compiled. A leaf is settled when its own leafrefs and defaults are. */
export const Stage = {
  Created: 0,
  /** Its own statements have been expanded, with their groupings. */
  Built: 1,
  /** The top-level augments have added theirs. */
  Augmented: 2,
  /** Deviations have been applied, and the properties of the children are known. */
  Checked: 3,
  /** The leafrefs and defaults of the children are known. */
  Settled: 4,
} as const;

export type Stage = (typeof Stage)[keyof typeof Stage];

/** The tree that a node belongs to, which compiles its children on demand. */
export interface NodeTree {
  readonly ignoresFeatures: boolean;
  advance(node: CompiledNode, stage: Stage): void;
}

/** The groupings whose text a statement stands in, innermost first. */
export interface Within {
  readonly grouping: Definition;
  readonly outer: Within | undefined;
}

/** The tree of a node that stands alone, and has no children to compile. */
const NO_TREE: NodeTree = { ignoresFeatures: false, advance() {} };

/** A schema node while it is built and after. The fields beyond `SchemaNode` serve the compiler alone. */
export class CompiledNode implements SchemaNode {
  readonly name: string;
  readonly parent: CompiledNode | undefined;
  enabled = true;
  config = true;
  mandatory = false;
  lostCondition = false;
  presence = false;
  minElements = 0;
  maxElements = Number.POSITIVE_INFINITY;
  orderedByUser = false;
  musts: readonly Must[] = NONE;
  whens: readonly When[] = NONE;
  type: Type | undefined = undefined;
  references: readonly LeafrefPath[] = NONE;
  defaults: readonly DefaultValue[] = NONE;
  defaultCase: CompiledNode | undefined = undefined;
  units: string | undefined = undefined;
  amendments: readonly Statement[] = NONE;
  broughtBy: readonly Statement[] = NONE;
  unfold: (() => CompiledNode) | undefined = undefined;
  repeats = false;
  folded: SchemaNode | undefined = undefined;

  stage: Stage;
  /** The children as far as they have been compiled. */
  members: readonly CompiledNode[] = NONE;
  keyLeaves: readonly CompiledNode[] = NONE;
  uniqueLeaves: readonly (readonly CompiledNode[])[] = NONE;
  /** The augments and deviations whose paths lead to or through it. */
  routes: readonly Route[] = NONE;
  /** With lenient modules, the fault for which it is left out of its parent's `children`. */
  fault: YangError | undefined = undefined;
  inMessage = false;
  within: Within | undefined = undefined;
  /** The substatements in force, once a refine or a deviation has changed them. */
  amended: Written[] | undefined = undefined;
  statedConfig: Statement | undefined = undefined;
  statedDefaults: readonly Written[] = NONE;
  typedef: Definition | undefined = undefined;
  /** Whether an `if-feature` stands on the node or on what brought it. */
  gated = false;
  /** The `augment` that brought the node into another module's tree, if that forbids it to be mandatory. */
  foreignAugment: Written | undefined = undefined;
  /** Whether it is an instance of a complex type. */
  isInstance = false;
  /** The children that a deviation says are not supported. */
  withdrawn: readonly CompiledNode[] = NONE;
  /** Whether it was left without content, to end a recursion. */
  hollow = false;
  /** What `statusOfNode` found, or -1. */
  status = -1;
  readonly depth: number;
  private settled: readonly CompiledNode[] = NONE;

  /** @param above Its `parent`, or for a top node the root. */
  constructor(
    readonly kind: NodeKind,
    readonly statement: Statement,
    readonly source: Source,
    readonly module: Module,
    readonly above: CompiledNode | undefined,
    readonly tree: NodeTree = above?.tree ?? NO_TREE,
  ) {
    this.name = kind === 'input' || kind === 'output' ? kind : (statement.argument ?? '');
    this.depth = above ? above.depth + 1 : 0;
    this.stage = this.isTerminal || !above ? Stage.Built : Stage.Created;
    this.parent = this.depth > 1 ? above : undefined;
  }

  /** Makes the node above the top nodes. It belongs to no module, and has a `depth` of 0. */
  static root(tree?: NodeTree): CompiledNode {
    const statement = { keyword: 'container', argument: '', children: NONE, line: 1, column: 1 };
    return new CompiledNode('container', statement, undefined as never, undefined as never, undefined, tree);
  }

  get children(): readonly CompiledNode[] {
    if (this.stage < Stage.Settled) this.tree.advance(this, Stage.Settled);
    return this.settled;
  }

  get keys(): readonly CompiledNode[] {
    if (this.kind === 'list' && this.stage < Stage.Settled) this.tree.advance(this, Stage.Settled);
    return this.keyLeaves;
  }

  get uniques(): readonly (readonly CompiledNode[])[] {
    if (this.kind === 'list' && this.stage < Stage.Settled) this.tree.advance(this, Stage.Settled);
    return this.uniqueLeaves;
  }

  get isCompiled(): boolean {
    return this.stage === Stage.Settled || this.isTerminal;
  }

  /** The children that the paths in a `uses` see. */
  get built(): readonly CompiledNode[] {
    if (this.stage < Stage.Built) this.tree.advance(this, Stage.Built);
    return this.members;
  }

  /** The children that the path of a leafref sees. */
  get checked(): readonly CompiledNode[] {
    if (this.stage < Stage.Checked) this.tree.advance(this, Stage.Checked);
    return this.members;
  }

  get isTerminal(): boolean {
    const { kind } = this;
    return kind === 'leaf' || kind === 'leaf-list' || kind === 'anydata' || kind === 'anyxml';
  }

  settle(children: readonly CompiledNode[]): void {
    this.settled = children;
    this.stage = Stage.Settled;
  }

  /** A copy of a folded node, to be given its children. */
  unfoldedCopy(): CompiledNode {
    const copy = new CompiledNode(this.kind, this.statement, this.source, this.module, this.above);
    const asBuilt = { stage: Stage.Created, hollow: false, unfold: undefined, routes: NONE, foreignAugment: undefined };
    return Object.assign(copy, this, asBuilt, { folded: this });
  }

  add(child: CompiledNode): void {
    this.members = plus(this.members, child);
  }

  addRoute(route: Route): void {
    this.routes = plus(this.routes, route);
  }

  get mountPoint(): string | undefined {
    return mountPointOf(this);
  }

  /** The substatements in force, in a list that amendments may change. */
  amend(by: Statement): Written[] {
    this.amendments = plus(this.amendments, by);
    this.amended ??= this.statement.children.map((statement) => ({ statement, source: this.source }));
    return this.amended;
  }

  /** The substatements in force that have a keyword. */
  stated(keyword: string): Written[] {
    const { source } = this;
    const all = this.amended
      ? this.amended.filter((one) => one.statement.keyword === keyword)
      : childrenOf(this.statement, keyword).map((statement) => ({ statement, source }));
    return all.filter((one) => !one.source.refused.has(one.statement));
  }

  /** Reads the substatements in force into the fields, once no more amendments can come. */
  readProperties(): void {
    if (this.kind === 'leaf' || this.kind === 'leaf-list') this.type = anyType;
    if (this.amended) for (const { statement, source } of this.amended) this.readProperty(statement, source);
    else {
      const { children } = this.statement;
      for (let i = 0; i < children.length; i++) this.readProperty(children[i]!, this.source);
    }
    this.units ??= this.typedef?.units;
    if (this.type === anyType && this.source.module.causes.size + (this.amended?.length ?? 0) > 0) this.findTypeFault();
    if (this.lostCondition) this.mandatory = false;
  }

  private findTypeFault(): void {
    const { statement, source } = this;
    const [type] = this.stated('type');
    if (type) this.fault = causeOf(type);
    else this.fault = source.module.causes.get(childOf(statement, 'type') ?? statement);
  }

  private readProperty(statement: Statement, source: Source): void {
    if (source.refused.size > 0 && source.refused.has(statement)) return;
    switch (statement.keyword) {
      case 'type':
        this.type = source.types.get(statement) ?? anyType;
        this.typedef = source.targets.get(statement);
        break;
      case 'config':
        this.statedConfig = statement;
        break;
      case 'default':
        this.statedDefaults = plus(this.statedDefaults, { statement, source });
        break;
      case 'mandatory':
        this.mandatory = statement.argument === 'true';
        break;
      case 'presence':
        this.presence = true;
        break;
      case 'min-elements':
        this.minElements = Number(statement.argument);
        break;
      case 'max-elements':
        this.maxElements = statement.argument === 'unbounded' ? Number.POSITIVE_INFINITY : Number(statement.argument);
        break;
      case 'ordered-by':
        this.orderedByUser = statement.argument === 'user';
        break;
      case 'units':
        this.units = statement.argument;
        break;
      case 'must': {
        const xpath = source.xpaths.get(statement);
        if (xpath) this.musts = plus(this.musts, { xpath, statement, ...errorInfoOf(statement) });
      }
    }
  }
}

/** The status of a node in its place, under its ancestors and the statements that brought them. */
export function statusOfNode(node: CompiledNode): number {
  if (node.status < 0) {
    const { parent, broughtBy } = node;
    node.status = statusOf(node.statement, parent ? statusOfNode(parent) : 0);
    for (let i = 0; i < broughtBy.length; i++) node.status = statusOf(broughtBy[i]!, node.status);
  }
  return node.status;
}

/** The nodes, with each choice and case replaced by the data nodes in it. */
export function dataNodesOf(nodes: readonly CompiledNode[]): CompiledNode[] {
  return nodes.flatMap((node) => (isChoiceOrCase(node) ? dataNodesOf(node.members) : node));
}
