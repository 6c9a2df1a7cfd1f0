import type { Rule } from '../../subject/rule';

/** OpenConfig's "presence". */
export const avoidPresence: Rule = {
  code: 'avoid-presence',
  check(subject, warn) {
    for (const { statement } of subject.withKeyword('presence'))
      warn(statement, 'OpenConfig avoids presence containers.', 'Give the container a leaf such as "enabled".');
  },
};
