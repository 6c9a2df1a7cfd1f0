import { localNameOf, prefixOf } from '../../../base/names';
import { stepsOf } from '../../../schema/draft/targets';
import type { Rule } from '../../subject/rule';

/** RFC 8407 4.20: the result may depend on the order in which they are applied. */
export const repeatedDeviation: Rule = {
  code: 'repeated-deviation',
  check(subject, warn) {
    const targets = new Set<string>();
    for (const { statement, source } of subject.withKeyword('deviation')) {
      const target = stepsOf(statement.argument!)
        .map((step) => `${source.prefixes(prefixOf(step))}:${localNameOf(step)}`)
        .join('/');
      if (targets.has(target))
        warn(statement, 'The module has another deviation of this node.', 'Put all its "deviate" statements in one.');
      targets.add(target);
    }
  },
};
