// A registry that implements ietf-yang-schema-mount fills `/schema-mounts` itself, from its mounts (RFC 8528 3.3).

import { splitName } from '../../base/names';
import type { Context, NodeBinding } from '../../model/index';
import type { Mount, Schema, SchemaNode } from '../../schema/nodes';
import type { ShapeSet } from '../../tree/shape/shape-set';
import { qualifiedXPath } from './qualified-xpath';

const SCHEMA_MOUNT = 'ietf-yang-schema-mount';

const described = new WeakMap<ShapeSet, string>();

export function describesMounts({ mounts, implemented }: Schema): boolean {
  return mounts !== undefined && implemented.has(SCHEMA_MOUNT);
}

function findPoint(nodes: readonly SchemaNode[], label: string): SchemaNode | undefined {
  for (const node of nodes) {
    const found = node.enabled && (node.mountPoint === label ? node : findPoint(node.children, label));
    if (found) return found;
  }
  return undefined;
}

function referencesAt(shapes: ShapeSet, label: string, { parentReferences }: Mount, modules: Set<string>): string[] {
  const point = parentReferences.length > 0 && shapes.shapeOf(findPoint(shapes.schema.children, label));
  return point ? parentReferences.map((xpath) => qualifiedXPath(xpath, point, modules)) : [];
}

/** JSON writes the name of a module as a prefix, and XML may write its own prefix, so both are declared. */
function namespacesOf({ modules }: Schema, names: ReadonlySet<string>): { prefix: string; uri: string }[] {
  const named = [...names].flatMap((name) => modules.get(name) ?? []);
  const uris = new Map(named.map(({ name, namespace }) => [name, namespace]));
  for (const { prefix, namespace } of named) if (!uris.has(prefix)) uris.set(prefix, namespace);
  return [...uris].map(([prefix, uri]) => ({ prefix, uri }));
}

function schemaMountsOf(shapes: ShapeSet): unknown {
  const modules = new Set<string>();
  const points = [...(shapes.schema.mounts ?? [])].map(([id, mounts]) => {
    const [module, label] = splitName(id);
    const references = referencesAt(shapes, id, mounts[0]!, modules);
    const shared = references.length > 0 ? { 'parent-reference': references } : {};
    return {
      module,
      label,
      ...(mounts.every(({ config }) => !config) && { config: false }),
      ...(mounts[0]!.inline ? { inline: {} } : { 'shared-schema': shared }),
    };
  });
  return { ...(modules.size > 0 && { namespace: namespacesOf(shapes.schema, modules) }), 'mount-point': points };
}

/** The getter that `/schema-mounts` has until the user binds another. */
export function schemaMountsBinding({ parent, module, name }: SchemaNode): NodeBinding | undefined {
  if (parent || name !== 'schema-mounts' || module.name !== SCHEMA_MOUNT) return undefined;
  return {
    get(ctx: Context): unknown {
      const { datastore, stored, shape } = ctx.node.cursor;
      const { shapes } = shape;
      if (stored !== undefined || datastore.tree.holdsMessage) return ctx.data;
      if (!described.has(shapes)) described.set(shapes, JSON.stringify(schemaMountsOf(shapes)));
      return JSON.parse(described.get(shapes)!);
    },
  };
}
