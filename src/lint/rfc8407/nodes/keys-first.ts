import { listNames } from '../../../base/wording';
import { describeNode } from '../../../schema/kinds';
import type { Rule } from '../../subject/rule';

/** RFC 8407 4.14. */
export const keysFirst: Rule = {
  code: 'keys-first',
  check(subject, warn) {
    for (const list of subject.writtenNodes) {
      if (list.keyLeaves.every((key, index) => list.members[index] === key)) continue;
      const names = listNames(list.keyLeaves.map(({ name }) => name));
      warn(
        list.statement,
        `The ${describeNode(list)} does not start with its keys, in their order.`,
        `Define ${names} first.`,
      );
    }
  },
};
