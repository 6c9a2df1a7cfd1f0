import type { Expr, Step } from '../../xpath/ast';

function operandsOf(expr: Expr): readonly Expr[] {
  switch (expr.kind) {
    case 'negate':
      return [expr.operand];
    case 'binary':
      return [expr.left, expr.right];
    case 'call':
      return expr.args;
    case 'filter':
      return [expr.source, ...expr.predicates];
    case 'path':
      return [...(typeof expr.from === 'object' ? [expr.from] : []), ...expr.steps.flatMap((step) => step.predicates)];
    default:
      return [];
  }
}

/** An expression and all its parts, those of predicates too. */
export function partsOf(expr: Expr): Expr[] {
  const parts = [expr];
  for (const part of parts) parts.push(...operandsOf(part));
  return parts;
}

export function stepsIn(parts: readonly Expr[]): Step[] {
  return parts.flatMap((part) => (part.kind === 'path' ? part.steps : []));
}
