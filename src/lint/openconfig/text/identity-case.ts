import { quote } from '../../../base/wording';
import type { Rule } from '../../subject/rule';
import { describeStatement } from '../../subject/text';

/** OpenConfig's "Identities". */
export const identityCase: Rule = {
  code: 'identity-case',
  check(subject, warn) {
    for (const { statement } of subject.withKeyword('identity')) {
      const name = statement.argument!;
      if (/[a-z-]/.test(name))
        warn(
          statement,
          `The ${describeStatement(statement)} is not in upper case with underscores.`,
          `Write ${quote(name.toUpperCase().replaceAll('-', '_'))}.`,
        );
    }
  },
};
