import type { Rule } from '../../subject/rule';
import { describeStatement } from '../../subject/text';

/** OpenConfig's "Enumerations". */
export const enumCase: Rule = {
  code: 'enum-case',
  check(subject, warn) {
    for (const { statement } of subject.withKeyword('enum')) {
      if (!/^[A-Z\d][A-Z\d_.]*$/.test(statement.argument!))
        warn(
          statement,
          `The ${describeStatement(statement)} is not in upper case with underscores.`,
          'Start with A-Z or a digit, and go on with those, "_" and ".".',
        );
    }
  },
};
