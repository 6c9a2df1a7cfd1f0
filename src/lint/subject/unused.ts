import { localNameOf } from '../../base/names';
import { quote } from '../../base/wording';
import type { Statement } from '../../syntax/statement';
import type { Warn } from './rule';
import type { Subject } from './subject';
import { descendantsOf } from './text';

/**
 * The typedefs or groupings that nothing in their scope names. Those at the top of a module are left out, since any
 * module may import them (RFC 7950 5.5).
 * @param user The keyword of the statement that names one.
 */
function unusedDefinitions(subject: Subject, keyword: string, user: string): Statement[] {
  const namesByScope = new Map<Statement, Set<string>>();
  const namesIn = (scope: Statement): Set<string> => {
    if (!namesByScope.has(scope)) {
      const users = descendantsOf(scope).filter((one) => one.keyword === user || one.keyword.includes(':'));
      namesByScope.set(scope, new Set(users.map(({ argument = '' }) => localNameOf(argument))));
    }
    return namesByScope.get(scope)!;
  };
  return subject.withKeyword(keyword).flatMap(({ statement, source, parent }) => {
    // A statement that could not be read may have been the one that used it.
    const isKnown = parent?.parent && source.refused.size === 0;
    return isKnown && !namesIn(parent.statement).has(statement.argument!) ? statement : [];
  });
}

/** @param user The keyword of the statements that use such a definition. */
export function warnOfUnused(
  subject: Subject,
  warn: Warn,
  keyword: 'grouping' | 'typedef',
  user: 'uses' | 'type',
): void {
  for (const definition of unusedDefinitions(subject, keyword, user)) {
    const message = `The ${keyword} ${quote(definition.argument)} is not used in its scope.`;
    warn(definition, message, 'Remove it, or move it to the top level, where other modules can use it.');
  }
}
