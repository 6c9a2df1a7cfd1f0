import { alternativesOf, type Type } from '../../../types/type';
import type { Rule } from '../../subject/rule';

const takesAnyText = (type: Type): boolean => type.base === 'string' && !type.length && type.patterns.length === 0;

/** RFC 8407 4.11.4: in XML, a value goes to the first member that takes its text. */
export const unionOrder: Rule = {
  code: 'union-order',
  check(subject, warn) {
    for (const { statement, source, parent } of subject.withKeyword('type')) {
      if (statement.argument !== 'union' || parent!.statement.keyword === 'type') continue;
      const typedef = source.module.ordered.find((one) => one.statement === parent!.statement);
      const type = source.types.get(statement) ?? typedef?.type;
      const members = type ? alternativesOf(type) : [];
      const first = members.findIndex(takesAnyText);
      const hidden = first < 0 ? undefined : members.slice(first).find((member) => !takesAnyText(member));
      if (hidden)
        warn(
          statement,
          `A string that takes any text comes before the member of type "${hidden.base}".`,
          'Order the members from the most restrictive to the least.',
        );
    }
  },
};
