import { printIdentifier } from '../../path/instance-identifier';
import type { Value } from '../../types/codec';
import type { Shape } from '../shape/shape';
import { SHAPE } from '../shape/slots';
import { type Branch, branchIn, entriesAround, isHeld, type Slot, slotOf } from '../storage/branch';
import { pathOf } from '../storage/branch-path';
import { caseInUse } from '../storage/cases';
import type { Entries } from '../storage/entries';
import { joinValues } from '../storage/keys';
import type { DataTree } from './data-tree';
import type { Diagnostics } from './diagnostics';
import { notUnique } from './faults';
import { ValueIndex } from './value-index';

/** For each leaf of a `unique` statement, the shapes from below the list down to it. */
export type UniqueRoutes = readonly (readonly Shape[])[];

const routesByList = new WeakMap<Shape, readonly UniqueRoutes[]>();

/** A statement with a leaf whose feature is off can never be broken, and is left out. */
export function uniquesOf(list: Shape): readonly UniqueRoutes[] {
  let routes = routesByList.get(list);
  if (!routes) {
    routes = list.node.uniques
      .map((leaves) => leaves.map((leaf) => list.shapes.shapeOf(leaf)?.lineage(list.depth)))
      .filter((statement): statement is Shape[][] => !statement.includes(undefined));
    routesByList.set(list, routes);
  }
  return routes;
}

/**
 * RFC 7950 7.8.3: defaults count, and an entry that lacks one of the leaves is not compared. In partial data, a leaf
 * that is absent need not have its default.
 */
function tupleOf({ host, partial }: DataTree, entry: Branch, routes: UniqueRoutes): string | undefined {
  const values: Value[] = [];
  for (const route of routes) {
    let held: Slot = entry;
    for (const shape of route) {
      const parent = held as Branch;
      held = slotOf(parent, shape);
      if (held === undefined && !partial && (!shape.state || host.expectsState(parent)))
        held = host.implied(parent, shape);
      if (held === undefined || shape.kind === 'list' || (shape.nonPresence && !caseInUse(parent, shape.inCase)))
        return undefined;
    }
    values.push(held!);
  }
  return joinValues(values);
}

function indexesOf(tree: DataTree, entries: Entries, statements: readonly UniqueRoutes[]): ValueIndex[] {
  let indexes = tree.uniques.get(entries);
  if (indexes) return indexes;
  indexes = statements.map(
    (routes) => new ValueIndex((entry, key) => isHeld(entry) && tupleOf(tree, entry, routes) === key, tree.overgrown),
  );
  tree.uniques.set(entries, indexes);
  return indexes;
}

function wasRefused(entry: Branch, route: readonly Shape[], diagnostics: Diagnostics): boolean {
  let parent: Branch | undefined = entry;
  for (const shape of route.slice(0, -1)) parent &&= branchIn(parent, shape);
  return parent !== undefined && diagnostics.wasRefused(parent, route.at(-1)!);
}

/** Compares an entry with those of its list that were checked before it. */
export function checkUnique(tree: DataTree, entry: Branch, diagnostics: Diagnostics): void {
  const statements = uniquesOf(entry[SHAPE]);
  const indexes = indexesOf(tree, entriesAround(entry), statements);
  statements.forEach((routes, which) => {
    const tuple = tupleOf(tree, entry, routes);
    if (tuple === undefined) return;
    const [other] = diagnostics.full ? [] : indexes[which]!.holders(tuple, entry);
    indexes[which]!.add(tuple, entry);
    if (!other || routes.some((route) => wasRefused(entry, route, diagnostics))) return;
    const leaves = routes.map((route) => route.at(-1)!);
    diagnostics.add({ branch: entry, ...notUnique(leaves, printIdentifier(pathOf(other))) });
  });
}
