import type { YangError } from '../../base/error';
import type { Offsets } from '../../base/offsets';
import { isBlank, type XmlElement } from '../../syntax/xml';
import type { Shape } from '../../tree/shape/shape';
import type { Content } from '../../tree/storage/stored-tree';
import type { DataTree } from '../../tree/validate/data-tree';
import { raiseRpcErrors } from './rpc-errors';

const IETF = 'urn:ietf:params:xml:ns:';
export const NETCONF = `${IETF}netconf:base:1.0`;
const RESTCONF = `${IETF}yang:ietf-restconf`;
const DATASTORE = [
  `${NETCONF} rpc-reply`,
  `${NETCONF} data`,
  `${NETCONF} config`,
  `${IETF}yang:ietf-netconf-nmda data`,
  `${RESTCONF} data`,
  // ConfD and NSO, which many vendors build on, save a configuration in this.
  'http://tail-f.com/ns/config/1.0 config',
];

/** The elements that only carry a document, each as its namespace and its name. */
const ENVELOPES: Record<Content, readonly string[]> = {
  config: DATASTORE,
  all: DATASTORE,
  rpc: [`${NETCONF} rpc`, `${IETF}yang:1 action`],
  reply: [`${NETCONF} rpc-reply`],
  notification: [`${IETF}netconf:notification:1.0 notification`],
};

/** A document, and what its envelope said. */
export interface Opened {
  readonly document: XmlElement;
  readonly isOk: boolean;
  readonly warnings: readonly YangError[];
}

export function isEnvelope({ namespace, name }: XmlElement, { content, shapes }: DataTree): boolean {
  // Devices and hand-written files often leave the envelope's namespace out.
  if (namespace === '' && shapes.root.layout.named(name, undefined)) return false;
  return ENVELOPES[content].some((known) =>
    namespace === '' ? known.endsWith(` ${name}`) : known === `${namespace} ${name}`,
  );
}

function onlyChildOf({ children, text }: XmlElement): XmlElement | undefined {
  return children.length === 1 && isBlank(text) ? children[0] : undefined;
}

/** RFC 6241 4.2. Junos also puts errors inside the element that holds the results of an operation. */
function openReply(reply: XmlElement, tree: DataTree, offsets: Offsets): Opened {
  const isOwn = (element: XmlElement, name: string): boolean =>
    element.name === name && (element.namespace === reply.namespace || element.namespace === NETCONF);
  const reports = reply.children
    .flatMap((child) => (child.name.endsWith('-results') ? child.children : [child]))
    .filter((child) => isOwn(child, 'rpc-error'));
  const warnings = raiseRpcErrors(reports, tree.shapes.schema, offsets);
  const ok = reply.children.find((child) => isOwn(child, 'ok'));
  if (ok && tree.content !== 'reply')
    throw offsets.malformed(ok.offset, 'no-data', 'The reply is <ok/>, and holds no data.');
  const others = reply.children.filter((child) => !isOwn(child, 'rpc-error'));
  const isOk = ok !== undefined && others.length === 1;
  return { document: { ...reply, attributes: [], children: isOk ? [] : others }, isOk, warnings };
}

/** The document inside the elements of NETCONF (RFC 6241, 5277, 8526) or RESTCONF (RFC 8040 3.3.1), if any. */
export function openEnvelope(document: XmlElement, tree: DataTree, offsets: Offsets): Opened {
  const only = onlyChildOf(document);
  if (only?.name === 'errors' && only.namespace === RESTCONF && !tree.shapes.root.layout.named('errors', undefined))
    raiseRpcErrors(only.children, tree.shapes.schema, offsets);
  if (!only || !isEnvelope(only, tree)) return { document, isOk: false, warnings: [] };
  if (only.name === 'rpc-reply') {
    const reply = openReply(only, tree, offsets);
    return { ...reply, document: openEnvelope(reply.document, tree, offsets).document };
  }
  const isOwn = ({ name, namespace }: XmlElement): boolean =>
    only.name === 'notification' && name === 'eventTime' && namespace === only.namespace;
  return openEnvelope(
    { ...only, attributes: [], children: only.children.filter((child) => !isOwn(child)) },
    tree,
    offsets,
  );
}

/** The element whose children are those of `parent`: the document, or RESTCONF's `input` or `output` (RFC 8040 3.6). */
export function holderOf(document: XmlElement, parent: Shape): XmlElement {
  const only = parent.kind === 'message' ? onlyChildOf(document) : undefined;
  const wraps = only?.name === parent.node?.kind && only?.namespace === parent.node?.module.namespace;
  return only && wraps && !parent.layout.named(only.name, parent.module) ? only : document;
}
