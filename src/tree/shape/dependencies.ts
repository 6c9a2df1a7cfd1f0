import { alternativesOf } from '../../types/type';
import type { Expr, Step } from '../../xpath/ast';
import { outermostChoice } from './choice';
import type { Viewpoint } from './condition';
import type { Shape } from './shape';

/**
 * Shapes, each with its scope: the depth of the highest node that the way to it passes. A change to a node of that
 * shape can only matter to the instances that share its ancestor at that depth.
 */
export type Places = Map<Shape, number>;

/** What the value of a constraint can depend on, found from the schema alone. */
export interface Reads {
  /** Nodes whose existence, order or value is read. */
  readonly nodes: Places;
  /** Nodes of which anything below may be read. */
  readonly subtrees: Places;
  /** Whether all instances of the constraint have the same value. */
  contextFree: boolean;
  /** Whether it starts at the root, climbs past it, or looks there for a node that is not in the tree. */
  leavesTop: boolean;
  /** Whether it may ask a list for an entry by key. */
  looksUp: boolean;
}

interface Frame {
  readonly viewpoint: Viewpoint;
  readonly current: Places;
  /** That of the expression's own schema, which is also the parent of the top nodes that a mount borrows. */
  readonly root: Shape;
}

/** Functions that take node-sets without reading their string values. */
const STRUCTURAL = new Set(['count', 'not', 'boolean', 'name', 'local-name', 'namespace-uri']);
/** Functions that, given no argument, read the context node. */
const IMPLICIT = new Set([
  'string',
  'number',
  'string-length',
  'normalize-space',
  'name',
  'local-name',
  'namespace-uri',
]);

function place(places: Places, shape: Shape, scope: number): boolean {
  if (scope >= (places.get(shape) ?? Infinity)) return false;
  places.set(shape, scope);
  return true;
}

function at(shape: Shape, scope = shape.depth): Places {
  return new Map([[shape, Math.min(scope, shape.depth)]]);
}

function frameAt(context: Shape, viewpoint: Viewpoint, scope?: number): Frame {
  return { viewpoint, current: at(context, scope), root: context.shapes.root };
}

/** Runs an expression over shapes in place of data, and notes all that it could touch. It may note too much. */
export class ReadFinder {
  readonly reads: Reads = {
    nodes: new Map(),
    subtrees: new Map(),
    contextFree: true,
    leavesTop: false,
    looksUp: false,
  };
  /** The shape whose constraint this is. A message is only visible from inside itself. */
  private home: readonly Shape[] = [];
  private textSeen = false;
  /** Implied nodes whose conditions are still to be followed. Their chains can be longer than the call stack. */
  private readonly implied: [shape: Shape, scope: number][] = [];

  expression(expr: Expr, context: Shape, viewpoint: Viewpoint): Reads {
    this.home = context.lineage();
    this.visitFrom(expr, frameAt(context, viewpoint));
    const { nodes, subtrees } = this.reads;
    // A `when` does not see its own nodes, and which those are depends on where it starts.
    const hides = (shape: Shape): boolean => shape.whens.some((when) => when.source === viewpoint.when);
    if (subtrees.size > 0 || [...nodes.keys()].some((shape) => shape.inMessage || hides(shape))) {
      this.reads.contextFree = false;
    }
    return this.reads;
  }

  /** Notes a read of one node, and of whatever decides whether it exists without being stored. */
  node(shape: Shape, scope: number): void {
    if (!place(this.reads.nodes, shape, scope) || !shape.implied) return;
    if (this.implied.push([shape, scope]) > 1) return;
    const { contextFree } = this.reads;
    for (const next of this.implied) this.existence(...next);
    this.implied.length = 0;
    this.reads.contextFree = contextFree;
  }

  private existence(shape: Shape, scope: number): void {
    for (const { source, context, viewpoint } of shape.whens)
      this.visitFrom(source.xpath.expr, frameAt(context, viewpoint, scope));
    for (const member of shape.inCase ? outermostChoice(shape.inCase).members : []) {
      this.node(member, scope);
      if (member.nonPresence) place(this.reads.subtrees, member, scope);
    }
  }

