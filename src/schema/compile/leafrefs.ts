import type { YangError } from '../../base/error';
import { toRaise } from '../../base/limits';
import { quote } from '../../base/wording';
import type { Statement } from '../../syntax/statement';
import { anyType } from '../../types/scalars';
import type { LeafrefType, Type } from '../../types/type';
import type { Expr, NameTest, Step } from '../../xpath/ast';
import { type CompiledNode, dataNodesOf, NONE, Stage, statusOfNode } from '../draft/compiled-node';
import { DataSteps, dataParent } from '../draft/data-tree';
import { describeNode, isLeafLike } from '../kinds';
import type { Module, Source } from '../link/module';
import { checkStatus } from '../link/status';
import { sizeOf } from '../link/typedefs';
import type { LeafrefPath } from '../nodes';
import { inDependencyOrder } from '../order';
import type { Report } from '../report';
import { modulesNamedIn } from './reach';

export function leafrefsIn(type: Type): LeafrefType[] {
  return type.base === 'leafref' ? [type] : type.base === 'union' ? type.members.flatMap(leafrefsIn) : [];
}

function hasLeafref(type: Type): boolean {
  return type.base === 'leafref' || (type.base === 'union' && type.members.some(hasLeafref));
}

function mayRefer({ type }: CompiledNode): boolean {
  return hasLeafref(type!);
}

function isCall(expr: Expr | string, name: string): expr is Expr & { kind: 'call' } {
  return typeof expr === 'object' && expr.kind === 'call' && expr.name === name;
}

/** One leaf following one `path` statement. */
interface Walk {
  readonly leaf: CompiledNode;
  readonly at: Statement;
  readonly source: Source;
  /** The steps that found their node in another module than XPath would look in, with that module's name. */
  corrections: Map<Step, string> | undefined;
  /** The tree that an absolute path starts in. */
  readonly root: CompiledNode;
}

/** Finds what each leafref points at (RFC 7950 9.9), and gives each such leaf its own copy of its type. */
export class LeafrefResolver {
  private readonly tree = new DataSteps();
  private readonly sources = new Map<Statement, Source | undefined>();
  /**
   * The leafrefs whose instances a document cannot show: those that lead from a structure into a datastore and, with
   * lenient modules, those that lead from configuration to state.
   */
  private readonly unchecked = new Map<CompiledNode, Type[]>();
  /** The first fault in the leafrefs of each leaf that has one. */
  private readonly faults = new Map<CompiledNode, YangError>();

  /** @param outside For a structure: gives a datastore's tree in which the given modules are implemented. */
  constructor(
    private readonly root: CompiledNode,
    private readonly loaded: readonly Module[],
    private readonly report: Report,
    private readonly isFragment: boolean,
    private readonly outside?: (modules: readonly Module[]) => CompiledNode,
  ) {}

  /** Gives the leaves, with those in this tree that they lead to and that were not settled, with their types bound. */
  resolve(leaves: readonly CompiledNode[]): readonly CompiledNode[] {
    const referring = leaves.filter(mayRefer);
    if (referring.length === 0) return leaves;
    const reportCycle = (leaf: CompiledNode, target: CompiledNode): void => {
      const message = `The leafref of the ${describeNode(leaf)} leads back to itself, through ${quote(target.name)}.`;
      this.faults.set(leaf, this.report.error(leaf.statement, 'circular-leafref', message));
    };
    const ordered = inDependencyOrder(referring, (leaf) => this.unsettledTargetsOf(leaf), reportCycle);
    for (let i = 0; i < ordered.length; i++) {
      const leaf = ordered[i]!;
      if (leaf.references.length > 0) this.bindTargets(leaf);
      leaf.stage = Stage.Settled;
    }
    return ordered.concat(leaves.filter((leaf) => leaf.stage !== Stage.Settled));
  }

  private unsettledTargetsOf(leaf: CompiledNode): readonly CompiledNode[] {
    if (!mayRefer(leaf)) return NONE;
    this.addReferences(leaf, leaf.type!);
    let targets: readonly CompiledNode[] = NONE;
    for (let i = 0; i < leaf.references.length; i++) {
      const target = leaf.references[i]!.target as CompiledNode | undefined;
      if (!target || target.stage === Stage.Settled) continue;
      if (target.tree === leaf.tree) targets = [...targets, target];
      else target.tree.advance(target, Stage.Settled);
    }
    return targets;
  }

