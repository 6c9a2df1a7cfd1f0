import { toRaise } from '../../base/limits';
import { quote } from '../../base/wording';
import type { Statement } from '../../syntax/statement';
import type { LeafrefType, Type } from '../../types/type';
import type { Expr, NameTest, Step } from '../../xpath/ast';
import { type CompiledNode, NONE, statusOfNode } from '../draft/compiled-node';
import { DataSteps, dataParent } from '../draft/data-tree';
import { describeNode, isLeafLike } from '../kinds';
import type { Module, Source } from '../link/module';
import { checkStatus } from '../link/status';
import { sizeOf } from '../link/typedefs';
import type { LeafrefPath } from '../nodes';
import { inDependencyOrder } from '../order';
import type { Report } from '../report';

export function leafrefsIn(type: Type): LeafrefType[] {
  return type.base === 'leafref' ? [type] : type.base === 'union' ? type.members.flatMap(leafrefsIn) : [];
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
  private readonly sources = new Map<Statement, Source>();
  /** The leafrefs that lead from a structure into a datastore, whose instances a document cannot show. */
  private readonly leaving = new Map<CompiledNode, Type[]>();
  private isFragment = false;

  /** @param outside For a structure: gives a datastore's tree in which the given modules are implemented. */
  constructor(
    private readonly root: CompiledNode,
    loaded: readonly Module[],
    private readonly report: Report,
    private readonly outside?: (modules: readonly Module[]) => CompiledNode,
  ) {
    for (const source of loaded.flatMap((module) => module.sources)) {
      for (const statement of source.xpaths.keys()) this.sources.set(statement, source);
    }
  }

  /** The modules that the paths in a type lead through. */
  modulesNamedBy(type: Type): (Module | undefined)[] {
    const modules: (Module | undefined)[] = [];
    for (const { path } of leafrefsIn(type)) {
      if (!path.argument?.includes(':')) continue;
      for (const word of path.argument.match(/[\w.-]+:?/g) ?? []) {
        if (word.endsWith(':')) modules.push(this.sources.get(path)?.moduleOf(word.slice(0, -1)));
      }
    }
    return modules;
  }

  resolve(leaves: readonly CompiledNode[], isFragment: boolean): void {
    this.isFragment = isFragment;
    const referring: CompiledNode[] = [];
    for (let i = 0; i < leaves.length; i++) {
      const leaf = leaves[i]!;
      if (leaf.type!.base !== 'leafref' && leaf.type!.base !== 'union') continue;
      this.addReferences(leaf, leaf.type!);
      if (leaf.references.length > 0) referring.push(leaf);
    }
    const reportCycle = (leaf: CompiledNode, target: CompiledNode): void => {
      const message = `The leafref of the ${describeNode(leaf)} leads back to itself, through ${quote(target.name)}.`;
      this.report.error(leaf.statement, 'circular-leafref', message);
    };
    // A leaf of a datastore that a structure points into has been bound already.
    const unbound = new Set(referring);
    const unboundTargetsOf = ({ references }: CompiledNode): readonly CompiledNode[] => {
      let targets: readonly CompiledNode[] = NONE;
      for (let i = 0; i < references.length; i++) {
        const target = references[i]!.target as CompiledNode;
        if (unbound.has(target)) targets = [...targets, target];
      }
      return targets;
    };
    const ordered = inDependencyOrder(referring, unboundTargetsOf, reportCycle);
    for (let i = 0; i < ordered.length; i++) this.bindTargets(ordered[i]!);
  }

  private addReferences(leaf: CompiledNode, type: Type): void {
    if (type.base === 'union') for (let i = 0; i < type.members.length; i++) this.addReferences(leaf, type.members[i]!);
    const reference = type.base === 'leafref' && this.referenceOf(leaf, type);
    if (reference) leaf.references = leaf.references.concat(reference);
  }

  private bindTargets(leaf: CompiledNode): void {
    const bound = leaf.references.slice();
    let next = 0;
    const copy = (type: Type): Type => {
      if (type.base === 'union')
        return leafrefsIn(type).length > 0 ? { ...type, members: type.members.map(copy) } : type;
      const reference = bound[next];
      if (reference?.type !== type) return type;
      const own = { ...reference.type, target: reference.target?.type };
      if (this.leaving.get(leaf)?.includes(type)) own.requireInstance = false;
      bound[next++] = { type: own, target: reference.target, path: reference.path };
      return own;
    };
    const type = copy(leaf.type!);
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
    const source = this.sources.get(at);
    if (!source) return undefined;
    const path = source.xpaths.get(at)!;
    const leaves = this.outside && this.startsOutside(path.expr, leaf);
    if (leaves) this.leaving.set(leaf, [...(this.leaving.get(leaf) ?? []), type]);
    const root = leaves
      ? this.outside([leaf.module, ...this.modulesNamedBy(type).flatMap((module) => module ?? [])])
      : this.root;
    const walk: Walk = { leaf, at, source, corrections: undefined, root };
    let target = this.follow(path.expr, walk);
    if (target && !isLeafLike(target))
      target = this.fail(walk, `leads to the ${describeNode(target)}. Expected a leaf or a leaf-list`);
    if (target && !leaves) this.checkTarget(walk, type, target);
    return { type, target, path: walk.corrections ? { ...path, expr: corrected(path.expr, walk) } : path };
  }

  private startsOutside(expr: Expr, leaf: CompiledNode): boolean {
    const test = expr.kind === 'path' && expr.from === 'root' ? expr.steps[0]?.test : undefined;
    if (test?.kind !== 'name') return false;
    const named = this.tree.childrenNamed(this.root, test.local, leaf);
    return !named.some(({ module }) => test.module === undefined || test.module === module.name);
  }

  private checkTarget(walk: Walk, type: LeafrefType, target: CompiledNode): void {
    const { leaf, at, source } = walk;
    if (leaf.config && type.requireInstance && !target.config) {
      this.fail(walk, 'leads from configuration to state data, which needs "require-instance false"');
    }
    if (leaf.enabled && !target.enabled)
      this.fail(walk, 'leads to a node whose feature is off, while the leaf itself is on');
    if (target.source.module === source.module && leaf.source.module === source.module) {
      const status = statusOfNode(target);
      if (status > 0) checkStatus(at, statusOfNode(leaf), target.statement, this.report, status);
    }
  }

  /** In the default dialect the module still loads, and the leaf can refer to nothing. */
  private fail({ leaf, at }: Walk, problem: string): undefined {
    this.report.warning(
      at,
      'invalid-leafref',
      `The path ${quote(at.argument)} of the ${describeNode(leaf)} ${problem}.`,
    );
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
        return isOutside ? undefined : this.fail(walk, `finds no ${quote(test.local)} in the ${describeNode(node)}`);
      }
      node = child.preview?.() ?? child;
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
    if (!home && (named.length > 1 || this.report.strict)) return undefined;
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
      if (!key || !list.keys.includes(key))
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