  private subtree(shape: Shape, scope: number): void {
    if (!shape.isTerminal && place(this.reads.subtrees, shape, scope)) this.descend(shape, scope, new Map());
  }

  private childrenOf(shape: Shape): readonly Shape[] {
    if (shape.isTerminal) return [];
    const next = this.home[shape.depth];
    const borrowed = shape.kind === 'root' ? shape.shapes.mount?.borrowedTops : undefined;
    const { children } = shape.layout.own;
    const all = borrowed ? [...children, ...borrowed] : children;
    return next?.kind === 'message' && next.siblings === shape.layout ? [...all, next] : all;
  }

  /** The scope of a step down. One to a borrowed node also reads all that decides what is borrowed. */
  private scopeOf(child: Shape, { shapes }: Shape, scope: number): number {
    if (child.shapes === shapes) return scope;
    const { nodes, subtrees, looksUp } = shapes.mount!.reads;
    for (const read of nodes) this.node(...read);
    for (const read of subtrees) place(this.reads.subtrees, ...read);
    this.reads.looksUp ||= looksUp;
    return Math.min(scope, child.shapes.root.depth);
  }

  private descend(shape: Shape, scope: number, out: Places): void {
    for (const child of this.childrenOf(shape)) {
      const reach = this.scopeOf(child, shape, scope);
      if (!place(out, child, reach)) continue;
      this.node(child, reach);
      if (child.recurs) this.everything(child);
      else this.descend(child, reach, out);
    }
  }

  /** Stands in for following an expression into shapes that have no end. */
  private everything({ outermost }: Shape): void {
    place(this.reads.subtrees, outermost.root, 0);
  }

  private values(places: Places | undefined): void {
    for (const [shape, scope] of places ?? []) this.subtree(shape, scope);
  }

  private visitFrom(expr: Expr, frame: Frame): Places | undefined {
    return this.visit(expr, frame.current, frame);
  }

  private visit(expr: Expr, context: Places, frame: Frame): Places | undefined {
    switch (expr.kind) {
      case 'negate':
        this.values(this.visit(expr.operand, context, frame));
        return undefined;
      case 'binary': {
        const sides = [this.visit(expr.left, context, frame), this.visit(expr.right, context, frame)];
        if (expr.operator === 'and' || expr.operator === 'or') return undefined;
        const both: Places = new Map();
        for (const side of sides) for (const [shape, scope] of side ?? []) place(both, shape, scope);
        if (expr.operator === '|') return both;
        this.values(both);
        return undefined;
      }
      case 'call':
        return this.call(expr.name, expr.args, context, frame);
      case 'filter':
        return this.filter(this.visit(expr.source, context, frame) ?? new Map(), expr.predicates, frame);
      case 'path':
        return expr.steps.reduce((from, step) => this.step(from, step, frame), this.start(expr.from, context, frame));
      default:
        return undefined;
    }
  }

  private start(from: 'root' | 'context' | Expr, context: Places, frame: Frame): Places {
    if (typeof from === 'object') return this.visit(from, context, frame) ?? new Map();
    if (from === 'context') {
      if (context === frame.current) this.reads.contextFree = false;
      return new Map(context);
    }
    this.reads.leavesTop = true;
    return at(frame.root);
  }

  private call(name: string, args: readonly Expr[], context: Places, frame: Frame): Places | undefined {
    if (name === 'current') return this.start('context', frame.current, frame);
    const sets = args.map((arg) => this.visit(arg, context, frame));
    if (args.length === 0 && IMPLICIT.has(name)) sets.push(this.start('context', context, frame));
    if (name === 'deref') return this.deref(sets[0] ?? new Map(), frame);
    if (!STRUCTURAL.has(name)) for (const set of sets) this.values(set);
    return undefined;
  }

