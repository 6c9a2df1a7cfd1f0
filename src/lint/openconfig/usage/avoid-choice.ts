import type { Rule } from '../../subject/rule';

/** OpenConfig's "choice". */
export const avoidChoice: Rule = {
  code: 'avoid-choice',
  check(subject, warn) {
    for (const { statement } of subject.withKeyword('choice'))
      warn(
        statement,
        'OpenConfig avoids choices, which paths do not show.',
        'Use a leaf that selects, and containers with a "when".',
      );
  },
};
