import { quote } from '../../../base/wording';
import { dataParent } from '../../../schema/draft/data-tree';
import { describeNode } from '../../../schema/kinds';
import type { Rule } from '../../subject/rule';
import { dataChildrenOf } from '../../subject/trees';

/** OpenConfig's "list". */
export const listContainer: Rule = {
  code: 'list-container',
  check(subject, warn) {
    for (const list of subject.writtenNodes.filter(({ kind, inMessage }) => kind === 'list' && !inMessage)) {
      const parent = dataParent(list)!;
      // What surrounds the top of a grouping is up to whoever uses it.
      if (!parent.above && !subject.placedNodes.includes(list)) continue;
      const isEnclosed = parent.above !== undefined && parent.kind === 'container';
      const other = isEnclosed ? dataChildrenOf(parent).find((child) => child !== list) : undefined;
      if (isEnclosed && !other) continue;
      const problem = other ? `shares its container with ${quote(other.name)}` : 'has no container around it';
      warn(list.statement, `The ${describeNode(list)} ${problem}.`, 'Put it in a container that holds nothing else.');
    }
  },
};
