import { quote } from '../../../base/wording';
import type { Rule } from '../../subject/rule';
import { linesOf } from '../../subject/text';

/** OpenConfig's "list". */
export const quotedKey: Rule = {
  code: 'quoted-key',
  check(subject, warn) {
    const lines = new Map(subject.module.sources.map((source) => [source, linesOf(source.statement)]));
    for (const { statement, source } of subject.withKeyword('key')) {
      const written = lines
        .get(source)!
        .slice(statement.line - 1, statement.line + 1)
        .join(' ')
        .slice(statement.column - 1);
      if (/^key\s+\w/.test(written)) warn(statement, 'The key has no quotes.', `Write ${quote(statement.argument)}.`);
    }
  },
};
