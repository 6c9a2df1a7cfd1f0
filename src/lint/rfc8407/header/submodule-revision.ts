import { revisionOf } from '../../../schema/link/module';
import { childrenOf } from '../../../syntax/statement';
import type { Rule } from '../../subject/rule';
import { describeStatement } from '../../subject/text';

/** RFC 8407 4.7. */
export const submoduleRevision: Rule = {
  code: 'submodule-revision',
  check({ module }, warn) {
    for (const submodule of module.submodules) {
      const revision = revisionOf(submodule);
      if (!revision || !module.revision || revision <= module.revision) continue;
      const include = childrenOf(module.statement, 'include').find(({ argument }) => argument === submodule.argument);
      warn(
        include ?? module.statement,
        `The ${describeStatement(submodule)} is of ${revision}, and so newer than its module.`,
        'Add a revision to the module.',
      );
    }
  },
};
