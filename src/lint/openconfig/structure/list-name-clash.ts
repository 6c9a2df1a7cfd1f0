import { describeNode } from '../../../schema/kinds';
import { ancestorsOf } from '../../subject/axes';
import type { Rule } from '../../subject/rule';
import { dataChildrenOf } from '../../subject/trees';

/** OpenConfig's "Schema usability": tools leave out the container around a list. */
export const listNameClash: Rule = {
  code: 'list-name-clash',
  check(subject, warn) {
    for (const list of subject.writtenNodes.filter(({ kind }) => kind === 'list')) {
      const [parent, grandparent] = ancestorsOf(list);
      if (!grandparent || parent!.kind !== 'container') continue;
      const namesake = dataChildrenOf(grandparent).find((other) => other !== parent && other.name === list.name);
      if (namesake)
        warn(
          list.statement,
          `The ${describeNode(list)} has the name of a ${namesake.kind} beside its container.`,
          'Rename one of the two.',
        );
    }
  },
};
