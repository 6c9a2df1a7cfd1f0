import { isMandatory } from '../../../schema/compile/rules';
import { describeNode } from '../../../schema/kinds';
import type { Rule } from '../../subject/rule';

/** RFC 8407 4.10. */
export const mandatoryTopNode: Rule = {
  code: 'mandatory-top-node',
  check(subject, warn) {
    for (const node of subject.placedNodes) {
      if (node.depth > 1 || node.module !== subject.module || node.whens.length > 0 || !isMandatory(node, true))
        continue;
      warn(
        subject.placeOf(node.statement, node),
        `The top-level ${describeNode(node)} is mandatory, so an empty datastore is invalid.`,
        'Give what is mandatory a default, or put it in a presence container.',
      );
    }
  },
};
