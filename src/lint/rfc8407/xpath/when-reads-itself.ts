import type { CompiledNode } from '../../../schema/draft/compiled-node';
import { describeNode } from '../../../schema/kinds';
import { isAtOrBelow } from '../../subject/axes';
import { judgeOwnConditions } from '../../subject/conditions';
import type { Part, Reading } from '../../subject/reading';
import type { Rule } from '../../subject/rule';

const HINT = 'A "when" is evaluated without these nodes. To constrain their values, use "must".';

/** The node that a path selects, if it only leads down from the context node. Any other may end in another entry. */
function nodeBelow({ expr, context }: Part, reading: Reading): CompiledNode | undefined {
  if (expr.kind !== 'path' || expr.from !== 'context' || context?.[0] !== reading.current) return undefined;
  const leadsDown = expr.steps.every(({ axis }) => axis === 'self' || axis === 'child');
  return leadsDown ? reading.selectionOf(expr)?.[0] : undefined;
}

/** RFC 8407 4.6.4 and RFC 7950 7.21.5. */
export const whenReadsItself: Rule = {
  code: 'when-reads-itself',
  check(subject, warn) {
    judgeOwnConditions(subject, warn, (reading) => {
      const { condition, holder, parts } = reading;
      const read = 'context' in condition ? parts.map((part) => nodeBelow(part, reading)) : [];
      const own = read.find((node) => isAtOrBelow(node, holder));
      return own ? [{ about: condition, fault: [`reads the ${describeNode(own)}, which it decides about`, HINT] }] : [];
    });
  },
};
