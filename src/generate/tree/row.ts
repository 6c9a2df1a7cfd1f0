import { modulesTargetedBy } from '../../schema/draft/targets';
import type { Module } from '../../schema/link/module';
import type { ModuleInfo, Mount, SchemaNode } from '../../schema/nodes';
import type { Expr, Step } from '../../xpath/ast';
import { isChoiceOrCase, isData, membersOf } from '../shared/members';
import type { MountedNodes } from '../shared/mounted-nodes';

/** How the nodes of one schema come to be below a mount point. */
interface Graft {
  readonly point: Row;
  /** RFC 8340 2.6: `/` if they are mounted, and `@` if a parent reference reaches them. */
  readonly mark: '/' | '@';
}

/** A node at one place in a diagram. A mounted node has a row below each of its mount points. */
export class Row {
  private ownRows: readonly Row[] | undefined = undefined;
  private allRows: readonly Row[] | undefined = undefined;

  constructor(
    private readonly nodes: MountedNodes,
    readonly node: SchemaNode,
    readonly parent?: Row,
    readonly graft?: Graft,
  ) {}

  /** From its parent up. */
  get ancestors(): Row[] {
    return this.parent ? [this.parent, ...this.parent.ancestors] : [];
  }

  /** Whether it is a top node of a schema below a mount point, or a choice or case around such nodes. */
  get isGrafted(): boolean {
    const { graft, parent } = this;
    return graft !== undefined && (parent === graft.point || (isChoiceOrCase(parent!.node) && parent!.isGrafted));
  }

  /** The module whose nodes have no prefix here. At the top of a mounted schema all have one. */
  homeIn(drawn: ModuleInfo): ModuleInfo | undefined {
    if (!this.graft) return drawn;
    return this.isGrafted ? undefined : this.ancestors.find(({ isGrafted }) => isGrafted)!.node.module;
  }

  /** Its children in its own schema. */
  get own(): readonly Row[] {
    this.ownRows ??= this.node.children.map((child) => new Row(this.nodes, child, this, this.graft));
    return this.ownRows;
  }

  get children(): readonly Row[] {
    // What is borrowed does not bring along what is mounted in it.
    if (this.graft?.mark === '@' || this.nodes.mountsAt(this.node).length === 0) return this.own;
    this.allRows ??= [...this.own, ...this.grafted()];
    return this.allRows;
  }

  private grafted(): Row[] {
    const { nodes, node, borrowedTops } = this;
    const borrowed = new Set(borrowedTops.map(({ module }) => module.name));
    const isBorrowedOnly = (top: SchemaNode): boolean =>
      borrowed.has(top.module.name) && this.isOnlyReferredTo(top, nodes.mountsAt(node));
    const rowsOf = (tops: readonly SchemaNode[], mark: Graft['mark']): Row[] =>
      tops.map((top) => new Row(nodes, top, this, { point: this, mark }));
    const mounted = nodes.possibleTops(node).filter((top) => !isBorrowedOnly(top));
    const rank = ({ kind }: SchemaNode): number => ['rpc', 'notification'].indexOf(kind);
    return [
      ...rowsOf(
        mounted.toSorted((a, b) => rank(a) - rank(b)),
        '/',
      ),
      ...rowsOf(borrowedTops, '@'),
    ];
  }

  /** Whether the module of a mounted top node is implemented for no other reason than that leafrefs point into it. */
  private isOnlyReferredTo(top: SchemaNode, mounts: readonly Mount[]): boolean {
    const { implemented, modules } = this.nodes.schemaOf(top);
    const { name } = top.module;
    const amendsIt = (other: string): boolean =>
      other !== name && [...modulesTargetedBy(modules.get(other) as Module)].some((target) => target.name === name);
    return !mounts.some((mount) => mount.asksFor(name)) && ![...implemented].some(amendsIt);
  }

  /** The top nodes around a mount point that its parent references may lead into. */
  private get borrowedTops(): SchemaNode[] {
    const { nodes, node, graft } = this;
    const references = nodes.mountsAt(node).flatMap(({ parentReferences }) => parentReferences);
    if (references.length === 0) return [];
    const own = graft ? graft.point.children.filter((row) => row.isGrafted && row.graft!.point === graft.point) : [];
    const around = membersOf(graft ? own.map((row) => row.node) : nodes.outermost.children).filter(isData);
    const way: SchemaNode[] = [];
    for (let at: SchemaNode | undefined = node; at; at = at.parent) if (!isChoiceOrCase(at)) way.unshift(at);
    const reached = new Set(references.flatMap(({ expr }) => topsReachedBy(expr, way, around)));
    return around.filter((top) => reached.has(top));
  }
}

/**
 * Those of the top nodes below which an expression may end. Where its form does not tell, that is all of them.
 * @param way The data nodes from the top down to the one that it starts at.
 */
function topsReachedBy(expr: Expr, way: readonly SchemaNode[], tops: readonly SchemaNode[]): readonly SchemaNode[] {
  if (expr.kind === 'binary') return [expr.left, expr.right].flatMap((side) => topsReachedBy(side, way, tops));
  if (expr.kind === 'filter') return topsReachedBy(expr.source, way, tops);
  if (expr.kind !== 'path') return tops;
  const { from, steps } = expr;
  const isRelative = from === 'context' || (from !== 'root' && from.kind === 'call' && from.name === 'current');
  const ups = isRelative ? steps.findLastIndex(({ axis }) => axis === 'parent') + 1 : 0;
  const isPlain = steps.every(({ axis }, index) =>
    index < ups ? axis === 'parent' : /^(child|descendant)/.test(axis),
  );
  if (!isPlain) return tops;
  if (!isRelative && from !== 'root') return topsReachedBy(from, way, tops);
  return isRelative && ups < way.length ? way.slice(0, 1) : tops.filter((top) => maySelect(steps[ups], top));
}

function maySelect(step: Step | undefined, { name, module }: SchemaNode): boolean {
  if (step?.axis !== 'child' || step.test.kind !== 'name') return true;
  return [name, '*'].includes(step.test.local) && (step.test.module ?? module.name) === module.name;
}
