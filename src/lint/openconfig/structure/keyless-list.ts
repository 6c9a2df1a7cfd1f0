import type { CompiledNode } from '../../../schema/draft/compiled-node';
import { describeNode } from '../../../schema/kinds';
import { childOf } from '../../../syntax/statement';
import { ancestorsOf } from '../../subject/axes';
import type { Rule } from '../../subject/rule';

const isAtomic = ({ statement }: CompiledNode): boolean =>
  statement.children.some(({ keyword }) => /:(telemetry-)?atomic$/.test(keyword));

/** OpenConfig's "list": gNMI cannot address the entries, so they must be sent together. */
export const keylessList: Rule = {
  code: 'keyless-list',
  check(subject, warn) {
    for (const list of subject.writtenNodes) {
      if (
        list.kind !== 'list' ||
        list.inMessage ||
        list.depth === 1 ||
        childOf(list.statement, 'key') ||
        ancestorsOf(list).some(isAtomic)
      )
        continue;
      warn(
        list.statement,
        `The ${describeNode(list)} has no key.`,
        'Give it one, or mark its container "oc-ext:telemetry-atomic".',
      );
    }
  },
};
