import { judgeConditions } from '../subject/conditions';
import type { Rule } from '../subject/rule';
import { pathOf } from '../subject/trees';

const HINT =
  'A condition on configuration sees no state data. Refer to configuration, or make the node "config false".';

/** RFC 7950 6.4.1: the accessible tree of configuration holds only configuration. */
export const configReadsState: Rule = {
  code: 'config-reads-state',
  check(subject, warn) {
    judgeConditions(subject, warn, ({ moves, holder, tree }) =>
      (tree.kind === 'datastore' ? moves : []).map(({ step, from, to, isOptional }) => {
        const entersState = from.some(({ config }) => config) && to.length > 0 && !to.some(({ config }) => config);
        const isBlind = holder.config && entersState;
        return {
          about: step,
          isOptional,
          fault: isBlind ? [`reads ${pathOf(to[0]!)}, which is state`, HINT] : undefined,
        };
      }),
    );
  },
};
