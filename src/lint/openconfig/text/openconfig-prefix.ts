import { quote } from '../../../base/wording';
import { childOf } from '../../../syntax/statement';
import type { Rule } from '../../subject/rule';

/** OpenConfig's "Prefix naming". */
export const openconfigPrefix: Rule = {
  code: 'openconfig-prefix',
  check({ module }, warn) {
    if (/^oc(-[a-z\d]+)+$/.test(module.prefix)) return;
    warn(
      childOf(module.statement, 'prefix') ?? module.statement,
      `The prefix ${quote(module.prefix)} does not have the form of OpenConfig.`,
      'Write "oc-xxx" or "oc-xxx-yyy".',
    );
  },
};
