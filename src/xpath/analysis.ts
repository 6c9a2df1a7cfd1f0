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

/** Whether `step` takes every node on its axis. */
export function isUnfiltered(step: Step): boolean {
  return step.test.kind === 'node' && step.predicates.length === 0;
}
