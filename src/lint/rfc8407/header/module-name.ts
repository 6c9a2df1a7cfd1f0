import { quote } from '../../../base/wording';
import type { Rule } from '../../subject/rule';
import { IETF_NAMESPACE, isIetf } from '../../subject/text';

/** RFC 8407 4.1. */
export const moduleName: Rule = {
  code: 'module-name',
  check({ module }, warn) {
    const isOfIetf = module.namespace.startsWith(IETF_NAMESPACE);
    for (const { statement } of module.sources) {
      if (isOfIetf ? isIetf(statement.argument!) : /.-./.test(statement.argument!)) continue;
      const hint = isOfIetf
        ? 'In the namespace of the IETF, start it with "ietf-" or "iana-".'
        : 'Start it with a word such as "acme-", or "example-" for an example.';
      warn(
        statement,
        `The name ${quote(statement.argument)} does not start with the prefix of its organization.`,
        hint,
      );
    }
  },
};
