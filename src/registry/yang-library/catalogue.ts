// A registry that implements ietf-yang-library fills that module's top nodes itself, with a catalogue of its modules.
import type { SchemaNode } from '../../schema/nodes';
import type { Shape } from '../../tree/shape/shape';
import { type Branch, slotOf } from '../../tree/storage/branch';
import type { DataTree } from '../../tree/validate/data-tree';
import { type Inventory, LIBRARY, modulesState, yangLibrary } from './writer';

/** Whether a node is `modules-state` or `yang-library`. */
export function isCatalogue({ parent, module, name }: SchemaNode): boolean {
  return !parent && module.name === LIBRARY && (name === 'modules-state' || name === 'yang-library');
}

/** Leaves out the members that a deviation took from the schema. */
function fitted(node: SchemaNode, data: unknown): unknown {
  if (Array.isArray(data)) return data.map((entry) => fitted(node, entry));
  if (typeof data !== 'object' || data === null) return data;
  const members = Object.entries(data).flatMap(([member, value]) => {
    const child = node.children.find(({ name, module }) => name === member && module.name === LIBRARY);
    return child ? [[member, fitted(child, value)]] : [];
  });
  return Object.fromEntries(members);
}

/**
 * The plain data for one of the two nodes, in a tree that stores nothing there.
 * @param holder The root, or the instance of the mount point that the node is mounted at.
 */
export function catalogueFor(
  { node, siblings }: Shape,
  holder: Branch | undefined,
  tree: DataTree,
  inventory: () => Inventory,
): unknown {
  // Data that has the other node describes a device, and a catalogue of this registry beside it could contradict it.
  const isStored = (top: Shape): unknown => isCatalogue(top.node) && holder && slotOf(holder, top);
  if (tree.holdsMessage || siblings.children.some(isStored)) return undefined;
  const state = modulesState(inventory());
  return fitted(node, node.name === 'modules-state' ? state : yangLibrary(state));
}
