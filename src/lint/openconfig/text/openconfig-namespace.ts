import { childOf } from '../../../syntax/statement';
import type { Rule } from '../../subject/rule';

const START = 'http://openconfig.net/yang/';

/** OpenConfig's module template. */
export const openconfigNamespace: Rule = {
  code: 'openconfig-namespace',
  check({ module }, warn) {
    if (module.namespace.startsWith(START)) return;
    warn(
      childOf(module.statement, 'namespace') ?? module.statement,
      'The namespace is not below that of OpenConfig.',
      `Start it with "${START}".`,
    );
  },
};
