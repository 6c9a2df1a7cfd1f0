import type { Shape } from './shape';

/** A node, and at a mount point those of the same name and module in the schemas of other instances. */
export function withNamesakes(shape: Shape): Shape[] {
  const { parent, name, module } = shape;
  if (!shape.shapes.mount || !shape.isTop) return [shape];
  const { children, operations } = parent!.layout;
  return [...children, ...operations].filter((other) => other.name === name && other.module === module);
}
