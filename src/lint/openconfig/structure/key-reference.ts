import { quote } from '../../../base/wording';
import type { Rule } from '../../subject/rule';

const PATH = /^\.\.\/([\w.-]+:)?(config|state)\/[^/[]+$/;

/** OpenConfig's "list". */
export const keyReference: Rule = {
  code: 'key-reference',
  check(subject, warn) {
    for (const list of subject.writtenNodes) {
      for (const key of list.keyLeaves) {
        if (key.type?.base === 'leafref' && PATH.test(key.type.path.argument!.trim())) continue;
        const hint = `Give it the type leafref, with the path "../${list.config ? 'config' : 'state'}/${key.name}".`;
        warn(
          subject.placeOf(key.statement, key),
          `The key ${quote(key.name)} does not refer to a leaf directly in "config" or "state".`,
          hint,
        );
      }
    }
  },
};
