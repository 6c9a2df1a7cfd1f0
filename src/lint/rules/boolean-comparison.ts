import { describeNode } from '../../schema/kinds';
import { equalitiesIn, judgeConditions, typesOf } from '../subject/conditions';
import type { Rule } from '../subject/rule';

/** XPath 1.0 3.4: compared with a boolean, a node-set counts as true if it has a node, whatever that holds. */
export const booleanComparison: Rule = {
  code: 'boolean-comparison',
  check(subject, warn) {
    judgeConditions(subject, warn, (reading) =>
      equalitiesIn(reading).flatMap(({ expr, leaves, other }) => {
        if (other.kind !== 'call' || (other.name !== 'true' && other.name !== 'false')) return [];
        if (!typesOf(leaves).every(({ base }) => base === 'boolean')) return [];
        const problem = `compares the ${describeNode(leaves[0]!)} with ${other.name}(), which only tests whether it exists`;
        return { about: expr, fault: [problem, `To test its value, compare it with '${other.name}'.`] };
      }),
    );
  },
};
