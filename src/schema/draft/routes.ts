import { childrenOf } from '../../syntax/statement';
import type { Module, Written } from '../link/module';
import { stepsOf } from './targets';

/**
 * A top-level `augment` or `deviation` on the way to its target. It waits at each node until that node is opened, so
 * it costs nothing where the schema is not used.
 */
export interface Route extends Written {
  readonly isAugment: boolean;
  readonly steps: readonly string[];
  /** The `depth` of the node at which the last step arrives. */
  readonly depth: number;
}

export function routeOf({ statement, source }: Written): Route {
  const steps = stepsOf(statement.argument!);
  return { statement, source, isAugment: statement.keyword !== 'deviation', steps, depth: steps.length };
}

export function routesOf(modules: readonly Module[], keyword: 'augment' | 'deviation'): Route[] {
  return modules
    .flatMap((module) => module.sources)
    .flatMap((source) =>
      childrenOf(source.statement, keyword).flatMap((statement) =>
        source.refused.has(statement) ? [] : routeOf({ statement, source }),
      ),
    );
}
