import { localNameOf, prefixOf } from '../../base/names';
import { quote } from '../../base/wording';
import { stepsOf } from '../../schema/draft/targets';
import type { Source, Written } from '../../schema/link/module';
import { inDependencyOrder } from '../../schema/order';
import type { Rule } from '../subject/rule';
import type { Subject } from '../subject/subject';
import { describeStatement, type Nested } from '../subject/text';

/** The node of the module's own that the path of a top-level augment starts with. */
function topNodeOf({ statement, source }: Nested, subject: Subject): Written[] {
  const [first = ''] = stepsOf(statement.argument!);
  if (source.moduleOf(prefixOf(first)) !== source.module) return [];
  const node = subject.placedNodes.find(({ depth, name }) => depth === 1 && name === localNameOf(first));
  const home = node && subject.sourceOf(node.broughtBy.at(-1) ?? node.statement);
  return home ? [{ statement: node.statement, source: home }] : [];
}

function definitionsUsedBy(nested: Nested, subject: Subject): Written[] {
  const { statement, source, parent } = nested;
  const { keyword, argument = '' } = statement;
  if (keyword === 'augment' && !parent?.parent) return topNodeOf(nested, subject);
  const found =
    keyword === 'if-feature'
      ? argument.split(/[\s()]+/).map((name) => source.scope.lookup('feature', name))
      : [keyword.includes(':') ? source.scope.lookup('extension', keyword) : source.targets.get(statement)];
  return found.filter((definition) => definition !== undefined);
}

/** RFC 6020 5.1: a YANG 1.0 submodule must itself include each submodule whose definitions it uses. */
export const missingInclude: Rule = {
  code: 'missing-include',
  check(subject, warn) {
    const [main] = subject.module.sources;
    const isReached = (home: Source, from: Source): boolean =>
      inDependencyOrder([from], ({ includes }) => includes).includes(home);
    for (const nested of subject.statements) {
      const { statement, source } = nested;
      if (source === main || source.version !== '1') continue;
      for (const { statement: definition, source: home } of definitionsUsedBy(nested, subject)) {
        if (home.module !== source.module || home === source || source.includes.includes(home)) continue;
        // Linking has reported these as "not-included".
        if (/^(typedef|grouping|identity|feature)$/.test(definition.keyword) && !isReached(home, source)) continue;
        const name = home.statement.argument;
        warn(
          statement,
          `The ${describeStatement(definition)} is defined in ${quote(name)}, which this YANG 1.0 submodule does not include itself.`,
          home === main ? 'Move it to a submodule and include that, or use YANG 1.1.' : `Add "include ${name};".`,
        );
      }
    }
  },
};
