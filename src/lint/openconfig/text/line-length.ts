import type { Rule } from '../../subject/rule';
import { linesOf } from '../../subject/text';

const LONGEST = 70;

/** OpenConfig's "Line length". */
export const lineLength: Rule = {
  code: 'line-length',
  check({ module }, warn) {
    for (const { statement } of module.sources) {
      for (const [index, line] of linesOf(statement).entries()) {
        const { length } = [...line];
        if (length > LONGEST)
          warn(
            { file: statement.file, line: index + 1, column: LONGEST + 1 },
            `The line has ${length} characters.`,
            `Break it at ${LONGEST}.`,
          );
      }
    }
  },
};
