import { prefixOf } from '../../../base/names';
import { quote } from '../../../base/wording';
import type { Rule } from '../../subject/rule';

/** RFC 8407 4.2. For an instance identifier, RFC 7950 already asks for prefixes. */
export const defaultPrefix: Rule = {
  code: 'default-prefix',
  check(subject, warn) {
    const typedefs = subject.module
      .definitionsOf('typedef')
      .map(({ type, default: stated }) => ({ type, statedDefaults: stated ? [stated] : [] }));
    for (const { type, statedDefaults } of [...typedefs, ...subject.trees.flatMap(({ nodes }) => nodes)]) {
      for (const { statement, source } of type?.base === 'identityref' ? statedDefaults : []) {
        if (source.module !== subject.module || prefixOf(statement.argument!)) continue;
        warn(
          statement,
          `The identity ${quote(statement.argument)} has no prefix.`,
          `Write ${quote(`${source.prefix}:${statement.argument}`)}.`,
        );
      }
    }
  },
};
