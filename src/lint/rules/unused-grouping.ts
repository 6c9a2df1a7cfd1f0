import type { Rule } from '../subject/rule';
import { warnOfUnused } from '../subject/unused';

export const unusedGrouping: Rule = {
  code: 'unused-grouping',
  check: (subject, warn) => warnOfUnused(subject, warn, 'grouping', 'uses'),
};
