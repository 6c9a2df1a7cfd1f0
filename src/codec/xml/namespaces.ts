import { modulesWithMounted } from '../../schema/mounts';
import type { Schema } from '../../schema/nodes';

const known = new WeakMap<Schema, { readonly count: number; readonly names: ReadonlyMap<string, string> }>();

/** The name of the module that has each namespace. It is kept, so that a small document costs little beside many modules. */
export function modulesByNamespace(schema: Schema): ReadonlyMap<string, string> {
  const modules = modulesWithMounted(schema);
  const kept = known.get(schema);
  if (kept?.count === modules.size) return kept.names;
  const names = new Map([...modules.values()].map(({ namespace, name }) => [namespace, name]));
  known.set(schema, { count: modules.size, names });
  return names;
}
