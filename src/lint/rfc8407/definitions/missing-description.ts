import { argumentOf } from '../../../syntax/statement';
import type { Rule } from '../../subject/rule';
import { describeStatement } from '../../subject/text';

const DESCRIBED =
  'action anydata anyxml augment choice container extension feature grouping identity leaf leaf-list list notification rpc typedef'.split(
    ' ',
  );

/** RFC 8407 4.12 to 4.16. */
export const missingDescription: Rule = {
  code: 'missing-description',
  check(subject, warn) {
    for (const { statement } of subject.withKeyword(...DESCRIBED)) {
      if (!argumentOf(statement, 'description')?.trim())
        warn(statement, `The ${describeStatement(statement)} has no description.`, 'Add a "description".');
    }
  },
};
