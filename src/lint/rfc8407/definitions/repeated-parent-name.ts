import { quote } from '../../../base/wording';
import type { Rule } from '../../subject/rule';
import { describeStatement } from '../../subject/text';

/** RFC 8407 4.3.1. */
export const repeatedParentName: Rule = {
  code: 'repeated-parent-name',
  check(subject, warn) {
    for (const { statement, parent } of subject.withKeyword(
      'container',
      'list',
      'leaf',
      'leaf-list',
      'anydata',
      'anyxml',
    )) {
      const { keyword, argument: above } = parent!.statement;
      if ((keyword !== 'container' && keyword !== 'list') || !statement.argument!.startsWith(`${above}-`)) continue;
      const rest = statement.argument!.slice(above!.length + 1);
      warn(
        statement,
        `The ${describeStatement(statement)} repeats the name of its ${keyword}.`,
        `Its path says that already, so ${quote(rest)} may do.`,
      );
    }
  },
};
