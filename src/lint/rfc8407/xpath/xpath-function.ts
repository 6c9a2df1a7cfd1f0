import { expressionsOf } from '../../subject/expressions';
import type { Rule } from '../../subject/rule';

const REASONS = new Map([
  ['id', 'YANG data has no ID attributes'],
  ['lang', 'YANG data has no language attributes'],
  ['name', 'YANG gives an expanded name no canonical form'],
  ['namespace-uri', 'YANG gives an expanded name no canonical form'],
]);

/** RFC 8407 4.6.2. */
export const xpathFunction: Rule = {
  code: 'xpath-function',
  check(subject, warn) {
    for (const { statement, parts } of expressionsOf(subject, 'must', 'when')) {
      for (const part of parts) {
        if (part.kind === 'call' && REASONS.has(part.name))
          warn(
            statement,
            `The expression calls ${part.name}(), but ${REASONS.get(part.name)}.`,
            'Test nodes by their paths and values.',
          );
      }
    }
  },
};
