import type { SchemaNode } from '../../schema/nodes';
import { isArray, isData, isRequired, isRetired, isState } from '../shared/members';
import type { DataText, Place } from './data-text';
import { casesOf } from './facts';
import type { Item } from './scan/item';

/** The wrapper that each kind of node needs, if it is not data. */
const NEEDED = { rpc: 'rpc', action: 'action', notification: 'notification' } as const;

function fits(node: SchemaNode, { node: parent, wrappers }: Place, hasState: boolean): boolean {
  const innermost = wrappers.at(-1);
  // RFC 8528 5: a mounted rpc is called as an action of its mount point.
  const kind = node.kind === 'rpc' && parent ? 'action' : node.kind;
  if (!isData(node)) return innermost === NEEDED[kind as keyof typeof NEEDED];
  if (!parent && /^(rpc|rpc-reply|edit-config|edit-data)$/.test(innermost ?? '')) return false;
  return !isState(node) || hasState || (innermost !== undefined && innermost !== 'config');
}

/**
 * The nodes that can be added to a place: keys first, then what is mandatory, and what is deprecated last.
 * @param typed The item that is being typed, which does not count as being there.
 */
export function missingMembers(data: DataText, holder: Place, typed: Item | undefined): SchemaNode[] {
  const siblings = holder.item.children.filter((item) => item.name && item !== typed);
  const present = new Set(siblings.flatMap((item) => data.enter(holder, item)?.node ?? []));
  const chosen = new Map([...present].flatMap(casesOf).map((taken) => [taken.parent, taken]));
  const hasState = [...data.nodes()].some(isState);
  const keys = (holder.node?.unfold?.() ?? holder.node)?.keys ?? [];
  const rankOf = (node: SchemaNode): number => {
    if (keys.includes(node)) return keys.indexOf(node) - keys.length;
    // A container is not searched for mandatory nodes, since that would compile all that lies below it.
    return isRetired(node) ? 2 : Number(node.kind === 'container' || !isRequired(node));
  };
  return data
    .nodesIn(holder)
    .filter((node) => fits(node, holder, hasState))
    .filter((node) => !present.has(node) || (data.format === 'xml' && isArray(node)))
    .filter((node) => casesOf(node).every((own) => (chosen.get(own.parent) ?? own) === own))
    .sort((a, b) => rankOf(a) - rankOf(b));
}
