import { quote } from '../../../base/wording';
import { revisionOf } from '../../../schema/link/module';
import type { Rule } from '../../subject/rule';

const FILE = /([^\\/@]+)(?:@([^\\/]*))?\.(yang|yin)$/i;

/** RFC 8407 3.2 and RFC 7950 5.2. */
export const fileName: Rule = {
  code: 'file-name',
  check({ module }, warn) {
    for (const { statement } of module.sources) {
      const [file, name, date, extension] = FILE.exec(statement.file ?? '') ?? [];
      const revision = revisionOf(statement);
      if (!file || (name === statement.argument && (date === undefined || date === revision))) continue;
      const expected = `${statement.argument}${date && revision ? `@${revision}` : ''}.${extension}`;
      warn(
        statement,
        `The file's name ${quote(file)} does not match its ${statement.keyword}.`,
        `Name it ${quote(expected)}.`,
      );
    }
  },
};
