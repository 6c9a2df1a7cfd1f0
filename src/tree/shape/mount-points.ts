import type { SchemaNode } from '../../schema/nodes';
import { MountLayout } from './mount-layout';
import type { Shape } from './shape';
import type { ShapeSet } from './shape-set';

function pointsAmong(nodes: readonly SchemaNode[]): SchemaNode[] {
  return nodes.flatMap((node) => [...(node.mountPoint ? [node] : []), ...pointsAmong(node.children)]);
}

/** The mount points in the data of a schema, and in all that is mounted there. This compiles all their nodes. */
export function mountPointsOf(shapes: ShapeSet): Shape[] {
  return pointsAmong(shapes.schema.children).flatMap((node) => {
    const point = shapes.shapeOf(node);
    if (!point || point.inMessage) return [];
    const sites = point.layout instanceof MountLayout ? point.layout.sites : [];
    return [point, ...sites.flatMap((site) => mountPointsOf(site.shapes))];
  });
}
