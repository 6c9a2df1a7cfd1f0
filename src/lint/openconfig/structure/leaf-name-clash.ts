import { describeNode, isLeafLike } from '../../../schema/kinds';
import { ancestorsOf } from '../../subject/axes';
import type { Rule } from '../../subject/rule';
import { dataChildrenOf, isContainerNamed } from '../../subject/trees';

/** OpenConfig's "Schema usability": tools leave out the `config` and `state` containers. A key is the exception. */
export const leafNameClash: Rule = {
  code: 'leaf-name-clash',
  check(subject, warn) {
    for (const leaf of subject.writtenNodes.filter(isLeafLike)) {
      const [parent, grandparent] = ancestorsOf(leaf);
      if (!grandparent || !(isContainerNamed(parent!, 'config') || isContainerNamed(parent!, 'state'))) continue;
      const namesake = dataChildrenOf(grandparent).find(
        (other) => other !== parent && other.name === leaf.name && !grandparent.keyLeaves.includes(other),
      );
      if (namesake)
        warn(
          leaf.statement,
          `The ${describeNode(leaf)} has the name of a ${namesake.kind} beside its container.`,
          'Rename one of the two.',
        );
    }
  },
};
