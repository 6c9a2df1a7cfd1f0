import { quote } from '../../../base/wording';
import { NODE_KEYWORDS } from '../../../syntax/grammar';
import type { Rule } from '../../subject/rule';
import { describeStatement } from '../../subject/text';

/** RFC 8407 4.3.1. Identities, features, enums and bits are left alone, as is one word in capitals, since those often name well-known values. */
export const identifierCase: Rule = {
  code: 'identifier-case',
  check(subject, warn) {
    for (const { statement } of subject.withKeyword(
      ...NODE_KEYWORDS,
      'module',
      'submodule',
      'typedef',
      'grouping',
      'extension',
    )) {
      const name = statement.argument ?? '';
      if (/^[a-z\d-]*$/.test(name) || /^[A-Z\d]+$/.test(name)) continue;
      const better = name
        .replace(/(?<=[a-z]{2})(?=[A-Z])|[_.]+/g, '-')
        .replace(/^-+/, '')
        .toLowerCase();
      warn(
        statement,
        `The name of the ${describeStatement(statement)} is not in lower case with hyphens.`,
        `Write ${quote(better)}.`,
      );
    }
  },
};
