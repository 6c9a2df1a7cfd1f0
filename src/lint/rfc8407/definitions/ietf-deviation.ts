import type { Rule } from '../../subject/rule';
import { isIetf } from '../../subject/text';

/** RFC 8407 4.20. */
export const ietfDeviation: Rule = {
  code: 'ietf-deviation',
  check(subject, warn) {
    for (const { statement } of isIetf(subject.module.name) ? subject.withKeyword('deviation') : []) {
      warn(
        statement,
        'A module of the IETF must not have a deviation.',
        "Move it to a module of the implementation's own.",
      );
    }
  },
};
