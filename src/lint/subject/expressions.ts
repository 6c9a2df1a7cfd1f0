import type { Expr, ParsedXPath, Step } from '../../xpath/ast';
import type { Subject } from './subject';
import type { Nested } from './text';

/** An expression as it is written, wherever it may be used. */
export interface Expression extends Nested {
  readonly xpath: ParsedXPath;
  /** The whole and all its parts, those of predicates too. */
  readonly parts: readonly Expr[];
  readonly steps: readonly Step[];
}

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

export function expressionsOf(subject: Subject, ...keywords: ('must' | 'when' | 'path')[]): Expression[] {
  return subject.withKeyword(...keywords).flatMap((nested) => {
    const xpath = nested.source.xpaths.get(nested.statement);
    if (!xpath) return [];
    const parts = [xpath.expr];
    for (const part of parts) parts.push(...operandsOf(part));
    return { ...nested, xpath, parts, steps: parts.flatMap((part) => (part.kind === 'path' ? part.steps : [])) };
  });
}
