import { quote } from '../../../base/wording';
import type { Rule } from '../../subject/rule';

/** RFC 8407 4.11.5. */
export const emptyType: Rule = {
  code: 'empty-type',
  check(subject, warn) {
    for (const node of subject.writtenNodes) {
      if (node.type?.base !== 'empty' || (node.kind === 'leaf' && !node.above!.keyLeaves.includes(node))) continue;
      const role = node.kind === 'leaf' ? 'key' : node.kind;
      warn(
        node.statement,
        `The ${role} ${quote(node.name)} has the type "empty", which has only one value.`,
        'Use another type, such as "boolean".',
      );
    }
  },
};
