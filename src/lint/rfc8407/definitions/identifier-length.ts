import { grammar } from '../../../syntax/grammar';
import type { Rule } from '../../subject/rule';

const LONGEST = 64;

/** RFC 8407 4.3. */
export const identifierLength: Rule = {
  code: 'identifier-length',
  check(subject, warn) {
    for (const { statement } of subject.statements) {
      const { keyword, argument = '' } = statement;
      const isDefined = grammar.get(keyword)?.syntax === 'identifier' && !/^(import|include|belongs-to)$/.test(keyword);
      if (isDefined && argument.length > LONGEST)
        warn(statement, `The name of this ${keyword} has ${argument.length} characters.`, `Shorten it to ${LONGEST}.`);
    }
  },
};
