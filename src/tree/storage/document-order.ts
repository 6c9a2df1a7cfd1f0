import type { Shape } from '../shape/shape';
import { PARENT, SHAPE } from '../shape/slots';
import { type DataNode, isBranch, Leaf, positionIn } from './branch';

/** The text inside a leaf. */
export class TextNode extends Leaf {}

export function shapeOf(node: DataNode): Shape {
  return isBranch(node) ? node[SHAPE] : node.shape;
}

export function parentOf(node: DataNode): DataNode | undefined {
  if (isBranch(node)) return node[PARENT];
  return node instanceof TextNode ? new Leaf(node.parent, node.shape, node.value, node.index) : (node as Leaf).parent;
}

function depthOf(node: DataNode): number {
  return shapeOf(node).depth + (node instanceof TextNode ? 1 : 0);
}

function indexOf(node: DataNode): number {
  if (!isBranch(node)) return node.index;
  return node[SHAPE].kind === 'list' ? positionIn(node) : 0;
}

/** Document order. It goes by place, not identity, because leaves and implied containers are made on demand. */
export function compareNodes(a: DataNode, b: DataNode): number {
  if (a === b) return 0;
  const deeper = depthOf(a) - depthOf(b);
  if (deeper > 0) return compareNodes(parentOf(a)!, b) || 1;
  if (deeper < 0) return compareNodes(a, parentOf(b)!) || -1;
  if (depthOf(a) === 0) return 0;
  return compareNodes(parentOf(a)!, parentOf(b)!) || shapeOf(a).rank - shapeOf(b).rank || indexOf(a) - indexOf(b);
}
