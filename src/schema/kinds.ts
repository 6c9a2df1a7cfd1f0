import { quote } from '../base/wording';
import type { SchemaNode } from './nodes';

/** The node with its content, for following a path. A walk of all nodes must not use it, or it may never end. */
export function unfolded(node: SchemaNode): SchemaNode {
  return node.unfold?.() ?? node;
}

export function isChoiceOrCase({ kind }: SchemaNode): boolean {
  return kind === 'choice' || kind === 'case';
}

export function isOperation({ kind }: SchemaNode): boolean {
  return kind === 'rpc' || kind === 'action';
}

export function isLeafLike({ kind }: SchemaNode): boolean {
  return kind === 'leaf' || kind === 'leaf-list';
}

/** A node as a message names it. */
export function describeNode({ kind, name }: SchemaNode): string {
  return name && name !== kind ? `${kind} ${quote(name)}` : name || 'top level';
}
