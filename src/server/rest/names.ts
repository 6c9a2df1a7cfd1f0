import type { Shape } from '#engine';
import type { Place } from '../resources/place';

type Table = ReadonlyMap<string, readonly Shape[]>;

const tables = new WeakMap<object, Table>();

export function isSpellingOf({ node: { name, module } }: Shape, text: string): boolean {
  return text === name || text === `${module.name}:${name}` || text === `${module.prefix}:${name}`;
}

/** The data nodes and operations below a node. */
export function childrenAt({ shape, path }: Place): Shape[] {
  const { children, operations } = shape.layout.along(path);
  return [...children, ...operations.filter(({ kind }) => kind === 'operation')];
}

function tableOf(children: readonly Shape[]): Table {
  const table = new Map<string, Shape[]>();
  for (const child of children)
    for (const name of [child.name, `${child.node.module.prefix}:${child.name}`])
      table.set(name, [...(table.get(name) ?? []), child]);
  for (const child of children) table.set(child.qualifiedName, [child]).set(child.member, [child]);
  return table;
}

/**
 * The child that `module:name`, `prefix:name` or a bare name means. There are several if modules share the name and
 * none has the better claim.
 */
export function findChildren(place: Place, spelling: string): readonly Shape[] {
  const names = place.shape.layout.along(place.path);
  if (!tables.has(names)) tables.set(names, tableOf(childrenAt(place)));
  return tables.get(names)!.get(spelling) ?? [];
}

/** Why `findChildren` did not give one node. */
export function explainName(place: Place, spelling: string): string {
  const rivals = findChildren(place, spelling);
  const names =
    rivals.length > 0
      ? rivals.map(({ qualifiedName }) => qualifiedName)
      : childrenAt(place).map(({ member }) => member);
  const expected = names.slice(0, 20).join(', ') + (names.length > 20 ? ', …' : '');
  return `${rivals.length > 0 ? 'It is ambiguous. ' : ''}Expected ${expected ? `one of ${expected}` : 'nothing here'}.`;
}
