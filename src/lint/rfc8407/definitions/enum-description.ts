import { argumentOf } from '../../../syntax/statement';
import type { Rule } from '../../subject/rule';
import { describeStatement } from '../../subject/text';

/** RFC 8407 4.11.3. A type that only picks some members of another has their descriptions there. */
export const enumDescription: Rule = {
  code: 'enum-description',
  check(subject, warn) {
    for (const { statement, parent } of subject.withKeyword('enum', 'bit')) {
      if (!/^(enumeration|bits)$/.test(parent!.statement.argument!) || argumentOf(statement, 'description')?.trim())
        continue;
      warn(statement, `The ${describeStatement(statement)} has no description.`, 'Add a "description".');
    }
  },
};
