// The extensions `default-deny-write` and `default-deny-all` (RFC 8341 3.5.2).

import { splitName } from '../../base/names';
import { Module } from '../../schema/link/module';
import type { Schema, SchemaNode } from '../../schema/nodes';
import type { Shape } from '../../tree/shape/shape';
import { type AccessOperation, NACM } from './rules';

const prefixesBySchema = new WeakMap<Schema, ReadonlySet<string | undefined>>();

/** The prefixes that the module goes by. Its usual one counts even where a lenient load has lost the import. */
function prefixesIn(schema: Schema): ReadonlySet<string | undefined> {
  let prefixes = prefixesBySchema.get(schema);
  if (!prefixes) {
    const sources = [...schema.modules.values()].flatMap((module) => (module instanceof Module ? module.sources : []));
    prefixes = new Set([NACM, 'nacm', ...sources.map((source) => source.prefixFor(NACM))]);
    prefixesBySchema.set(schema, prefixes);
  }
  return prefixes;
}

/**
 * Whether a mark denies an operation on a node unless a rule permits it. It may stand on the node or on any above it,
 * choices included, or on a `uses`, an `augment`, a `refine` or a `deviate` that shaped one of them. A mark on a
 * mount point or above it holds for all that is mounted there.
 */
export function isDeniedByDefault(shape: Shape, operation: AccessOperation): boolean {
  const prefixes = prefixesIn(shape.shapes.schema);
  const isWrite = operation !== 'read' && operation !== 'exec';
  const denies = (keyword: string): boolean => {
    const [prefix, name] = splitName(keyword);
    return (name === 'default-deny-all' || (isWrite && name === 'default-deny-write')) && prefixes.has(prefix);
  };
  for (let node: SchemaNode | undefined = shape.node; node; node = node.parent) {
    const amendments = node.amendments.filter(
      ({ keyword, argument }) => keyword !== 'deviate' || argument !== 'delete',
    );
    const statements = [node.statement, ...node.broughtBy, ...amendments];
    if (statements.some(({ children }) => children.some(({ keyword }) => denies(keyword)))) return true;
  }
  const { mount } = shape.shapes;
  return mount !== undefined && isDeniedByDefault(mount.point, operation);
}
