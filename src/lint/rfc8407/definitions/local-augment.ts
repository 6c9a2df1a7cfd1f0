import { describeNode } from '../../../schema/kinds';
import type { Rule } from '../../subject/rule';

/** RFC 8407 4.19. */
export const localAugment: Rule = {
  code: 'local-augment',
  check(subject, warn) {
    for (const node of subject.placedNodes) {
      for (const { statement, source, isAugment, depth } of node.routes) {
        // A node from the grouping of another text cannot be added to in place.
        if (!isAugment || depth !== node.depth || node.source !== source || node.module !== source.module) continue;
        warn(
          statement,
          `The augment adds to the ${describeNode(node)}, which is defined in the same text.`,
          'Write its nodes in place.',
        );
      }
    }
  },
};
