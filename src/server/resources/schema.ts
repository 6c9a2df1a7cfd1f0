import type { Schema, SchemaNode } from '#engine';

export const isOperation = (node: SchemaNode | undefined): boolean => node?.kind === 'rpc' || node?.kind === 'action';
/** Where a grouping uses itself, a node has its keys and children only once it is unfolded. */
const unfolded = (node: SchemaNode): SchemaNode => node.unfold?.() ?? node;
export const qualified = ({ module, name }: SchemaNode): string => `${module.name}:${name}`;

/** The data nodes and operations below a node, through its choices. */
export function childrenOf({ children }: Pick<Schema, 'children'>): SchemaNode[] {
  return children
    .filter(({ enabled, kind }) => enabled && kind !== 'notification')
    .flatMap((child) => (child.kind === 'choice' || child.kind === 'case' ? childrenOf(child) : unfolded(child)));
}
