import { quote } from '../../base/wording';
import type { Rule } from '../subject/rule';
import { unusedDefinitions } from '../subject/unused';

export const unusedGrouping: Rule = {
  code: 'unused-grouping',
  check(subject, warn) {
    for (const grouping of unusedDefinitions(subject, 'grouping', 'uses')) {
      const message = `The grouping ${quote(grouping.argument)} is not used in its scope.`;
      warn(grouping, message, 'Remove it, or move it to the top level, where other modules can use it.');
    }
  },
};
