import { expressionsOf } from '../../subject/expressions';
import type { Rule } from '../../subject/rule';

/** RFC 8407 4.6.3. */
export const xpathAxis: Rule = {
  code: 'xpath-axis',
  check(subject, warn) {
    for (const { statement, steps } of expressionsOf(subject, 'must', 'when')) {
      for (const { axis } of steps) {
        if (axis === 'attribute' || axis === 'namespace')
          warn(statement, `YANG does not support the axis "${axis}".`, 'Model what it would select as a leaf.');
        if (axis === 'preceding' || axis === 'following')
          warn(
            statement,
            `The axis "${axis}" follows the order of the document, which differs between servers.`,
            'Select nodes by their names and values.',
          );
      }
    }
  },
};
