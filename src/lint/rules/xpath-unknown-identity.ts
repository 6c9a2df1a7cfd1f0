import { splitName } from '../../base/names';
import { quote } from '../../base/wording';
import { expressionsOf } from '../subject/expressions';
import { identitiesAround, identityHint } from '../subject/identities';
import type { Rule } from '../subject/rule';

/** RFC 7950 10.4.1: the prefix is one of the text that has the expression, and a bare name is that module's own. */
export const xpathUnknownIdentity: Rule = {
  code: 'xpath-unknown-identity',
  check(subject, warn) {
    for (const { statement, source, xpath, parts } of expressionsOf(subject, 'must', 'when')) {
      for (const part of parts) {
        if (part.kind !== 'call' || !part.name.startsWith('derived-from') || part.args[1]?.kind !== 'string') continue;
        const text = part.args[1].value;
        const [prefix, name] = splitName(text);
        const module = source.moduleOf(prefix);
        if (module?.definitions.get('identity', name) || module?.lostSubmodule || source.lostImports.has(prefix))
          continue;
        const problem = module
          ? `module ${quote(module.name)} has no identity ${quote(name)}`
          : `the prefix ${quote(prefix)} is not declared`;
        const hint = identityHint(text, identitiesAround(subject.module).values(), xpath);
        const fallback = 'Name an identity with the prefix of the import that brings it.';
        warn(statement, `${part.name}() names ${quote(text)}, but ${problem}.`, hint ?? fallback);
      }
    }
  },
};
