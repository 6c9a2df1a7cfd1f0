import { quote } from '../../../base/wording';
import type { Rule } from '../../subject/rule';

const KEY_WORD = /\b(MUST|SHALL|SHOULD|REQUIRED|RECOMMENDED|MAY|OPTIONAL)\b/;

/** RFC 8407 3.6. */
export const normativeExample: Rule = {
  code: 'normative-example',
  check(subject, warn) {
    for (const { statement } of subject.module.name.startsWith('example-') ? subject.withKeyword('description') : []) {
      const [word] = KEY_WORD.exec(statement.argument!) ?? [];
      if (word)
        warn(
          statement,
          `An example has no normative text, and this description says ${quote(word)}.`,
          'Write it in lower case.',
        );
    }
  },
};
