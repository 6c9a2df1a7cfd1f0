import type { Rule } from '../../subject/rule';
import { describeStatement } from '../../subject/text';

/** OpenConfig's "Module naming" and "Submodule naming". */
export const openconfigName: Rule = {
  code: 'openconfig-name',
  check({ module }, warn) {
    for (const { statement } of module.sources) {
      const isMain = statement === module.statement;
      if ((isMain ? /^openconfig-./ : /^openconfig-.+-./).test(statement.argument!)) continue;
      warn(
        statement,
        `The ${describeStatement(statement)} is not named as those of OpenConfig are.`,
        `Name it "openconfig-FUNCTION${isMain ? '' : '-SUBFUNCTION'}".`,
      );
    }
  },
};
