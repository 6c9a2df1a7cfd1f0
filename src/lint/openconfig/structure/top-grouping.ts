import type { Rule } from '../../subject/rule';
import { describeStatement } from '../../subject/text';

/** OpenConfig's "Top-level data nodes vs. groupings". */
export const topGrouping: Rule = {
  code: 'top-grouping',
  check(subject, warn) {
    for (const { statement, parent } of subject.withKeyword(
      'container',
      'list',
      'leaf',
      'leaf-list',
      'choice',
      'anydata',
      'anyxml',
    )) {
      if (!parent!.parent)
        warn(
          statement,
          `The ${describeStatement(statement)} is defined at the top level.`,
          'Define it in a grouping whose name ends in "-top", and use that.',
        );
    }
  },
};