  private deref(from: Places, frame: Frame): Places {
    const out: Places = new Map();
    const { contextFree } = this.reads;
    this.reads.looksUp = true;
    for (const [shape, scope] of from) {
      const type = shape.isTerminal ? shape.node.type : undefined;
      if (type === undefined) continue;
      if (alternativesOf(type).some(({ base }) => base === 'instance-identifier')) {
        const { root, schema } = shape.shapes;
        this.descend(root, root.depth, out);
        // An instance identifier may also lead into a mount.
        if (schema.mounts) this.everything(shape);
      }
      for (const { path } of shape.node.references) {
        const viewpoint = { ...frame.viewpoint, module: shape.module };
        for (const [target, reach] of this.visitFrom(path.expr, frameAt(shape, viewpoint, scope))!)
          place(out, target, reach);
      }
    }
    this.reads.contextFree = contextFree;
    return out;
  }

  private filter(places: Places, predicates: readonly Expr[], frame: Frame): Places {
    for (const predicate of predicates) this.visit(predicate, places, frame);
    return places;
  }

  private step(from: Places, step: Step, frame: Frame): Places {
    const out: Places = new Map();
    for (const [shape, scope] of from) this.move(shape, scope, step, frame, out);
    const { test } = step;
    for (const shape of out.keys()) {
      if (test.kind === 'name' && test.local !== '*' && test.local !== shape.name) out.delete(shape);
      else if (shape.kind === 'list' && step.predicates.length > 0) this.reads.looksUp = true;
    }
    return this.filter(out, step.predicates, frame);
  }

  private move(shape: Shape, scope: number, { axis, test }: Step, frame: Frame, out: Places): void {
    const children = (parent: Shape, reach: number): void => {
      // The `when` of a default may read the same default one level down, and so on without end.
      if (parent.recurs && this.implied.length > 0 && !this.home.includes(parent)) {
        this.everything(parent);
        return;
      }
      const name = test.kind === 'name' && test.local !== '*' ? test : undefined;
      const module = name && parent.layout.own.seenFrom(frame.viewpoint, name.local, name.module)?.module;
      if (name && module === undefined && parent.kind === 'root') this.reads.leavesTop = true;
      for (const child of this.childrenOf(parent)) {
        const wanted = child.shapes === parent.shapes ? module : (name?.module ?? child.module);
        if (name && (child.name !== name.local || child.module !== wanted)) continue;
        const childScope = this.scopeOf(child, parent, reach);
        place(out, child, childScope);
        this.node(child, childScope);
      }
    };
    const parentOf = (child: Shape): Shape | undefined =>
      child.kind === 'root' ? undefined : child.isTop ? frame.root : child.parent;
    const parent = parentOf(shape);
    // A leaf's shape stands for its text node as well, so a step to or from text may stay on the same shape.
    const mayBeText = shape.isTerminal && this.textSeen;
    if (test.kind === 'text' || (test.kind === 'node' && axis !== 'parent' && axis !== 'self')) this.textSeen = true;
    if (axis.endsWith('self') || mayBeText || (shape.isTerminal && test.kind !== 'name' && axis !== 'parent')) {
      place(out, shape, scope);
    }
    if (axis === 'child') children(shape, scope);
    else if (axis.startsWith('descendant')) this.descend(shape, scope, out);
    else if (axis === 'following' || axis === 'preceding') this.descend(frame.root, frame.root.depth, out);
    else if (axis === 'self' || axis === 'attribute' || axis === 'namespace') return;
    else if (!parent) this.reads.leavesTop = true;
    else if (axis.endsWith('sibling')) children(parent, Math.min(scope, parent.depth));
    else {
      for (let above: Shape | undefined = parent; above; above = axis === 'parent' ? undefined : parentOf(above)) {
        place(out, above, Math.min(scope, above.depth));
      }
    }
  }
}

/** Whether any node that `reads` covers was written after `time`. */
export function touchedSince({ nodes, subtrees }: Reads, time: number): boolean {
  for (const shape of nodes.keys()) if (shape.touched > time) return true;
  for (const shape of subtrees.keys()) if (shape.holder.touchedBelow > time) return true;
  return false;
}
