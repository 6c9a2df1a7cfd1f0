import { quote } from '../../../base/wording';
import { childOf } from '../../../syntax/statement';
import type { Rule } from '../../subject/rule';

/** RFC 8407 3.6. */
export const oldYangVersion: Rule = {
  code: 'old-yang-version',
  check({ module }, warn) {
    if (module.version === '1.1') return;
    const newer = module.imports.find(({ version }) => version === '1.1');
    const reason = newer ? `, although it imports ${quote(newer.name)}, which is YANG 1.1` : '';
    warn(
      childOf(module.statement, 'yang-version') ?? module.statement,
      `The module is YANG 1.0${reason}.`,
      'State "yang-version 1.1".',
    );
  },
};
