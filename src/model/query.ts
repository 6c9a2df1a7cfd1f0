import type { DataNode } from '../tree/branch';
import type { Entries } from '../tree/entries';
import { QUERY, type TreeHost } from '../tree/host';
import type { Shapes } from '../tree/shapes';
import { compileXPath } from '../xpath/evaluator';
import type { XPathValue } from '../xpath/host';
import { parseXPath } from '../xpath/parser';
import { type Cursor, cursorAt, nodeAt } from './cursor';

const REMEMBERED_QUERIES = 256;

type Query = (host: TreeHost, node: DataNode) => XPathValue<DataNode>;

const compiled = new WeakMap<Shapes, Map<string, Query>>();

export function compileQuery(shapes: Shapes, text: string): Query {
  const queries = compiled.get(shapes) ?? new Map<string, Query>();
  const query =
    queries.get(text) ??
    compileXPath<DataNode>(
      parseXPath(text, {
        prefixes: (prefix) => (prefix === '' ? undefined : shapes.moduleNamed(prefix)),
        functions: 'query',
      }),
      { shortForms: true },
    );
  if (queries.size === REMEMBERED_QUERIES) queries.clear();
  compiled.set(shapes, queries.set(text, query));
  return query;
}

export function evaluateAt({ session: { tree } }: Cursor, node: DataNode, text: string): XPathValue<DataNode> {
  return tree.host.run(QUERY, compileQuery(tree.shapes, text), node);
}

/** Evaluates XPath at a cursor. A list is no node of XPath, so it starts from each of the entries. */
export function evaluate(from: Cursor, text: string): Cursor[] | string | number | boolean {
  const entries =
    from.isList && !text.trimStart().startsWith('/') ? (from.stored as Entries | undefined)?.all() : undefined;
  const found = new Set<Cursor>();
  for (const node of entries?.length ? entries : [from.isList ? from.owner!.site : nodeAt(from)]) {
    const value = evaluateAt(from, node, text);
    if (typeof value !== 'object') return value;
    for (const match of value) found.add(cursorAt(from.session, match));
  }
  return [...found];
}
