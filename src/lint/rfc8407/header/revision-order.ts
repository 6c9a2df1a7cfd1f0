import { childrenOf } from '../../../syntax/statement';
import type { Rule } from '../../subject/rule';
import { describeStatement } from '../../subject/text';

/** RFC 8407 4.8 and RFC 7950 7.1.9. */
export const revisionOrder: Rule = {
  code: 'revision-order',
  check({ module }, warn) {
    for (const source of module.sources) {
      const revisions = childrenOf(source.statement, 'revision');
      for (const [index, revision] of revisions.entries()) {
        const above = revisions[index - 1]?.argument;
        if (above && revision.argument! >= above)
          warn(
            revision,
            `The ${describeStatement(revision)} is not older than the one above it.`,
            'List the newest first, and give each a date of its own.',
          );
      }
    }
  },
};
