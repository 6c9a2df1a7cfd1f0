import { localNameOf, prefixOf } from '../../base/names';
import type { SchemaNode } from '../../schema/nodes';
import { hasMembers } from '../../tree/input';
import { MountLayout } from '../../tree/shape/mount-layout';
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

/** The shapes of the nodes that pass a test. Only if a schema has none are those that are mounted in it searched. */
function shapesWhere(shapes: ShapeSet, test: (node: SchemaNode) => boolean): Shape[] {
  const { children, mounts } = shapes.schema;
  const ownWhere = (wanted: typeof test): Shape[] =>
    nodesWhere(children, wanted).flatMap((node) => shapes.shapeOf(node) ?? []);
  const own = ownWhere(test);
  if (own.length > 0 || !mounts) return own;
  return ownWhere(({ mountPoint }) => mountPoint !== undefined)
    .flatMap(({ layout }) => (layout instanceof MountLayout ? layout.sites : []))
    .flatMap((site) => shapesWhere(site.shapes, test));
}

/** The children that a member may mean. Below a mount point whose instances differ, there is one for each schema. */
function namesakesIn({ layout }: Shape, member: string): Shape[] {
  const first = layout.find(member);
  if (!first || !(layout instanceof MountLayout)) return first ? [first] : [];
  return [...layout.children, ...layout.operations].filter((child) => child.member === first.member);
}

/** The names of the nodes in some input, without those of its metadata. */
export function namesIn(input: unknown): string[] {
  return hasMembers(input) ? Object.keys(input).filter((member) => !member.startsWith('@')) : [];
}

/** The nodes that have a child with one of these qualified names. */
export function parentsOf(shapes: ShapeSet, members: readonly string[]): Shape[] {
  const qualified = new Set(members.filter((member) => shapes.module(prefixOf(member))));
  if (qualified.size === 0) return [];
  const names = new Set([...qualified].map(localNameOf));
  const isNamed = ({ name, module }: SchemaNode): boolean => names.has(name) && qualified.has(`${module.name}:${name}`);
  const children = shapesWhere(shapes, isNamed);
  return [...new Set(children.flatMap((child) => (child.kind === 'message' ? [] : (child.parent ?? []))))];
}

/** The inputs or the outputs of the rpcs and actions of one module, or of all. */
export function messagesOf(shapes: ShapeSet, kind: 'input' | 'output', module?: string): Shape[] {
  const isWanted = (node: SchemaNode): boolean => node.kind === kind && (!module || node.module.name === module);
  return shapesWhere(shapes, isWanted);
}

/** Whether input has an rpc or an action somewhere, and so is more than the parameters of one. */
export function holdsOperation(parent: Shape, input: unknown): boolean {
  return Object.entries(hasMembers(input) ? input : {}).some(([member, value]) =>
    namesakesIn(parent, member).some(
      (child) =>
        !child.isTerminal && (child.kind === 'operation' || [value].flat().some((item) => holdsOperation(child, item))),
    ),
  );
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
