import { prefixOf } from '../../../base/names';
import { quote } from '../../../base/wording';
import { stepsOf } from '../../../schema/draft/targets';
import { expressionsOf } from '../../subject/expressions';
import { isNamed } from '../../subject/reading';
import type { Rule } from '../../subject/rule';
import { isWithin, type Nested } from '../../subject/text';

/** In a grouping or a typedef a bare name is that of whoever uses it, so a prefix would change its meaning. */
const isReusable = (nested: Nested): boolean => isWithin(nested, 'grouping') || isWithin(nested, 'typedef');

/** RFC 8407 4.2. */
export const pathPrefix: Rule = {
  code: 'path-prefix',
  check(subject, warn) {
    const leafrefs = expressionsOf(subject, 'path').map((path) => ({
      nested: path,
      bare: path.steps.filter(isNamed).find(({ test }) => test.module === undefined)?.test.local,
    }));
    const targets = subject
      .withKeyword('augment', 'deviation')
      .filter(({ statement }) => statement.argument!.startsWith('/'))
      .map((nested) => ({ nested, bare: stepsOf(nested.statement.argument!).find((step) => !prefixOf(step)) }));
    for (const { nested, bare } of [...leafrefs, ...targets]) {
      if (bare && !isReusable(nested))
        warn(
          nested.statement,
          `The name ${quote(bare)} in this path has no prefix.`,
          `Write ${quote(`${nested.source.prefix}:${bare}`)}.`,
        );
    }
  },
};
