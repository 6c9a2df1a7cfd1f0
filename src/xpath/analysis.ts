import type { Expr, Step } from './ast';
import { LIBRARIES, typeOf } from './signatures';

/** Whether `test` holds for a part of `expr` that shares its context. Predicates have their own. */
function somePart(expr: Expr, test: (part: Expr) => boolean): boolean {
  if (test(expr)) return true;
  switch (expr.kind) {
    case 'negate':
      return somePart(expr.operand, test);
    case 'binary':
      return somePart(expr.left, test) || somePart(expr.right, test);
    case 'call':
      return expr.args.some((argument) => somePart(argument, test));
    case 'filter':
      return somePart(expr.source, test);
    case 'path':
      return typeof expr.from === 'object' && somePart(expr.from, test);
    default:
      return false;
  }
}

function readsPosition(expr: Expr): boolean {
  return expr.kind === 'call' && (expr.name === 'position' || expr.name === 'last');
}

function readsContextNode(expr: Expr): boolean {
  if (expr.kind === 'path') return expr.from === 'context';
  return expr.kind === 'call' && expr.args.length === 0 && LIBRARIES.query.get(expr.name)!.most > 0;
}

/** Whether a predicate's verdict on a node depends on the nodes beside it. */
export function isPositional(predicate: Expr): boolean {
  return typeOf(predicate) === 'number' || somePart(predicate, readsPosition);
}

/** Whether `expr` has one value throughout an evaluation. */
export function isInvariant(expr: Expr): boolean {
  return !somePart(expr, (part) => readsPosition(part) || readsContextNode(part));
}

/**
 * How many levels above `current()` all of an expression starts, so that its value is the same for the nodes which
 * share that ancestor. It is infinite if it starts only at the root.
 * @param isAtCurrent Whether the context node is `current()`. In a predicate it is not, and does not count.
 */
export function climbOf(expr: Expr, isAtCurrent: boolean): number {
  const least = (parts: readonly Expr[], atCurrent = isAtCurrent): number =>
    parts.reduce((climb, part) => Math.min(climb, climbOf(part, atCurrent)), Infinity);
  switch (expr.kind) {
    case 'negate':
      return least([expr.operand]);
    case 'binary':
      return least([expr.left, expr.right]);
    case 'call':
      return expr.name === 'current' || (isAtCurrent && readsContextNode(expr)) ? 0 : least(expr.args);
    case 'filter':
      return Math.min(least([expr.source]), least(expr.predicates, false));
    case 'path': {
      const { from, steps } = expr;
      const start = typeof from === 'object' ? least([from]) : from === 'context' && isAtCurrent ? 0 : Infinity;
      const isDirect = typeof from !== 'object' || (from.kind === 'call' && from.name === 'current');
      let ups = 0;
      while (isDirect && steps[ups]?.axis === 'parent' && isUnfiltered(steps[ups]!)) ups++;
      const predicates = steps.flatMap((step) => step.predicates);
      return Math.min(start + ups, least(predicates, false));
    }
    default:
      return Infinity;
  }
}

/** Whether `step` takes every node on its axis. */
export function isUnfiltered(step: Step): boolean {
  return step.test.kind === 'node' && step.predicates.length === 0;
}
