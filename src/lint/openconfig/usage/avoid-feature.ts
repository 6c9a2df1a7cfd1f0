import type { Rule } from '../../subject/rule';

/** OpenConfig's "feature and if-feature". */
export const avoidFeature: Rule = {
  code: 'avoid-feature',
  check(subject, warn) {
    for (const { statement } of subject.withKeyword('if-feature'))
      warn(statement, 'OpenConfig avoids "if-feature".', 'Leave it to a deviation to say what a device lacks.');
  },
};
