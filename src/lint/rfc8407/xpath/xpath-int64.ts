import { describeNode } from '../../../schema/kinds';
import type { Type } from '../../../types/type';
import type { Expr } from '../../../xpath/ast';
import { typeOf } from '../../../xpath/signatures';
import { judgeOwnConditions, leavesOf, typesOf } from '../../subject/conditions';
import type { Rule } from '../../subject/rule';

const NUMERIC = new Set(['<', '<=', '>', '>=', '+', '-', '*', 'div', 'mod']);
const EXACT = 2n ** 53n;

const isTooWide = (type: Type): boolean =>
  (type.base === 'int64' || type.base === 'uint64') &&
  type.range.parts.some(([low, high]) => low < -EXACT || high > EXACT);

/** Rounding keeps the order of a value and a small number, so comparing those is safe. */
function operandsOf(expr: Expr): readonly Expr[] {
  if (expr.kind === 'call') return /^(sum|number|floor|ceiling|round)$/.test(expr.name) ? expr.args : [];
  if (expr.kind !== 'binary' || !NUMERIC.has(expr.operator)) return [];
  const sides = [expr.left, expr.right];
  const isSmall = (side: Expr): boolean => side.kind === 'number' && side.value < EXACT;
  return typeOf(expr) === 'boolean' && sides.some(isSmall) ? [] : sides;
}

/** RFC 8407 4.6.4. */
export const xpathInt64: Rule = {
  code: 'xpath-int64',
  check(subject, warn) {
    judgeOwnConditions(subject, warn, (reading) =>
      reading.parts.flatMap(({ expr }) => {
        const wide = operandsOf(expr)
          .flatMap((operand) => leavesOf(reading, operand) ?? [])
          .find((leaf) => typesOf([leaf]).some(isTooWide));
        return wide
          ? {
              about: expr,
              fault: [
                `takes the 64-bit ${describeNode(wide)} as a number, which has only 53 bits`,
                'Restrict its range, or use a 32-bit type.',
              ],
            }
          : [];
      }),
    );
  },
};
