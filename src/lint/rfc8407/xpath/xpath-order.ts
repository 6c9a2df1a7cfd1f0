import type { CompiledNode } from '../../../schema/draft/compiled-node';
import type { Expr } from '../../../xpath/ast';
import { typeOf } from '../../../xpath/signatures';
import { judgeOwnConditions } from '../../subject/conditions';
import type { Reading, Selection } from '../../subject/reading';
import type { Rule } from '../../subject/rule';

const HINT = 'Select entries by their values, or make the list "ordered-by user".';

const isUnordered = (node: CompiledNode): boolean =>
  (node.kind === 'list' || node.kind === 'leaf-list') && !node.orderedByUser;

/** What makes a part depend on order, if anything does. */
function orderIn(expr: Expr, context: Selection, reading: Reading): string | undefined {
  if (expr.kind !== 'call') return undefined;
  if (expr.name === 'position' || expr.name === 'last')
    return context?.some(isUnordered) ? `calls ${expr.name}()` : undefined;
  const [argument] = /^(local-name|string|number)$/.test(expr.name) ? expr.args : [];
  if (argument?.kind !== 'path') return undefined;
  const isMany = reading.moves.some(
    ({ step, to }) =>
      argument.steps.includes(step) && step.axis === 'child' && step.predicates.length === 0 && to.some(isUnordered),
  );
  return isMany ? `gives ${expr.name}() several nodes` : undefined;
}

/** RFC 8407 4.6.2 and 4.6.3: a server keeps only the order of what is ordered by the user. */
export const xpathOrder: Rule = {
  code: 'xpath-order',
  check(subject, warn) {
    judgeOwnConditions(subject, warn, (reading) => {
      const ofParts = reading.parts.map(({ expr, context }) => ({
        about: expr,
        cause: orderIn(expr, context, reading),
      }));
      const ofSteps = reading.moves.map(({ step, from, to }) => {
        if (step.axis.endsWith('sibling') && !from.every((node) => node.orderedByUser))
          return { about: step, cause: `uses the axis "${step.axis}"` };
        const isCounted =
          step.axis === 'child' && to.some(isUnordered) && step.predicates.some((one) => typeOf(one) === 'number');
        return { about: step, cause: isCounted ? 'picks an entry by position' : undefined };
      });
      return [...ofParts, ...ofSteps].flatMap(({ about, cause }) =>
        cause ? { about, fault: [`${cause}, where the server chooses the order`, HINT] } : [],
      );
    });
  },
};