  /** The text that holds a `path` statement. It is nearly always that of the leaf or of its typedef. */
  private sourceOf(path: Statement, { source, typedef }: CompiledNode): Source | undefined {
    if (source.xpaths.has(path)) return source;
    if (typedef?.source.xpaths.has(path)) return typedef.source;
    if (!this.sources.has(path)) {
      const sources = this.loaded.flatMap((module) => module.sources);
      this.sources.set(
        path,
        sources.find(({ xpaths }) => xpaths.has(path)),
      );
    }
    return this.sources.get(path);
  }

  private addReferences(leaf: CompiledNode, type: Type): void {
    if (type.base === 'union') for (let i = 0; i < type.members.length; i++) this.addReferences(leaf, type.members[i]!);
    const reference = type.base === 'leafref' && this.referenceOf(leaf, type);
    if (reference) leaf.references = leaf.references.concat(reference);
  }

  private bindTargets(leaf: CompiledNode): void {
    const { lenient } = this.report;
    const { references } = leaf;
    const bound: LeafrefPath[] = [];
    let next = 0;
    const copy = (type: Type): Type | undefined => {
      if (type.base === 'union') {
        if (!hasLeafref(type)) return type;
        const members = type.members.flatMap((member) => copy(member) ?? []);
        if (members.length === type.members.length) return { ...type, members };
        return members.length > 0 ? { ...type, members, leftOut: this.faults.get(leaf) } : undefined;
      }
      const reference = references[next];
      if (reference?.type !== type) return type;
      next++;
      const target = reference.target as CompiledNode | undefined;
      if (target?.fault) this.faults.set(leaf, target.fault);
      if (lenient && this.faults.has(leaf) && (target?.stage !== Stage.Settled || target.fault)) return undefined;
      const own = { ...reference.type, target: target?.type };
      if (this.unchecked.get(leaf)?.includes(type)) own.requireInstance = false;
      bound.push({ type: own, target, path: reference.path });
      return own;
    };
    const copied = copy(leaf.type!);
    // An entry cannot do without its key, so one whose leafref is at fault takes any value.
    if (!copied && !leaf.above!.keyLeaves.includes(leaf)) leaf.fault = this.faults.get(leaf);
    const type = copied ?? anyType;
    leaf.references = bound;
    if (sizeOf(type) <= this.report.limits.derivationDepth) leaf.type = type;
    else
      this.report.error(
        leaf.statement,
        'too-deep',
        `A leafref may lead through at most ${this.report.limits.derivationDepth} types. ${toRaise('derivationDepth')}`,
      );
  }

  private referenceOf(leaf: CompiledNode, type: LeafrefType): LeafrefPath | undefined {
    const at = type.path;
    const source = this.sourceOf(at, leaf);
    if (!source) return undefined;
    const path = source.xpaths.get(at)!;
    const leaves = this.outside && this.startsOutside(path.expr, leaf);
    if (leaves) this.leaveUnchecked(leaf, type);
    const root = leaves ? this.outside([leaf.module, ...modulesNamedIn(at, source)]) : this.root;
    const walk: Walk = { leaf, at, source, corrections: undefined, root };
    let target = this.follow(path.expr, walk);
    if (target && !isLeafLike(target))
      target = this.fail(walk, `leads to the ${describeNode(target)}. Expected a leaf or a leaf-list`);
    if (target && !leaves) this.checkTarget(walk, type, target);
    return { type, target, path: walk.corrections ? { ...path, expr: corrected(path.expr, walk) } : path };
  }

  private leaveUnchecked(leaf: CompiledNode, type: Type): void {
    this.unchecked.set(leaf, [...(this.unchecked.get(leaf) ?? []), type]);
  }

  private startsOutside(expr: Expr, leaf: CompiledNode): boolean {
    const test = expr.kind === 'path' && expr.from === 'root' ? expr.steps[0]?.test : undefined;
    if (test?.kind !== 'name') return false;
    const named = this.tree.childrenNamed(this.root, test.local, leaf);
    return !named.some(({ module }) => test.module === undefined || test.module === module.name);
  }

  private checkTarget(walk: Walk, type: LeafrefType, target: CompiledNode): void {
    const { leaf, at, source } = walk;
    // Whether a grouping's leaf is configuration is known only where the grouping is used.
    if (leaf.config && !this.isFragment && type.requireInstance && !target.config) {
      this.fail(walk, 'leads from configuration to state data, which needs "require-instance false"');
      if (this.report.lenient) this.leaveUnchecked(leaf, type);
    }
    if (leaf.enabled && !target.enabled)
      this.fail(walk, 'leads to a node whose feature is off, while the leaf itself is on');
    if (target.source.module === source.module && leaf.source.module === source.module) {
      const status = statusOfNode(target);
      if (status > 0) checkStatus(at, statusOfNode(leaf), target.statement, this.report, status);
    }
  }

