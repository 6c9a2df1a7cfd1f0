import type { CompiledNode } from '../../../schema/draft/compiled-node';
import { describeNode, isChoiceOrCase, isLeafLike } from '../../../schema/kinds';
import { ancestorsOf } from '../../subject/axes';
import type { Rule } from '../../subject/rule';
import { dataChildrenOf, isContainerNamed } from '../../subject/trees';

type Fault = readonly [problem: string, hint: string] | undefined;

const isState = (node: CompiledNode): boolean => isContainerNamed(node, 'state');

function faultInConfig(node: CompiledNode, config: CompiledNode, holder: CompiledNode): Fault {
  if (!isLeafLike(node)) return ['lies in "config", which holds only leaves', 'Move it beside "config".'];
  if (!node.config && config.config) return ['is state, and lies in "config"', 'Move it to "state".'];
  const state = dataChildrenOf(holder).find(isState);
  // At the top of a grouping, the "state" may come from whoever uses that.
  const isMirrored = state ? dataChildrenOf(state).some(({ name }) => name === node.name) : !holder.above;
  return isMirrored ? undefined : ['is in "config", and not in a "state" beside that', 'Use its grouping in both.'];
}

/** @param isPlaced Whether all that is above the node is known, which in a grouping it is not. */
function faultOf(node: CompiledNode, isPlaced: boolean): Fault {
  const ancestors = ancestorsOf(node);
  const [parent, grandparent] = ancestors;
  if (grandparent && isContainerNamed(parent!, 'config')) return faultInConfig(node, parent!, grandparent);
  if (isContainerNamed(node, 'config') && node.statedConfig?.argument === 'false')
    return ['is "config false"', 'Move state to "state".'];
  if (!isPlaced) return undefined;
  if (isState(node) && node.config) return ['is configuration', 'Add "config false".'];
  if (!isLeafLike(node) || parent!.keyLeaves.includes(node) || ancestors.some(isState)) return undefined;
  const home = node.config ? 'config' : 'state';
  return [`is not in a container named "${home}"`, `Move it into "${home}".`];
}

/** OpenConfig's "Modeling operational state", and the example of its appendix. */
export const configAndState: Rule = {
  code: 'config-and-state',
  check(subject, warn) {
    for (const { kind, nodes } of subject.trees) {
      for (const node of nodes) {
        const isJudged = node.source.module === subject.module && !node.inMessage && !isChoiceOrCase(node);
        const fault = isJudged && faultOf(node, kind === 'datastore');
        if (fault) warn(node.statement, `The ${describeNode(node)} ${fault[0]}.`, fault[1]);
      }
    }
  },
};
