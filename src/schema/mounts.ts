// Mount points (RFC 8528), and the schemas that are mounted at them.

import type { ModuleInfo, Mount, Schema, SchemaNode } from './nodes';

/** What is mounted at a node of `schema`. Only an inline mount point can have several. */
export function mountsAt({ mounts }: Schema, node: SchemaNode | undefined): readonly Mount[] {
  const label = mounts && node?.mountPoint;
  return (label && mounts.get(label)) || [];
}

/** The schema below `point`, which is a node of `outer`. It has the dialect of `outer`, and is state if `point` is. */
export function mountedSchema(outer: Schema, point: SchemaNode, mount: Mount): Schema {
  return mount.schemaAs(point.config && mount.config, outer.strict);
}

/** A schema, and then those that are mounted in it at any depth. */
export function withMounted(schema: Schema): Schema[] {
  const schemas = new Set([schema]);
  for (const { mounts, strict } of schemas)
    for (const mount of [...(mounts?.values() ?? [])].flat()) schemas.add(mount.schemaAs(true, strict));
  return [...schemas];
}

/** Whether any mount point in or below a schema has schemas for single instances. */
export function variesByInstance(schema: Schema): boolean {
  return withMounted(schema).some(({ mounts }) => [...(mounts?.values() ?? [])].flat().some((one) => one.instances));
}

const definers = new WeakMap<Schema, readonly Schema[]>();

/** Of a schema with mounts and all that is mounted in it, the first that defines the annotation `id`, or else any. */
export function annotationDefiner(schema: Schema, id?: string): Schema | undefined {
  if (!schema.mounts) return undefined;
  if (!definers.has(schema))
    definers.set(
      schema,
      withMounted(schema).filter(({ annotations }) => annotations.size > 0),
    );
  return definers.get(schema)!.find(({ annotations }) => id === undefined || annotations.has(id));
}

const allModules = new WeakMap<Schema, ReadonlyMap<string, ModuleInfo>>();

/** The modules that a document can name: those of the schema, and then those of all that is mounted in it. */
export function modulesWithMounted(schema: Schema): ReadonlyMap<string, ModuleInfo> {
  if (!schema.mounts) return schema.modules;
  if (!allModules.has(schema)) {
    const modules = new Map<string, ModuleInfo>();
    for (const each of withMounted(schema))
      for (const [name, module] of each.modules) if (!modules.has(name)) modules.set(name, module);
    allModules.set(schema, modules);
  }
  return allModules.get(schema)!;
}