  /** In the default dialect the module still loads, and the leaf can refer to nothing. Lenient modules lose the leaf. */
  private fail({ leaf, at }: Walk, problem: string): undefined {
    const message = `The path ${quote(at.argument)} of the ${describeNode(leaf)} ${problem}.`;
    const fault = this.report.warning(at, 'invalid-leafref', message);
    if (!this.faults.has(leaf)) this.faults.set(leaf, fault);
    return undefined;
  }

  private follow(expr: Expr, walk: Walk): CompiledNode | undefined {
    if (expr.kind !== 'path' || (typeof expr.from === 'object' && !isCall(expr.from, 'current'))) return undefined;
    const { leaf } = walk;
    const mayLeave = this.isFragment || !leaf.module.name;
    let node = expr.from === 'root' ? walk.root : leaf;
    for (let i = 0; i < expr.steps.length; i++) {
      const step = expr.steps[i]!;
      const { axis, test } = step;
      if (axis === 'self') continue;
      if (axis === 'parent') {
        const parent = dataParent(node);
        if (!parent) return mayLeave ? undefined : this.fail(walk, 'goes above the top level');
        node = parent;
        continue;
      }
      if (axis !== 'child' || test.kind !== 'name') return undefined;
      const child = this.childOf(node, step, walk);
      if (!child) {
        const isOutside = node.hollow || (mayLeave && node === this.root);
        const isDeviated = dataNodesOf(node.withdrawn).some(({ name }) => name === test.local);
        const problem = `finds no ${quote(test.local)} in the ${describeNode(node)}`;
        return isOutside
          ? undefined
          : this.fail(walk, isDeviated ? `${problem}, as a deviation takes it away` : problem);
      }
      node = child.unfold?.() ?? child;
      if (step.predicates.length > 0) this.checkPredicates(node, step.predicates, walk);
    }
    return node;
  }

  private childOf(parent: CompiledNode, step: Step | undefined, walk: Walk): CompiledNode | undefined {
    if (step?.test.kind !== 'name') return undefined;
    const { module = walk.leaf.module.name, local } = step.test;
    return this.tree.childIn(parent, module, local, walk.leaf) ?? this.foreignChildOf(parent, step, step.test, walk);
  }

  /** A child with the right name in another module than XPath would look in. */
  private foreignChildOf(
    parent: CompiledNode,
    step: Step,
    { module, local }: NameTest,
    walk: Walk,
  ): CompiledNode | undefined {
    const { leaf, source } = walk;
    const named = this.tree.childrenNamed(parent, local, leaf);
    if (named.length === 0) return undefined;
    // RFC 6020 leaves open which module a bare name in a typedef's path is in. YANG 1.0 modules mean the typedef's.
    const home =
      module === undefined && source.version === '1' && named.find((child) => child.module === source.module);
    if (!home && (named.length > 1 || this.report.refusesSlips)) return undefined;
    const found = home || named[0]!;
    if (!home) this.fail(walk, `finds ${quote(local)} only in module ${quote(found.module.name)}`);
    walk.corrections ??= new Map();
    walk.corrections.set(step, found.module.name);
    return found;
  }

  /** RFC 7950 9.9.2: each predicate compares a different key of the list with a leaf. */
  private checkPredicates(list: CompiledNode, predicates: readonly Expr[], walk: Walk): void {
    const seen = new Set<CompiledNode>();
    for (const predicate of predicates) {
      if (predicate.kind !== 'binary' || predicate.left.kind !== 'path') continue;
      const key = this.childOf(list, predicate.left.steps[0], walk);
      if (!key || !list.keyLeaves.includes(key))
        this.fail(walk, `has a predicate that names no key of the ${describeNode(list)}`);
      else if (seen.has(key)) this.fail(walk, `has two predicates on the key ${quote(key.name)}`);
      else seen.add(key);
      const other = this.follow(predicate.right, walk);
      if (other && !isLeafLike(other))
        this.fail(walk, `compares a key with the ${describeNode(other)}. Expected a leaf`);
    }
  }
}

/** A path in which each corrected step names its module. */
function corrected(expr: Expr, walk: Walk): Expr {
  if (expr.kind === 'binary') return { ...expr, left: corrected(expr.left, walk), right: corrected(expr.right, walk) };
  if (expr.kind !== 'path') return expr;
  const steps = expr.steps.map((step) => {
    const module = walk.corrections?.get(step);
    const test = module === undefined ? step.test : { ...step.test, module };
    return { axis: step.axis, test, predicates: step.predicates.map((predicate) => corrected(predicate, walk)) };
  });
  return { ...expr, steps };
}
