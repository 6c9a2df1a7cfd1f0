import { keysOf } from '../../path/data-path';
import type { ShapeSet } from '../../tree/shape/shape-set';
import { scalarsOf } from '../../types/scalars';
import { alternativesOf } from '../../types/type';
import type { SampleBuilder } from './builder';
import type { Instance } from './instance';
import { Solver } from './solver';

/** The nodes that an instance identifier can name: configuration, with no key on the way that might name it in turn. */
function nameable(parent: Instance, shapes: ShapeSet): Instance[] {
  return parent.children.flatMap((child) => {
    const { shape } = child;
    const isNamed = keysOf(shape).every(({ node }) =>
      scalarsOf(node.type).every(({ base }) => base !== 'instance-identifier'),
    );
    if (shape.state || !isNamed || shape.shapes !== shapes) return [];
    if (shape.whens.length > (shape.isTop ? (shapes.mount?.conditions.length ?? 0) : 0)) return [];
    return shape.nonPresence ? nameable(child, shapes) : [child, ...nameable(child, shapes)];
  });
}

function linkLeafref(builder: SampleBuilder, leaf: Instance): void {
  const { type, references } = leaf.shape.node;
  const [first] = alternativesOf(type!);
  for (const { path, type: leafref } of first?.base === 'leafref' ? references : []) {
    const solver = new Solver(builder, path, leaf, true);
    const target = solver.reach(path.expr, leaf, leafref.requireInstance, leaf.variant);
    if (target?.value === undefined || target.origin === leaf) continue;
    if (leaf.isSettled && !target.origin.isSettled)
      Object.assign(target.origin, { value: leaf.value, isSettled: true });
    else if (leaf.isSettled && leaf.value !== target.value) continue;
    leaf.target = target;
    return;
  }
}

/** Points each new leafref and instance identifier at a node. A target that must exist is added if it does not. */
export function linkReferences(builder: SampleBuilder): void {
  const { unlinked } = builder;
  // Targets that are added join the list, and have their turn.
  for (const leaf of unlinked) if (leaf.shape.node.references.length > 0 && leaf.isAttached) linkLeafref(builder, leaf);
  const identifiers = unlinked.splice(0).filter((leaf) => leaf.isIdentifier && !leaf.isSettled);
  const targets = new Map<Instance, Instance[]>();
  for (const leaf of identifiers) {
    const { root, shape } = leaf;
    if (!targets.has(root))
      targets.set(
        root,
        nameable(root, shape.shapes).filter(({ isIdentifier }) => !isIdentifier),
      );
    leaf.target = targets.get(root)![leaf.variant];
  }
}
