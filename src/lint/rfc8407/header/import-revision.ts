import { prefixOf } from '../../../base/names';
import { argumentOf, childOf, childrenOf } from '../../../syntax/statement';
import type { Rule } from '../../subject/rule';
import { describeStatement } from '../../subject/text';

/** RFC 8407 4.7: a newer revision of a grouping would change the nodes of those who use it. */
export const importRevision: Rule = {
  code: 'import-revision',
  check(subject, warn) {
    for (const { statement, source } of subject.withKeyword('uses')) {
      const home = source.targets.get(statement)?.source;
      if (!home || home === source) continue;
      const linkage =
        home.module === source.module
          ? childrenOf(source.statement, 'include').find(({ argument }) => argument === home.statement.argument)
          : childrenOf(source.statement, 'import').find(
              (one) => argumentOf(one, 'prefix') === prefixOf(statement.argument!),
            );
      if (!linkage || childOf(linkage, 'revision-date')) continue;
      warn(
        linkage,
        `The ${describeStatement(linkage)} brings a grouping, and has no revision-date.`,
        'Add a "revision-date", so that a new revision cannot change this module.',
      );
    }
  },
};
