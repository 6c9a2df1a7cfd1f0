import { mountedSchema, mountsAt, withMounted } from './mounts';
import type { Schema, SchemaNode } from './nodes';
import type { PathRow } from './paths';

/** The rows of all that is mounted at a node. Those that the schemas of several instances agree on come once. */
export function mountedPaths(
  schema: Schema,
  node: SchemaNode,
  path: string,
  inMessage: boolean,
  list: (mounted: Schema, module?: string) => PathRow[],
  module: string | undefined,
): PathRow[] {
  if (!schema.mounts) return [];
  const rows = mountsAt(schema, node).flatMap((mount) => list(mountedSchema(schema, node, mount), module));
  const distinct = new Map(rows.map((row) => [[row.path, row.kind, row.access, row.type].join(), row]));
  return [...distinct.values()].map((row) => ({
    ...row,
    path: path + row.path,
    access: inMessage ? '--' : row.access,
    mountedAt: path,
  }));
}

/** Whether a module is implemented in anything that is mounted in a schema. */
export function isMounted(schema: Schema, module: string): boolean {
  return withMounted(schema).some((each) => each !== schema && each.implemented.has(module));
}
