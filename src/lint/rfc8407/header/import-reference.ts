import { childOf } from '../../../syntax/statement';
import type { Rule } from '../../subject/rule';
import { describeStatement, isIetf } from '../../subject/text';

/** RFC 8407 4.7. In YANG 1.0 an import cannot have one. */
export const importReference: Rule = {
  code: 'import-reference',
  check(subject, warn) {
    for (const { statement, source } of subject.withKeyword('import')) {
      if (source.version === '1' || !isIetf(statement.argument!) || childOf(statement, 'reference')) continue;
      warn(statement, `The ${describeStatement(statement)} has no reference.`, 'Add a "reference" that names its RFC.');
    }
  },
};
