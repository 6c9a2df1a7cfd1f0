// Finding the instances of mount points in data that cannot be decoded yet, since it holds their schemas.

import { isQualifiedBy, type RawMember, type RawNode } from '../../codec/format/raw-node';
import type { DataPath } from '../../path/data-path';
import { printIdentifier } from '../../path/instance-identifier';
import { readKey, readPrefixedKey } from '../../path/keys';
import type { Shape } from '../../tree/shape/shape';
import { Refusal, type Value } from '../../types/codec';
import { Item } from '../yang-library/items';

/** The nodes that only carry data: those of NETCONF and RESTCONF, and of a file of instance data (RFC 9195). */
const ENVELOPES = ['rpc-reply', 'data', 'config', 'instance-data-set', 'content-data'];

export interface PointInstance {
  /** As `module:label`. */
  readonly point: string;
  /** It starts at the root of the mount point's own schema. It is absent if a key on the way is missing or invalid. */
  readonly identifier: string | undefined;
  readonly item: Item;
}

function childFor({ layout, shapes }: Shape, member: RawMember): Shape | undefined {
  const { name, prefix, namespace } = member;
  if (!namespace) return layout.find(prefix ? `${prefix}:${name}` : name);
  const usual = layout.named(name, undefined);
  if (!usual || usual.node.module.namespace === namespace) return usual;
  const module = [...shapes.schema.modules.values()].find((each) => each.namespace === namespace);
  return module && layout.named(name, module.name);
}

function keyIn(entry: RawNode, key: Shape): Value | undefined {
  const { name, prefix, namespace } = key.node.module;
  const qualifiers = { prefixes: ['', name, prefix], namespaces: [namespace, ''] };
  const member = entry.members()?.find((each) => each.name === key.name && isQualifiedBy(each, qualifiers));
  const [node] = member?.instances() ?? [];
  if (!node) return undefined;
  const moduleOf = (used: string): string | undefined =>
    [...key.shapes.schema.modules.values()].find((module) => module.namespace === node.namespaceOf?.(used))?.name;
  const value =
    node.text === undefined
      ? (key.codec.read(node.value) ?? readKey(key, String(node.value)))
      : readPrefixedKey(key, node.text, moduleOf);
  return value instanceof Refusal ? undefined : value;
}

/** The node that holds the top nodes of a document, inside any envelopes. */
export function withoutEnvelopes(top: RawNode, root: Shape): RawNode {
  const envelope = top.members()?.find((member) => ENVELOPES.includes(member.name) && !childFor(root, member));
  const [inner] = envelope?.instances() ?? [];
  return inner ? withoutEnvelopes(inner, root) : top;
}

/**
 * The instances of the mount points of one schema, without those of the schemas that are mounted there.
 * @param at The parent of the top nodes, if they are a fragment.
 */
export function instancesIn(top: Item, root: Shape, at: DataPath<Shape> = []): PointInstance[] {
  const found: PointInstance[] = [];
  const visit = (node: RawNode, parent: Shape, above: DataPath<Shape>, hasKeys: boolean): void => {
    const point = parent.node?.mountPoint;
    if (point && node.members()) {
      const text = printIdentifier(above);
      found.push({ point, identifier: hasKeys ? text : undefined, item: new Item(node, top.path + text) });
    }
    for (const member of node.members() ?? []) {
      const shape = childFor(parent, member);
      if (shape?.kind !== 'container' && shape?.kind !== 'list') continue;
      const keys = shape.kind === 'list' ? shape.layout.keys : undefined;
      for (const inner of member.instances()) {
        const values = keys?.map((key) => keyIn(inner, key)) ?? [];
        const isKeyed = hasKeys && keys?.length !== 0 && !values.includes(undefined);
        const path = [...above, { shape, values: isKeyed ? (values as Value[]) : [] }];
        visit(inner, shape, path, isKeyed);
      }
    }
  };
  const last = at.at(-1)?.shape;
  const parent = last ? root.shapes.shapeOf(last.node) : root;
  if (parent) visit(top.node, parent, at, true);
  return found;
}
