import { quote } from '../../base/wording';
import { childOf, type Statement } from '../../syntax/statement';
import { inDependencyOrder } from '../order';
import type { Report } from '../report';
import type { Definition } from './module';

interface Use {
  readonly statement: Statement;
  readonly target: Definition;
  /** Whether the `uses`, or a statement between it and its grouping, has a `when`. */
  readonly isConditional: boolean;
}

/** The `uses` statements of a grouping that name groupings of its own module. */
function usesIn({ statement: top, source }: Definition): Use[] {
  const below = (parent: Statement, underWhen: boolean): Use[] =>
    parent.children.flatMap((statement) => {
      if (statement.keyword === 'grouping') return [];
      const isConditional = underWhen || childOf(statement, 'when') !== undefined;
      const target = statement.keyword === 'uses' ? source.targets.get(statement) : undefined;
      const inner = below(statement, isConditional);
      return target?.source.module === source.module ? [{ statement, target, isConditional }, ...inner] : inner;
    });
  return below(top, false);
}

/**
 * RFC 7950 7.12 forbids a grouping to use itself, but yang-js takes it under a `when`. This marks each such `uses`,
 * and takes it out of the dependencies, so that only the circles without a `when` remain to be refused.
 */
export function allowConditionalRecursion(groupings: readonly Definition[], report: Report): void {
  const uses = new Map(groupings.map((grouping) => [grouping, usesIn(grouping)]));
  const leadsTo = (start: Definition, end: Definition): boolean =>
    inDependencyOrder([start], (grouping) => uses.get(grouping)?.map(({ target }) => target) ?? []).includes(end);
  for (const [grouping, own] of uses) {
    const { statement, source } = grouping;
    for (const use of own.filter(({ target, isConditional }) => isConditional && leadsTo(target, grouping))) {
      source.recursiveUses.add(use.statement);
      const message = `The grouping ${quote(statement.argument)} uses itself under a "when", which YANG forbids.`;
      report.warning(use.statement, 'circular-definition', message);
    }
    grouping.dependencies = own.filter((use) => !source.recursiveUses.has(use.statement)).map(({ target }) => target);
  }
}
