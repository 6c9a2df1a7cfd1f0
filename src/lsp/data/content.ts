import type { Content } from 'yang-ts';
import { splitName } from '#engine';
import type { DataText } from '../../generate/editing/data-text';
import { type Item, itemsIn, namespaceAt } from '../../generate/editing/scan/item';

/** How a text is checked. */
export interface Reading {
  readonly content: Content | 'edit';
  readonly partial: boolean;
}

/** A reply may have been filtered, so nothing that it lacks is a fault. */
export const REPLY: Reading = { content: 'all', partial: true };

/** RFC 6241 7.2, as an attribute or as metadata (RFC 7952). */
function hasOperation(item: Item): boolean {
  if (item.name?.text === 'ietf-netconf:operation') return true;
  return [...(item.attributes?.keys() ?? [])].some((attribute) => {
    const [prefix, name] = splitName(attribute);
    return name === 'operation' && (!prefix || namespaceAt(item, prefix)?.includes(':netconf:base:'));
  });
}

/** What a text holds, by its wrappers and its top nodes. A message of the protocol that holds no data gives nothing. */
export function readingOf(data: DataText): Reading | undefined {
  const { top } = data;
  const kinds = top.item.children.map((item) => data.enter(top, item)?.node?.kind);
  const wrapper = top.wrappers.at(-1);
  const isProtocols = top.item.children.every((item) => data.isOfProtocol(item));
  // The datastore that an operation or a notification refers to is not at hand.
  if (wrapper === 'rpc-reply') return isProtocols ? undefined : { content: 'reply', partial: true };
  if (wrapper === 'edit-config' || wrapper === 'edit-data' || (wrapper === 'rpc' && isProtocols)) return undefined;
  if (wrapper === 'rpc' || wrapper === 'action' || kinds.includes('rpc')) return { content: 'rpc', partial: true };
  if (wrapper === 'notification' || kinds.includes('notification')) return { content: 'notification', partial: true };
  if (wrapper === 'data') return REPLY;
  if (wrapper === 'config') return { content: 'edit', partial: true };
  for (const item of itemsIn(top.item)) if (hasOperation(item)) return { content: 'edit', partial: true };
  return { content: 'config', partial: false };
}
