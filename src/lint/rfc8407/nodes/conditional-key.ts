import { localNameOf } from '../../../base/names';
import { quote } from '../../../base/wording';
import type { CompiledNode } from '../../../schema/draft/compiled-node';
import { childrenOf, type Statement } from '../../../syntax/statement';
import type { Rule } from '../../subject/rule';

const featuresOf = ({ statement, broughtBy }: CompiledNode): Statement[] =>
  [statement, ...broughtBy].flatMap((one) => childrenOf(one, 'if-feature'));

const featuresOver = (node: CompiledNode | undefined): string[] =>
  node ? [...featuresOf(node).map(({ argument }) => localNameOf(argument!)), ...featuresOver(node.above)] : [];

/** RFC 8407 4.5. YANG 1.1 refuses both. */
export const conditionalKey: Rule = {
  code: 'conditional-key',
  check(subject, warn) {
    for (const list of subject.writtenNodes) {
      for (const key of list.keyLeaves) {
        const own = featuresOf(key).filter(({ argument }) => !featuresOver(list).includes(localNameOf(argument!)));
        for (const condition of [...key.whens.map(({ statement }) => statement), ...own]) {
          warn(
            subject.placeOf(condition, key),
            `The key ${quote(key.name)} has its own "${condition.keyword}".`,
            'Put the condition on the list.',
          );
        }
      }
    }
  },
};
