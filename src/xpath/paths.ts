import { isPositional, isUnfiltered } from './analysis';
import type { Expr, Step } from './ast';
import { compileWalk, coveringNodes, dropRepeats, isReverse, reverseFrom, toNodeSet } from './axes';
import { compileLookup } from './keys';
import { applyPredicates } from './predicates';
import { type Compiler, type Evaluate, NO_NODES, type Node, type Nodes, type Run } from './run';

type Path = Extract<Expr, { kind: 'path' }>;
export type Single = Evaluate<Node | undefined>;
/** Appends what a step selects from `node`, which is one of `count`, in document order. */
type Select = (node: Node, run: Run, out: Node[], count: number) => void;
type Stage = (nodes: Nodes, run: Run) => Nodes;

const MOST_UNREPAIRED = 500_000;

/** Drops `.`, and makes one walk of `//name` unless positions must be counted per parent. */
function simplify(steps: readonly Step[]): Step[] {
  const simple: Step[] = [];
  for (const step of steps) {
    if (step.axis === 'self' && isUnfiltered(step)) continue;
    const last = simple.at(-1);
    const followsSlashes = last?.axis === 'descendant-or-self' && isUnfiltered(last);
    if (followsSlashes && step.axis === 'child' && !step.predicates.some(isPositional)) {
      simple[simple.length - 1] = { ...step, axis: 'descendant' };
    } else {
      simple.push(step);
    }
  }
  return simple;
}

function compileOrigin(from: Path['from']): Single | undefined {
  if (from === 'context') return (node) => node;
  if (from === 'root') return (node, run) => run.host.root(node);
  return from.kind === 'call' && from.name === 'current' ? (_, run) => run.current : undefined;
}

/** Splits off the start of a path that stays on one node, such as `current()/../..`, which needs no arrays. */
function splitPath(path: Path): [start: Single | undefined, steps: Step[]] {
  const origin = compileOrigin(path.from);
  const steps = simplify(path.steps);
  let ups = 0;
  while (steps[ups]?.axis === 'parent' && isUnfiltered(steps[ups]!)) ups++;
  if (!origin || ups === 0) return [origin, steps];
  const start: Single = (node, run) => {
    let at = origin(node, run);
    for (let i = 0; i < ups && at !== undefined; i++) at = run.host.parent(at);
    return at;
  };
  return [start, steps.slice(ups)];
}

/** Compiles `expr` if it is as plain as `.`, `..`, `/` or `current()`. */
export function compileSingle(expr: Expr): Single | undefined {
  if (expr.kind !== 'path') return compileOrigin(expr);
  const [start, steps] = splitPath(expr);
  return steps.length === 0 ? start : undefined;
}

function compileSelect(compiler: Compiler, step: Step): Select {
  const walk = compileWalk(step);
  const reverse = isReverse(step.axis);
  if (step.predicates.length === 0 && !reverse) return (node, run, out) => walk(run.host, node, out);
  const predicates = step.predicates.map((predicate) => compiler.predicate(predicate));
  const lookup = compileLookup(compiler, step);
  return (node, run, out, count) => {
    if (lookup?.(node, run, out, count)) return;
    const start = out.length;
    walk(run.host, node, out);
    applyPredicates(predicates, out, start, run);
    if (reverse) reverseFrom(out, start);
  };
}

/** Whether a step from nodes of one depth gives nodes of one depth. */
function keepsLevel({ axis }: Step): boolean {
  return axis === 'child' || axis === 'self' || axis === 'parent' || axis.endsWith('sibling');
}

/** `isLevel` says that the nodes coming in have one depth, so none contains another and their parents are in order. */
function compileStage(compiler: Compiler, step: Step, isLevel: boolean): Stage {
  const { axis } = step;
  const select = compileSelect(compiler, step);
  const keepsOrder = axis === 'self' || (isLevel && (axis === 'child' || axis.startsWith('descendant')));
  const repair = isLevel && axis === 'parent' ? dropRepeats : toNodeSet;
  const countsPositions = step.predicates.some(isPositional);
  return (nodes, run) => {
    const sources = nodes.length === 1 || countsPositions ? nodes : coveringNodes(run.host, axis, nodes);
    const out: Node[] = [];
    if (keepsOrder || sources.length === 1) {
      for (const node of sources) select(node, run, out, sources.length);
      return out;
    }
    let most = MOST_UNREPAIRED;
    for (const node of sources) {
      select(node, run, out, sources.length);
      // Each source may select the same nodes again, which would fill the heap.
      if (out.length > most) most = 2 * repair(run.host, out).length + MOST_UNREPAIRED;
    }
    return repair(run.host, out);
  };
}

function compileFirstStep(compiler: Compiler, start: Single, step: Step | undefined): Evaluate<Nodes> {
  const select: Select = step ? compileSelect(compiler, step) : (node, _, out) => out.push(node);
  return (node, run) => {
    const from = start(node, run);
    if (from === undefined) return NO_NODES;
    const out: Node[] = [];
    select(from, run, out, 1);
    return out;
  };
}

export function compilePath(compiler: Compiler, path: Path): Evaluate<Nodes> {
  const [start, steps] = splitPath(path);
  const first = start && steps.shift();
  const source = start ? compileFirstStep(compiler, start, first) : compiler.nodes(path.from as Expr);
  if (steps.length === 0) return source;
  let isLevel = first !== undefined && keepsLevel(first);
  const stages = steps.map((step) => {
    const stage = compileStage(compiler, step, isLevel);
    isLevel &&= keepsLevel(step);
    return stage;
  });
  return (node, run) => {
    let nodes = source(node, run);
    for (let i = 0; i < stages.length && nodes.length > 0; i++) nodes = stages[i]!(nodes, run);
    return nodes;
  };
}

export function compileFilter(compiler: Compiler, filter: Extract<Expr, { kind: 'filter' }>): Evaluate<Nodes> {
  const source = compiler.nodes(filter.source);
  const predicates = filter.predicates.map((predicate) => compiler.predicate(predicate));
  return (node, run) => {
    const nodes = source(node, run).slice();
    applyPredicates(predicates, nodes, 0, run);
    return nodes;
  };
}

export function compileUnion(left: Evaluate<Nodes>, right: Evaluate<Nodes>): Evaluate<Nodes> {
  return (node, run) => {
    const a = left(node, run);
    const b = right(node, run);
    if (a.length === 0) return b;
    return b.length === 0 ? a : toNodeSet(run.host, a.concat(b));
  };
}
