import { guardingStack } from '../../base/limits';
import { quote } from '../../base/wording';
import { applyDeviations } from '../draft/amend';
import { CompiledNode, dataNodesOf, NONE, type NodeTree, Stage } from '../draft/compiled-node';
import type { Route } from '../draft/routes';
import { findStep } from '../draft/targets';
import { isChoiceOrCase, isLeafLike } from '../kinds';
import type { Omissions } from '../omissions';
import type { Report } from '../report';
import type { TreeBuilder } from './build';
import type { DefaultChecker } from './defaults';
import type { LeafrefResolver } from './leafrefs';
import { TreeRules } from './rules';

/**
 * What a tree is for. A fragment is a grouping that data is made for, and an unused one is only checked. The place and
 * the `config` of either are not known.
 */
export type Purpose = 'datastore' | 'structure' | 'yang-data' | 'fragment' | 'unused';

/** What the trees of one compilation share. */
export interface TreeTools {
  readonly report: Report;
  readonly builder: TreeBuilder;
  readonly omissions: Omissions;
  leafrefsFor(tree: SchemaTree): LeafrefResolver;
  defaultsFor(tree: SchemaTree): DefaultChecker;
}

/** A tree of schema nodes, which takes each node through the stages of compiling when its children are asked for. */
export class SchemaTree implements NodeTree {
  readonly root = CompiledNode.root(this);
  readonly isFragment: boolean;
  readonly ignoresFeatures: boolean;
  readonly rules: TreeRules;
  private readonly leafrefs: LeafrefResolver;
  private readonly defaults: DefaultChecker;
  /** A node that failed after the schema was handed out is left half done, so each later use gets the same error. */
  private readonly failures = new Map<CompiledNode, unknown>();

  constructor(
    readonly purpose: Purpose,
    private readonly tools: TreeTools,
    isState = false,
  ) {
    this.root.config = !isState;
    this.isFragment = purpose === 'fragment' || purpose === 'unused';
    // RFC 8040 8: "if-feature" is ignored in a yang-data.
    this.ignoresFeatures = purpose === 'yang-data';
    this.rules = new TreeRules(
      tools.report,
      this.isFragment,
      purpose === 'structure' || purpose === 'yang-data',
      isState,
    );
    this.leafrefs = tools.leafrefsFor(this);
    this.defaults = tools.defaultsFor(this);
  }

  /** Sends augments and deviations on their way. The top nodes must have been added. */
  amend(routes: readonly Route[]): void {
    const { instances, isEager } = this.tools.builder;
    for (const { statement } of routes.filter(({ depth }) => depth === 0)) {
      this.tools.report.error(
        statement,
        'unknown-node',
        `The "${statement.keyword}" path ${quote(statement.argument)} names no node.`,
      );
    }
    this.root.routes = routes.filter(({ depth }) => depth > 0);
    const augmentAll = (node: CompiledNode): void => {
      this.advance(node, Stage.Augmented);
      for (const child of node.members) if (child.routes.length > 0) augmentAll(child);
    };
    if (isEager) augmentAll(this.root);
    instances?.unfold();
  }

  advance(node: CompiledNode, stage: Stage): void {
    const { isClosed, limits } = this.tools.report;
    if (!isClosed) {
      this.runStages(node, stage);
      return;
    }
    if (this.failures.has(node)) throw this.failures.get(node);
    try {
      guardingStack(limits, () => this.runStages(node, stage));
    } catch (error) {
      node.stage = Stage.Created;
      this.failures.set(node, error);
      throw error;
    }
  }

  private runStages(node: CompiledNode, stage: Stage): void {
    if (node.stage < Stage.Built) this.tools.builder.addOwnChildren(node);
    if (node.stage < Stage.Augmented && stage >= Stage.Augmented) this.augment(node);
    if (node.stage < Stage.Checked && stage >= Stage.Checked) this.check(node);
    if (node.stage < Stage.Settled && stage >= Stage.Settled) this.settle(node);
  }

