import { prefixOf } from '../../base/names';
import { hasMembers } from '../../tree/input';
import type { Shape } from '../../tree/shape/shape';
import type { Content } from '../../tree/storage/stored-tree';
import { openEnvelope } from '../json/envelope';

/** What tools and devices put around a datastore in JSON, beside the member that RFC 8040 gives it. */
const DATA = /^(ietf-netconf(-nmda)?:)?data$/;

/** The only member of a document, with its value. */
export function onlyMemberOf(document: unknown): [member: string, value: unknown] | undefined {
  const members = hasMembers(document) ? Object.entries(document) : [];
  return members.length === 1 ? members[0] : undefined;
}

function wraps(member: string, parent: Shape, content: Content): boolean {
  if (parent.layout.find(member)) return false;
  if (parent.kind !== 'message') return (content === 'config' || content === 'all') && DATA.test(member);
  // RFC 8040 3.6.1 and 3.6.2: the parameters of an operation are inside a node that is named "input" or "output".
  return member === (prefixOf(member) ? `${parent.module}:${parent.node.kind}` : parent.node.kind);
}

/** The children of `parent` in a document, without the member that only carries them. */
export function unwrap(document: unknown, parent: Shape, content: Content): unknown {
  const [member, inner] = onlyMemberOf(document) ?? [];
  return member !== undefined && hasMembers(inner) && wraps(member, parent, content)
    ? inner
    : openEnvelope(document, content);
}
