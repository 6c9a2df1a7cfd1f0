import { childOf } from '../../../syntax/statement';
import type { Rule } from '../../subject/rule';
import { IETF_NAMESPACE, isIetf } from '../../subject/text';

/** RFC 8407 4.9. */
export const ietfNamespace: Rule = {
  code: 'ietf-namespace',
  check({ module }, warn) {
    const [stated, expected] = [childOf(module.statement, 'namespace'), IETF_NAMESPACE + module.name];
    if (!stated || !isIetf(module.name) || module.namespace === expected) return;
    warn(
      stated,
      "The namespace is not the IETF's URN followed by the name of the module.",
      `Before it is published, write "${expected}".`,
    );
  },
};