  /** Applies the augments that end at a node, and then passes on the others, which may lead to what those brought. */
  private augment(node: CompiledNode): void {
    node.stage = Stage.Augmented;
    if (node.routes.length === 0) return;
    const augments = node.routes.filter(({ isAugment }) => isAugment);
    for (const route of augments) {
      if (route.depth === node.depth) this.tools.builder.augment(node, route, route.source.module);
    }
    for (const route of augments) if (route.depth > node.depth) this.passOn(route, node);
  }

  private passOn(route: Route, node: CompiledNode): void {
    const { report, omissions } = this.tools;
    const { module } = route.source;
    const next = findStep(
      route.steps[node.depth]!,
      route,
      node.depth > 0 ? node : undefined,
      node.members,
      module,
      report,
    );
    if (next) next.addRoute(route);
    const fault = next || !route.isAugment ? undefined : report.causes.get(route.statement);
    if (fault) omissions.addFault(node.depth > 0 ? node : undefined, module.name, undefined, fault);
  }

  private check(node: CompiledNode): void {
    node.stage = Stage.Checked;
    if (node.routes.length > 0) this.deviate(node);
    const { members } = node;
    for (let i = 0; i < members.length; i++) {
      const child = members[i]!;
      this.rules.checkPlace(child, node);
      if (child.hollow) this.prepareUnfolding(child);
      // Choices and cases leave no trace in data, so they are opened with their parent. A route that arrives at a leaf
      // has to be refused, although nobody will open the leaf.
      if (isChoiceOrCase(child) || (child.routes.length > 0 && child.isTerminal)) this.advance(child, Stage.Checked);
    }
    this.rules.checkContent(node);
  }

  private deviate(node: CompiledNode): void {
    const { report, omissions } = this.tools;
    for (const route of node.routes) if (!route.isAugment && route.depth > node.depth) this.passOn(route, node);
    for (const [child, deviation] of applyDeviations(node, report)) {
      omissions.addNode(child, dataNodesOf([child]), deviation);
    }
  }

  private prepareUnfolding(folded: CompiledNode): void {
    const { builder } = this.tools;
    const augments = builder.recursion.folded.get(folded);
    if (!augments) return;
    let unfolded: CompiledNode | undefined;
    folded.unfold = () => {
      unfolded ??= builder.unfold(folded, augments);
      return unfolded;
    };
  }

  private settle(node: CompiledNode): void {
    if (isLeafLike(node)) {
      this.settleLeaves([node]);
      return;
    }
    const { members } = node;
    const leaves: CompiledNode[] = [];
    for (let i = 0; i < members.length; i++) {
      const child = members[i]!;
      if (child.stage === Stage.Settled) continue;
      if (isChoiceOrCase(child)) this.settle(child);
      else if (isLeafLike(child)) leaves.push(child);
    }
    if (leaves.length > 0) this.settleLeaves(leaves);
    node.settle(this.tools.report.lenient ? this.withoutFaulty(node) : members);
  }

  private settleLeaves(leaves: readonly CompiledNode[]): void {
    const ordered = this.purpose === 'unused' ? leaves : this.leafrefs.resolve(leaves);
    for (let i = 0; i < ordered.length; i++) {
      const leaf = ordered[i]!;
      leaf.stage = Stage.Settled;
      this.defaults.settle(leaf, !this.isFragment);
      if (leaf.type!.base === 'instance-identifier') this.tools.builder.instances?.restrictIdentifier(leaf);
    }
  }

  private withoutFaulty(node: CompiledNode): readonly CompiledNode[] {
    const isSound = (leaf: CompiledNode): boolean => {
      this.advance(leaf, Stage.Settled);
      return !leaf.fault;
    };
    if (node.uniqueLeaves !== NONE) node.uniqueLeaves = node.uniqueLeaves.filter((leaves) => leaves.every(isSound));
    for (const child of node.members) {
      if (child.fault) this.tools.omissions.addNode(child, dataNodesOf([child]), child.fault);
    }
    return node.members.some(({ fault }) => fault) ? node.members.filter(({ fault }) => !fault) : node.members;
  }
}
