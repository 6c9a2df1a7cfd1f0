import type { Content } from 'yang-ts';
import { splitName } from '../../base/names';
import type { DataText } from './data-text';
import { type Item, itemsIn, namespaceAt } from './scan/item';

/** How a text is checked. */
export interface Reading {
  readonly content: Content | 'edit';
  readonly partial: boolean;
  /** The root, unless it is a fragment. That spares a search of the whole schema for a top name that is half typed. */
  readonly at?: '/' | undefined;
  /** Without a wrapper, the output of an operation has the same form as its input. */
  readonly mayBeReply?: boolean;
}

/** The tops of texts that look like data, and follow no data tree: messages, a patch, an instance file's header and YIN. */
const NO_DATA = /^(hello|errors|yang-patch(-status)?|instance-data-set|module|submodule)$/;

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
  const kinds = [...data.nodes()].map(({ kind }) => kind);
  const wrapper = top.wrappers.at(-1);
  const isProtocols = top.item.children.every((item) => data.isOfProtocol(item));
  const unknown = top.item.children.filter((item) => !data.enter(top, item));
  const [, name] = splitName(unknown[0]?.name?.text ?? '');
  if (!wrapper && kinds.length === 0 && NO_DATA.test(name)) return undefined;
  // The datastore that an operation or a notification refers to is not at hand.
  if (!wrapper && (name === 'input' || name === 'output'))
    return { content: name === 'input' ? 'rpc' : 'reply', partial: true };
  if (wrapper === 'rpc-reply') return isProtocols ? undefined : { content: 'reply', partial: true };
  if (wrapper === 'edit-config' || wrapper === 'edit-data' || (wrapper === 'rpc' && isProtocols)) return undefined;
  if (wrapper === 'rpc' || wrapper === 'action') return { content: 'rpc', partial: true };
  if (!wrapper && (kinds.includes('rpc') || kinds.includes('action')))
    return { content: 'rpc', partial: true, mayBeReply: true };
  if (wrapper === 'notification' || (!wrapper && kinds.includes('notification')))
    return { content: 'notification', partial: true };
  const at = data.instancesIn(top).some(({ parent }) => parent?.node) ? undefined : '/';
  // A reply may have been filtered, so nothing that it lacks is a fault.
  if (wrapper === 'data') return { content: 'all', partial: true, at };
  if (wrapper === 'config') return { content: 'edit', partial: true };
  for (const item of itemsIn(top.item)) if (hasOperation(item)) return { content: 'edit', partial: true };
  return { content: 'config', partial: false, at };
}
