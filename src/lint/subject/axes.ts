import type { CompiledNode } from '../../schema/draft/compiled-node';
import { dataParent } from '../../schema/draft/data-tree';
import { isOperation } from '../../schema/kinds';
import type { Axis } from '../../xpath/ast';
import { dataChildrenOf } from './trees';

/** Past this many nodes, `//` is not worth compiling a vendor's whole model for. */
const MOST_DESCENDANTS = 5000;

export function ancestorsOf(node: CompiledNode): CompiledNode[] {
  const parent = dataParent(node);
  return parent ? [parent, ...ancestorsOf(parent)] : [];
}

export function isAtOrBelow(node: CompiledNode | undefined, top: CompiledNode): boolean {
  return node !== undefined && (node === top || isAtOrBelow(node.above, top));
}

/** RFC 7950 6.4.1: an expression sees an operation or a notification only from within it. */
export function childrenSeenFrom(holder: CompiledNode, node: CompiledNode): CompiledNode[] {
  const parent = isOperation(node) ? node.members.find((part) => isAtOrBelow(holder, part)) : node;
  return (parent ? dataChildrenOf(parent) : []).filter(
    (child) => !child.inMessage || isAtOrBelow(holder, child) || parent!.inMessage,
  );
}

function descendantsSeenFrom(holder: CompiledNode, node: CompiledNode): CompiledNode[] | undefined {
  const found = childrenSeenFrom(holder, node);
  for (const next of found) {
    if (found.length > MOST_DESCENDANTS || hasUnknownContent(next)) return undefined;
    for (const child of childrenSeenFrom(holder, next)) found.push(child);
  }
  return found;
}

/** Whether data may have nodes below it that the schema does not show. */
export function hasUnknownContent({ kind, hollow, isInstance, statement }: CompiledNode): boolean {
  const isMountPoint = statement.children.some(({ keyword }) => keyword.endsWith(':mount-point'));
  return kind === 'anydata' || kind === 'anyxml' || hollow || isInstance || isMountPoint;
}

/** The nodes on an axis for an expression of `holder`, or `undefined` if the schema cannot tell. */
export function along(axis: Axis, node: CompiledNode, holder: CompiledNode): CompiledNode[] | undefined {
  switch (axis) {
    case 'self':
      return [node];
    case 'parent':
      return ancestorsOf(node).slice(0, 1);
    case 'ancestor':
      return ancestorsOf(node);
    case 'ancestor-or-self':
      return [node, ...ancestorsOf(node)];
    case 'child':
      return childrenSeenFrom(holder, node);
    case 'descendant':
      return descendantsSeenFrom(holder, node);
    case 'descendant-or-self':
      return descendantsSeenFrom(holder, node)?.concat(node);
    case 'following-sibling':
    case 'preceding-sibling':
      return node.above ? childrenSeenFrom(holder, dataParent(node)!) : [];
    default:
      return undefined;
  }
}
