import { hasMembers } from '../../tree/input';
import type { Content } from '../../tree/storage/stored-tree';

/** Whether a text seems to be inside one of the members that only carry a document. */
export function startsWithEnvelope(text: string): boolean {
  return /^\s*\{\s*"(data|ietf-restconf:(data|notification))"/.test(text);
}

/** The document inside RESTCONF's member for a datastore or a notification (RFC 8040 3.3.1, 6.4), if any. */
export function openEnvelope(document: unknown, content: Content): unknown {
  const member = content === 'notification' ? 'ietf-restconf:notification' : 'ietf-restconf:data';
  if (!hasMembers(document) || !Object.hasOwn(document, member) || Object.keys(document).length > 1) return document;
  const inner = document[member];
  if (content !== 'notification' || !hasMembers(inner)) return inner;
  return Object.fromEntries(Object.entries(inner).filter(([name]) => name !== 'eventTime'));
}
