import { guardingStack } from '../../base/limits';
import type { Sieves } from '../../codec/output/partial-copy';
import type { DataPath } from '../../path/data-path';
import type { Viewpoint } from '../../tree/shape/condition';
import type { Shape } from '../../tree/shape/shape';
import type { ShapeSet } from '../../tree/shape/shape-set';
import type { DataNode } from '../../tree/storage/branch';
import type { DataTree } from '../../tree/validate/data-tree';
import { QUERY } from '../../tree/xpath/accessible-tree';
import { type Meter, MeteredHost, STEPS_PER_CURSOR, spend } from '../../tree/xpath/metered-host';
import type { Evaluation } from '../../tree/xpath/mount-host';
import { compileXPath } from '../../xpath/evaluator';
import type { XPathValue } from '../../xpath/host';
import { parseXPath } from '../../xpath/parser';
import { type Cursor, cursorAt, nodeAt } from '../cursor';

const REMEMBERED_QUERIES = 256;

type Query = Evaluation<XPathValue<DataNode>>;

/** The part of the data that access control lets one reader see. */
export interface Readable extends Sieves {
  /** Whether the node at a path is in it, with all on the way there. */
  has(path: DataPath<Shape>): boolean;
  /** A host for queries, which finds nothing else. */
  hostFor(tree: DataTree): MeteredHost;
}

const compiled = new WeakMap<ShapeSet, Map<string, Query>>();

const hosts = new WeakMap<DataTree, MeteredHost>();

function compileQuery(shapes: ShapeSet, text: string): Query {
  const queries = compiled.get(shapes) ?? new Map<string, Query>();
  const query =
    queries.get(text) ??
    compileXPath<DataNode>(
      parseXPath(text, {
        prefixes: (prefix) => (prefix === '' ? undefined : shapes.moduleNamed(prefix)),
        functions: 'query',
        limits: shapes.schema.limits,
      }),
      { shortForms: true },
    );
  if (queries.size === REMEMBERED_QUERIES) queries.clear();
  compiled.set(shapes, queries.set(text, query));
  return query;
}

export function runQuery(
  tree: DataTree,
  viewpoint: Viewpoint,
  node: DataNode,
  text: string,
  meter: Meter = { spent: 0 },
  readable?: Readable,
): XPathValue<DataNode> {
  const host = readable?.hostFor(tree) ?? hosts.get(tree) ?? new MeteredHost(tree);
  if (!readable) hosts.set(tree, host);
  const { limits } = tree.shapes.schema;
  return guardingStack(limits, () =>
    host.metering(meter, limits.queryWork, text, () => host.run(viewpoint, compileQuery(tree.shapes, text), node)),
  );
}

export function evaluateAt({ datastore }: Cursor, node: DataNode, text: string, meter?: Meter): XPathValue<DataNode> {
  return runQuery(datastore.tree, QUERY, node, text, meter);
}

/** Evaluates XPath at a cursor. A list is no node of XPath, so it starts from each of the entries. */
export function evaluate(
  from: Cursor,
  text: string,
  mount = from.shape.shapes.mount,
): Cursor[] | string | number | boolean {
  const entries = from.isList && !text.trimStart().startsWith('/') ? from.storedEntries?.all() : undefined;
  const found = new Set<Cursor>();
  const meter = { spent: 0 };
  const viewpoint = mount ? { ...QUERY, mount } : QUERY;
  for (const node of entries?.length ? entries : [from.isList ? from.owner!.anchor : nodeAt(from)]) {
    const value = runQuery(from.datastore.tree, viewpoint, node, text, meter);
    if (typeof value !== 'object') return value;
    spend(meter, value.length * STEPS_PER_CURSOR, from.datastore.limits.queryWork);
    for (const match of value) found.add(cursorAt(from.datastore, match));
  }
  return [...found];
}
