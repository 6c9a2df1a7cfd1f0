import type { Expr } from '../../../xpath/ast';
import { typeOf } from '../../../xpath/signatures';
import { expressionsOf } from '../../subject/expressions';
import type { Rule } from '../../subject/rule';

function complexityOf(expr: Expr): string | undefined {
  if (expr.kind === 'call') return expr.name === 'current' || expr.name === 'not' ? undefined : `${expr.name}()`;
  return expr.kind === 'binary' && typeOf(expr) === 'number' ? `the operator "${expr.operator}"` : undefined;
}

/** OpenConfig's "XPath". */
export const simpleXpath: Rule = {
  code: 'simple-xpath',
  check(subject, warn) {
    for (const { statement, parts } of expressionsOf(subject, 'must', 'when')) {
      const found = new Set(parts.flatMap((part) => complexityOf(part) ?? []));
      if (found.size > 0)
        warn(
          statement,
          `The expression uses ${[...found].join(' and ')}.`,
          'Keep to comparisons, "and", "or", not() and current().',
        );
    }
  },
};
