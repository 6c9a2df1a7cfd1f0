import { localNameOf, prefixOf } from '../../base/names';
import type { SchemaNode } from '../../schema/nodes';
import { hasMembers } from '../../tree/input';
import type { Shape } from '../../tree/shape/shape';
import type { ShapeSet } from '../../tree/shape/shape-set';

// Where in a schema the top nodes of a document could belong. Schema nodes are searched, and not shapes, since those
// are made on demand and a vendor's model has a million.

function nodesWhere(nodes: readonly SchemaNode[], test: (node: SchemaNode) => boolean, found: SchemaNode[] = []) {
  for (const node of nodes) {
    if (!node.enabled) continue;
    if (node.kind !== 'choice' && node.kind !== 'case' && test(node)) found.push(node);
    nodesWhere(node.children, test, found);
  }
  return found;
}

/** The names of the nodes in some input, without those of its metadata. */
export function namesIn(input: unknown): string[] {
  return hasMembers(input) ? Object.keys(input).filter((member) => !member.startsWith('@')) : [];
}

/** The nodes that have a child with one of these qualified names. */
export function parentsOf(shapes: ShapeSet, members: readonly string[]): Shape[] {
  const qualified = new Set(members.filter((member) => shapes.schema.modules.has(prefixOf(member))));
  if (qualified.size === 0) return [];
  const names = new Set([...qualified].map(localNameOf));
  const isNamed = ({ name, module }: SchemaNode): boolean => names.has(name) && qualified.has(`${module.name}:${name}`);
  const children = nodesWhere(shapes.schema.children, isNamed).flatMap((node) => shapes.shapeOf(node) ?? []);
  return [...new Set(children.flatMap((child) => (child.kind === 'message' ? [] : (child.parent ?? []))))];
}

/** The inputs or the outputs of the rpcs and actions of one module, or of all. */
export function messagesOf(shapes: ShapeSet, kind: 'input' | 'output', module?: string): Shape[] {
  const isWanted = (node: SchemaNode): boolean => node.kind === kind && (!module || node.module.name === module);
  return nodesWhere(shapes.schema.children, isWanted).flatMap((node) => shapes.shapeOf(node) ?? []);
}

/** Whether input has an rpc or an action somewhere, and so is more than the parameters of one. */
export function holdsOperation({ layout }: Shape, input: unknown): boolean {
  return Object.entries(hasMembers(input) ? input : {}).some(([member, value]) => {
    const child = layout.find(member);
    if (!child || child.isTerminal) return false;
    return child.kind === 'operation' || [value].flat().some((item) => holdsOperation(child, item));
  });
}

/** How many names in some input the schema has below `parent`. The first entry of a list stands for all. */
export function namesKnownBelow({ layout }: Shape, input: unknown): number {
  return Object.entries(hasMembers(input) ? input : {}).reduce((count, [member, value]) => {
    const child = layout.find(member);
    const first: unknown = Array.isArray(value) ? value[0] : value;
    return child ? count + 1 + (child.isTerminal ? 0 : namesKnownBelow(child, first)) : count;
  }, 0);
}

/** Those of `items` that have the lowest cost. */
export function cheapest<Item>(items: readonly Item[], costOf: (item: Item) => number): Item[] {
  const costs = items.map((item) => (items.length > 1 ? costOf(item) : 0));
  const lowest = costs.reduce((a, b) => Math.min(a, b), Infinity);
  return items.filter((_, index) => costs[index] === lowest);
}
