import type { Context, NodeBinding } from '../../model/index';
import type { Workspace } from '../../registry/workspace';
import { catalogueFor, isCatalogue } from '../../registry/yang-library/catalogue';
import type { Schema, SchemaNode } from '../../schema/nodes';

/** The getter that a top node of `ietf-yang-library` has until the user binds another. */
export function catalogueBinding(node: SchemaNode, workspace: Workspace, schema: Schema): NodeBinding | undefined {
  if (!isCatalogue(node)) return undefined;
  return {
    get(ctx: Context): unknown {
      const { datastore, stored, shape, owner } = ctx.node.cursor;
      if (stored !== undefined) return ctx.data;
      // The features that a store turns on are those of its own registry.
      const features = shape.shapes.mount ? new Set<string>() : datastore.features;
      return catalogueFor(shape, owner?.branch, datastore.tree, () => workspace.inventory(schema, features));
    },
  };
}
