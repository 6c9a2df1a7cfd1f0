import type { Rule } from '../../subject/rule';
import { describeStatement } from '../../subject/text';

/** RFC 8407 4.14 and 4.26.3. YANG 1.0 has nothing to use in its place. */
export const avoidAnyxml: Rule = {
  code: 'avoid-anyxml',
  check(subject, warn) {
    for (const { statement, source } of subject.withKeyword('anyxml')) {
      if (source.version === '1.1')
        warn(
          statement,
          `The ${describeStatement(statement)} can hold only XML.`,
          'Use "anydata", unless it holds markup that YANG cannot describe.',
        );
    }
  },
};
