import { quote } from '../../../base/wording';
import { argumentOf, childrenOf } from '../../../syntax/statement';
import type { Rule } from '../../subject/rule';

/** RFC 8407 4.26.1. */
export const repeatedImport: Rule = {
  code: 'repeated-import',
  check({ module }, warn) {
    for (const source of module.sources) {
      const dates = new Map<string | undefined, string | undefined>();
      for (const statement of childrenOf(source.statement, 'import')) {
        const [name, date] = [statement.argument, argumentOf(statement, 'revision-date')];
        if (dates.has(name) && dates.get(name) !== date)
          warn(statement, `Another revision of ${quote(name)} is imported already.`, 'Import only one.');
        dates.set(name, date);
      }
    }
  },
};
