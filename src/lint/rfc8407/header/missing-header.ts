import { argumentOf } from '../../../syntax/statement';
import type { Rule } from '../../subject/rule';
import { describeStatement } from '../../subject/text';

/** RFC 8407 4.8. */
export const missingHeader: Rule = {
  code: 'missing-header',
  check({ module }, warn) {
    for (const { statement } of module.sources) {
      for (const keyword of ['organization', 'contact', 'description', 'revision']) {
        if (!argumentOf(statement, keyword)?.trim())
          warn(statement, `The ${describeStatement(statement)} has no ${keyword}.`, `Add the statement "${keyword}".`);
      }
    }
  },
};
