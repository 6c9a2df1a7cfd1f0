import { type CompiledNode, Stage } from '../../schema/draft/compiled-node';
import { dataParent } from '../../schema/draft/data-tree';
import type { Module } from '../../schema/link/module';
import type { Must, When } from '../../schema/nodes';
import type { Expr, NameTest, Step } from '../../xpath/ast';
import { along, ancestorsOf, hasUnknownContent } from './axes';
import type { Tree } from './trees';

/** The schema nodes whose instances an expression may select, or `undefined` if the schema cannot tell. */
export type Selection = readonly CompiledNode[] | undefined;

/** A step that the schema tells the whole result of. */
export interface Move {
  readonly step: Step;
  readonly from: readonly CompiledNode[];
  readonly to: readonly CompiledNode[];
  /** Whether it stands under `or`, `|` or `not`, where the expression may be meant to do without it. */
  readonly isOptional: boolean;
}

/** A part of an expression, with the nodes that it is evaluated at. */
export interface Part {
  readonly expr: Expr;
  readonly context: Selection;
  readonly isOptional: boolean;
}

/** A `must` or a `when` at one place in a tree, run over the schema in place of data. */
export class Reading {
  readonly moves: Move[] = [];
  readonly parts: Part[] = [];
  /** The node that `current()` gives. */
  readonly current: CompiledNode;
  private readonly selections = new Map<Expr, Selection>();

  /** @param root Where absolute paths start, if that is known. */
  constructor(
    readonly condition: Must | When,
    readonly holder: CompiledNode,
    readonly tree: Tree,
    private readonly root: CompiledNode | undefined,
  ) {
    const startsAbove = 'context' in condition ? condition.context === 'parent' : /^(in|out)put$/.test(holder.kind);
    this.current = startsAbove ? dataParent(holder)! : holder;
    this.visit(condition.xpath.expr, [this.current], false);
  }

  /** What a part of the expression selects. */
  selectionOf(expr: Expr): Selection {
    return this.selections.get(expr);
  }

  private visit(expr: Expr, context: Selection, isOptional: boolean): Selection {
    this.parts.push({ expr, context, isOptional });
    const selection = this.select(expr, context, isOptional);
    this.selections.set(expr, selection);
    return selection;
  }

  private select(expr: Expr, context: Selection, isOptional: boolean): Selection {
    switch (expr.kind) {
      case 'negate':
        this.visit(expr.operand, context, isOptional);
        return undefined;
      case 'binary': {
        const hasChoice = isOptional || expr.operator === 'or' || expr.operator === '|';
        const [left, right] = [expr.left, expr.right].map((side) => this.visit(side, context, hasChoice));
        return expr.operator === '|' && left && right ? [...left, ...right] : undefined;
      }
      case 'call': {
        const [first] = expr.args.map((argument) => this.visit(argument, context, isOptional || expr.name === 'not'));
        return expr.name === 'current' ? [this.current] : expr.name === 'deref' ? targetsOf(first) : undefined;
      }
      case 'filter': {
        const selection = this.visit(expr.source, context, isOptional);
        for (const predicate of expr.predicates) this.visit(predicate, selection, isOptional);
        return selection;
      }
      case 'path': {
        const { from, steps } = expr;
        const start = typeof from === 'object' ? this.visit(from, context, isOptional) : context;
        return this.follow(steps, from === 'root' ? this.root && [this.root] : start, isOptional);
      }
      default:
        return undefined;
    }
  }

  private follow(steps: readonly Step[], start: Selection, isOptional: boolean): Selection {
    let nodes = start;
    // A wildcard also matches what unknown modules add. A name cannot, since its module is imported.
    let isWhole = true;
    for (const step of steps) {
      const from = nodes;
      const to = from && this.take(step, from);
      if (isNamed(step)) isWhole = true;
      else if (step.axis !== 'parent' && step.axis !== 'self') isWhole = false;
      if (from && to && isWhole) this.moves.push({ step, from, to, isOptional });
      nodes = to?.length ? to : undefined;
      for (const predicate of step.predicates) this.visit(predicate, isWhole ? nodes : undefined, isOptional);
    }
    return isWhole ? nodes : undefined;
  }

  private take(step: Step, from: readonly CompiledNode[]): Selection {
    const { axis, test } = step;
    if (test.kind !== 'name' && test.kind !== 'node') return undefined;
    const found = new Set<CompiledNode>();
    for (const node of from) {
      const onAxis = along(axis, node, this.holder);
      const passing = isNamed(step) ? onAxis?.filter((one) => this.matches(one, step.test)) : onAxis;
      const isSure = axis === 'child' && isNamed(step) && Boolean(passing?.length);
      if (!passing || (!isSure && this.mayHide(node, step))) return undefined;
      for (const one of passing) found.add(one);
    }
    return [...found];
  }

  /** A bare name in the `when` of an augment is read in the namespaces of both modules in practice. */
  private matches(node: CompiledNode, { module, local }: NameTest): boolean {
    if (node.name !== local || !node.above) return false;
    const { name } = node.module;
    return module === undefined
      ? name === this.holder.module.name || name === this.current.module?.name
      : name === module;
  }

  /** Whether a step from a node may find what this tree does not have. */
  private mayHide(node: CompiledNode, step: Step): boolean {
    const { axis, test } = step;
    if (axis === 'self') return !node.above;
    const top = node.tree === this.root?.tree ? this.root : (ancestorsOf(node).at(-1) ?? node);
    const isCutOff = top !== this.root;
    if (axis === 'parent') return isCutOff && (!node.above || (isNamed(step) && dataParent(node) === top));
    if (axis.startsWith('ancestor')) return isCutOff;
    const parent = axis.endsWith('sibling') ? (dataParent(node) ?? node) : node;
    if (hasUnknownContent(parent) || (isCutOff && parent === top)) return true;
    if (test.kind !== 'name') return parent.isTerminal && axis === 'child';
    // A bare name in a grouping takes the namespace of whoever uses that, who may also add to its nodes.
    if (this.tree.kind === 'grouping' && !isCutOff && test.module === undefined) return true;
    const { modules, omissions } = this.tree.schema;
    const module = modules.get(test.module ?? this.holder.module.name) as Module | undefined;
    // What a fault or a deviation took away was there for the author.
    return Boolean(module?.lostSubmodule || omissions.ofNode(parent.above && parent, undefined, test.local));
  }
}

export function isNamed(step: Step): step is Step & { readonly test: NameTest } {
  return step.test.kind === 'name' && step.test.local !== '*';
}

function targetsOf(leaves: Selection): Selection {
  const targets = leaves?.map((leaf) => {
    if (leaf.type?.base !== 'leafref') return undefined;
    const target = leaf.references[0]?.target as CompiledNode | undefined;
    target?.tree.advance(target, Stage.Settled);
    return target;
  });
  return targets?.every((target) => target !== undefined) ? targets : undefined;
}
