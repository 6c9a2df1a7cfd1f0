import { quote } from '../../../base/wording';
import { equalitiesIn, judgeOwnConditions, typesOf } from '../../subject/conditions';
import type { Rule } from '../../subject/rule';

/** RFC 8407 4.6.2. YANG 1.0 has no other way. */
export const identityEquality: Rule = {
  code: 'identity-equality',
  check(subject, warn) {
    judgeOwnConditions(subject, warn, (reading) =>
      (subject.module.version === '1.1' ? equalitiesIn(reading) : []).flatMap(({ expr, leaves, other }) => {
        if (
          other.kind !== 'string' ||
          other.value === '' ||
          !typesOf(leaves).every(({ base }) => base === 'identityref')
        )
          return [];
        return {
          about: expr,
          fault: [
            `compares an identityref with ${quote(other.value)}, and so misses the identities derived from that`,
            'Use derived-from-or-self().',
          ],
        };
      }),
    );
  },
};
