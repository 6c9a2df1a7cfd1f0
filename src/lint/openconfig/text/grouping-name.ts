import type { Rule } from '../../subject/rule';
import { describeStatement, type Nested } from '../../subject/text';

function endingFor({ statement, parent }: Nested): string | undefined {
  if (!parent) return '-top';
  return statement.keyword === 'container' && statement.argument === 'config' ? '-config' : undefined;
}

/** OpenConfig's "Grouping naming". A `state` container uses groupings of both kinds, so it tells nothing. */
export const groupingName: Rule = {
  code: 'grouping-name',
  check(subject, warn) {
    for (const { statement, source, parent } of subject.withKeyword('uses')) {
      const [grouping, ending] = [source.targets.get(statement), endingFor(parent!)];
      if (!ending || grouping?.source.module !== subject.module || grouping.statement.argument!.endsWith(ending))
        continue;
      const place = ending === '-top' ? 'at the top level' : 'in a "config" container';
      warn(
        grouping.statement,
        `The ${describeStatement(grouping.statement)} is used ${place}, and its name does not say so.`,
        `End it with "${ending}".`,
      );
    }
  },
};
