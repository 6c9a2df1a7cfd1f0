import { quote } from '../../base/wording';
import type { Rule } from '../subject/rule';
import { unusedDefinitions } from '../subject/unused';

export const unusedTypedef: Rule = {
  code: 'unused-typedef',
  check(subject, warn) {
    for (const typedef of unusedDefinitions(subject, 'typedef', 'type')) {
      const message = `The typedef ${quote(typedef.argument)} is not used in its scope.`;
      warn(typedef, message, 'Remove it, or move it to the top level, where other modules can use it.');
    }
  },
};
