import { quote } from '../../../base/wording';
import { statusOfNode } from '../../../schema/draft/compiled-node';
import { describeNode } from '../../../schema/kinds';
import type { Rule } from '../../subject/rule';

/** RFC 8407 4.23.1 and 4.23.3: such a tree is kept only as deprecated. */
export const stateTree: Rule = {
  code: 'state-tree',
  check(subject, warn) {
    const tops = subject.placedNodes.filter((node) => node.depth === 1 && node.module === subject.module);
    for (const node of tops.filter((one) => one.kind === 'container' && !one.config && statusOfNode(one) === 0)) {
      const twin = tops.find(({ name, config }) => config && node.name === `${name}-state`);
      if (twin)
        warn(
          subject.placeOf(node.statement, node),
          `The ${describeNode(node)} keeps state apart from ${quote(twin.name)}.`,
          `Move its nodes into ${quote(twin.name)}, and deprecate it.`,
        );
    }
  },
};
