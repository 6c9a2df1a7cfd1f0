import type { Must, When } from '../../schema/nodes';
import { climbOf } from '../../xpath/analysis';
import { Condition } from '../shape/condition';
import type { Shape } from '../shape/shape';
import { SHAPE } from '../shape/slots';
import { type Branch, Leaf, newBranch } from '../storage/branch';
import type { DataTree } from './data-tree';
import type { Watcher } from './watchers';

const depths = new WeakMap<object, number>();

/** The depth of the ancestor below which all instances of a condition have one value. */
function sharedDepth(condition: Condition<Must | When>): number {
  let depth = depths.get(condition);
  if (depth === undefined) {
    const { context, source, viewpoint, reads } = condition;
    // A `when` does not see its own nodes, and which those are depends on where it starts.
    const isHidden = (shape: Shape): boolean => shape.whens.some((when) => when.source === viewpoint.when);
    const hides = viewpoint.when !== undefined && (reads.subtrees.size > 0 || [...reads.nodes.keys()].some(isHidden));
    depth = hides ? Infinity : Math.max(context.depth - climbOf(source.xpath.expr, true), context.shapes.root.depth);
    depths.set(condition, depth);
  }
  return depth;
}

/**
 * Whether a condition is known to be true at all of its many instances below `anchor`, from one evaluation at a
 * stand-in for them. `count(../entry) < 100` is such a condition, since it never looks at the entry that it is on.
 */
export function holdsThroughout({ host }: DataTree, { constraint }: Watcher, anchor: Branch): boolean {
  const { depth } = anchor[SHAPE];
  if (!(constraint instanceof Condition) || sharedDepth(constraint) > depth) return false;
  const route = constraint.context.lineage(depth);
  if (!route.some(({ kind }) => kind === 'list' || kind === 'leaf-list') || host.cannotJudge(constraint)) return false;
  const parent = route.slice(0, -1).reduce((above, shape) => newBranch(shape, above), anchor);
  return host.holds(constraint, new Leaf(parent, constraint.context, undefined, 0), parent, anchor);
}
