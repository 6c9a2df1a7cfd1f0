import type { Rule } from '../subject/rule';
import { warnOfUnused } from '../subject/unused';

export const unusedTypedef: Rule = {
  code: 'unused-typedef',
  check: (subject, warn) => warnOfUnused(subject, warn, 'typedef', 'type'),
};
