import { childOf } from '../../../syntax/statement';
import type { Rule } from '../../subject/rule';
import { isIetf } from '../../subject/text';

const PARTS = [
  [/Copyright \(c\) .{1,30} IETF Trust/i, 'the copyright line of the IETF Trust'],
  [/(Simplified|Revised) BSD License/i, 'the paragraph on the BSD License'],
] as const;

/** RFC 8407 3.1 and 4.8. */
export const ietfCopyright: Rule = {
  code: 'ietf-copyright',
  check({ module }, warn) {
    for (const { statement } of isIetf(module.name) ? module.sources : []) {
      const description = childOf(statement, 'description');
      const text = description?.argument?.replace(/\s+/g, ' ') ?? '';
      const missing = PARTS.filter(([form]) => !form.test(text)).map(([, name]) => name);
      if (description && missing.length > 0)
        warn(
          description,
          `The description lacks ${missing.join(' and ')}.`,
          'Add the text from https://trustee.ietf.org/license-info.',
        );
    }
  },
};
