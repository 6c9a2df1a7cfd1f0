// The container `schema-mounts` of RFC 8528 8.

import { IS_NAME } from '../../base/names';
import { quote } from '../../base/wording';
import type { Item, ItemModule } from '../yang-library/items';

export const SCHEMA_MOUNT: ItemModule = { name: 'ietf-yang-schema-mount', prefix: 'yangmnt', code: 'bad-mount' };

/** One entry of the list `mount-point`. */
export interface Declaration {
  readonly item: Item;
  readonly module: string;
  /** As `module:label`. */
  readonly point: string;
  readonly inline: boolean;
  readonly config: boolean;
  readonly parentReferences: readonly Item[];
  /** The list `namespace`, for the prefixes in the parent references. */
  readonly namespaces: ReadonlyMap<string, string>;
}

const identifier = (item: Item): string => item.text(IS_NAME, 'a YANG identifier');

function readNamespaces(mounts: Item): Map<string, string> {
  const namespaces = new Map<string, string>();
  for (const entry of mounts.all('namespace')) {
    const prefix = identifier(entry.one('prefix'));
    if (namespaces.has(prefix)) throw entry.refuse(`Found the prefix ${quote(prefix)} more than once.`, 'bad-element');
    namespaces.set(prefix, entry.one('uri').text());
  }
  return namespaces;
}

function readDeclaration(item: Item, namespaces: Declaration['namespaces']): Declaration {
  item.refuseOthers(['module', 'label', 'config', 'inline', 'shared-schema']);
  const module = identifier(item.one('module'));
  const point = `${module}:${identifier(item.one('label'))}`;
  const [inline, shared] = [item.optional('inline'), item.optional('shared-schema')];
  if (inline && shared) throw shared.refuse('Found both "inline" and "shared-schema". Expected one.', 'bad-element');
  if (!inline && !shared)
    throw item.refuse('Found neither "inline" nor "shared-schema". Expected one.', 'missing-element');
  inline?.refuseOthers([]);
  shared?.refuseOthers(['parent-reference']);
  return {
    item,
    module,
    point,
    inline: inline !== undefined,
    config: item.optional('config')?.boolean() ?? true,
    parentReferences: shared?.all('parent-reference') ?? [],
    namespaces,
  };
}

/** The `schema-mounts` among the children of the top of some data, or of an instance of a mount point. */
export function schemaMountsIn(top: Item): Item | undefined {
  return top.within(SCHEMA_MOUNT).optional('schema-mounts');
}

export function readDeclarations(mounts: Item): Declaration[] {
  mounts.refuseOthers(['namespace', 'mount-point']);
  const namespaces = readNamespaces(mounts);
  const byPoint = new Map<string, Declaration>();
  for (const item of mounts.all('mount-point')) {
    const declaration = readDeclaration(item, namespaces);
    if (byPoint.has(declaration.point))
      throw item.refuse(`Found the mount point ${quote(declaration.point)} more than once.`, 'bad-element');
    byPoint.set(declaration.point, declaration);
  }
  return [...byPoint.values()];
}
