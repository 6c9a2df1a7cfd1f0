import type { Rule } from '../../subject/rule';

/** OpenConfig's "default". */
export const avoidDefault: Rule = {
  code: 'avoid-default',
  check(subject, warn) {
    for (const { statement, parent } of subject.withKeyword('default')) {
      if (parent!.statement.keyword !== 'deviate')
        warn(
          statement,
          'OpenConfig avoids defaults, on which implementations differ.',
          'Remove it, unless the specification of the feature requires this value.',
        );
    }
  },
};
