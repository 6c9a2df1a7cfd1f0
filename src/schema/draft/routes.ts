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

const routesByModule = new WeakMap<Module, readonly Route[]>();

/** A module is compiled again with each that is imported after it, so its routes are kept. */
export function routesOf(module: Module): readonly Route[] {
  const routes =
    routesByModule.get(module) ??
    module.sources.flatMap((source) =>
      source.statement.children
        .filter((statement) => /^(augment|deviation)$/.test(statement.keyword) && !source.refused.has(statement))
        .map((statement) => routeOf({ statement, source })),
    );
  routesByModule.set(module, routes);
  return routes;
}
