import { quote } from '../../../base/wording';
import { equalitiesIn, judgeOwnConditions, typesOf } from '../../subject/conditions';
import type { Rule } from '../../subject/rule';

/** RFC 8407 4.6.4. */
export const identityPrefix: Rule = {
  code: 'identity-prefix',
  check(subject, warn) {
    judgeOwnConditions(subject, warn, (reading) => {
      const compared = equalitiesIn(reading).flatMap(({ leaves, other }) =>
        typesOf(leaves).some(({ base }) => base === 'identityref') ? other : [],
      );
      const bases = reading.parts.flatMap(({ expr }) =>
        expr.kind === 'call' && expr.name.startsWith('derived-from') ? expr.args[1]! : [],
      );
      return [...compared, ...bases].flatMap((about) => {
        if (about.kind !== 'string' || !subject.module.definitions.get('identity', about.value)) return [];
        const { prefix } = subject.sourceOf(reading.condition.statement)!;
        return {
          about,
          fault: [
            `names the identity ${quote(about.value)} without a prefix`,
            `Write ${quote(`${prefix}:${about.value}`)}.`,
          ],
        };
      });
    });
  },
};
