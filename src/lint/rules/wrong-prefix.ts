import { splitName } from '../../base/names';
import { quote } from '../../base/wording';
import type { Rule } from '../subject/rule';

/** RFC 7950 7.9.3: the compiler finds a default case by its name, so a wrong prefix would go unnoticed. */
export const wrongPrefix: Rule = {
  code: 'wrong-prefix',
  check(subject, warn) {
    for (const { statement, source, parent } of subject.withKeyword('default')) {
      const [prefix, name] = splitName(statement.argument!);
      const named = source.moduleOf(prefix);
      const mayNameCase = /^(choice|refine|deviate)$/.test(parent!.statement.keyword);
      if (!mayNameCase || !named || named === source.module) continue;
      const choices = subject.trees.flatMap(({ nodes }) => nodes.filter(({ defaultCase }) => defaultCase));
      const option = choices.find(({ statedDefaults }) => statedDefaults[0]?.statement === statement)?.defaultCase;
      if (!option || option.module.name === named.name) continue;
      const home = option.module.name;
      const ownPrefix = option.module === source.module ? undefined : source.prefixFor(home);
      warn(
        statement,
        `The prefix ${quote(prefix)} stands for module ${quote(named.name)}, and the case ${quote(name)} is in ${quote(home)}.`,
        `Write ${quote(ownPrefix ? `${ownPrefix}:${name}` : name)}.`,
      );
    }
  },
};
