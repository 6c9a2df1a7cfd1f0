import { childOf } from '../../../syntax/statement';
import type { Rule } from '../../subject/rule';
import { describeStatement } from '../../subject/text';

/** RFC 8407 4.8. */
export const revisionReference: Rule = {
  code: 'revision-reference',
  check(subject, warn) {
    for (const { statement } of subject.withKeyword('revision')) {
      if (!childOf(statement, 'reference'))
        warn(
          statement,
          `The ${describeStatement(statement)} has no reference.`,
          'Add a "reference" that names where it is published.',
        );
    }
  },
};
