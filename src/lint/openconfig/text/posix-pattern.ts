import type { Rule } from '../../subject/rule';

/** An escape that is a class in XML Schema, or the subtraction of a class. Other escapes are stepped over. */
const FOREIGN = /(\\[pPdDwWsSiIcC])|\\.|\[(?:\\[^pPdDwWsSiIcC]|[^\]\\])+?(-\[)/gs;

/** OpenConfig's "Regular expressions". */
export const posixPattern: Rule = {
  code: 'posix-pattern',
  check(subject, warn) {
    for (const { statement, parent } of subject.withKeyword('pattern')) {
      if (parent!.statement.children.some(({ keyword }) => keyword.endsWith(':posix-pattern'))) continue;
      const [found] = [...statement.argument!.matchAll(FOREIGN)].flatMap(
        ([, letter, subtraction]) => letter ?? subtraction ?? [],
      );
      if (found)
        warn(
          statement,
          `The pattern has "${found}", which the extended expressions of POSIX lack.`,
          'List the characters in brackets, or add an "oc-ext:posix-pattern".',
        );
    }
  },
};
