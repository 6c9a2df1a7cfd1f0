import type { Offsets } from '../../base/offsets';
import { quote } from '../../base/wording';
import { isBlank, type XmlElement } from '../../syntax/xml';
import type { Content } from '../../tree/storage/stored-tree';
import type { DataTree } from '../../tree/validate/data-tree';

const NETCONF = 'netconf:base:1.0';
const DATASTORE = [
  `${NETCONF} rpc-reply`,
  `${NETCONF} data`,
  `${NETCONF} config`,
  'yang:ietf-netconf-nmda data',
  'yang:ietf-restconf data',
];

/** The elements that only carry a document, each as the end of its namespace and its name. */
const ENVELOPES: Record<Content, readonly string[]> = {
  config: DATASTORE,
  all: DATASTORE,
  rpc: [`${NETCONF} rpc`, 'yang:1 action'],
  reply: [`${NETCONF} rpc-reply`],
  notification: ['netconf:notification:1.0 notification'],
};

function isEnvelope({ namespace, name }: XmlElement, { content, shapes }: DataTree): boolean {
  // Devices and hand-written files often leave the envelope's namespace out.
  if (namespace === '' && shapes.root.layout.named(name, undefined)) return false;
  return ENVELOPES[content].some((known) =>
    namespace === '' ? known.endsWith(` ${name}`) : `urn:ietf:params:xml:ns:${known}` === `${namespace} ${name}`,
  );
}

/** The children of an envelope, without those that belong to the protocol. */
function payloadOf({ name, namespace, children }: XmlElement, offsets: Offsets): XmlElement[] {
  return children.filter((child) => {
    if (child.namespace !== namespace) return true;
    if (name !== 'rpc-reply') return name !== 'notification' || child.name !== 'eventTime';
    if (child.name === 'ok') throw offsets.malformed(child.offset, 'no-data', 'The reply is <ok/>, and holds no data.');
    if (child.name !== 'rpc-error') return true;
    const field = (wanted: string): string | undefined =>
      child.children.find((one) => one.name === wanted)?.text.trim();
    if (field('error-severity') === 'warning') return false;
    const details = [field('error-tag'), field('error-message')].filter(Boolean).map(quote).join(', ');
    const message = `The reply holds an <rpc-error>${details && ` (${details})`}. Expected data.`;
    throw offsets.malformed(child.offset, 'rpc-error', message);
  });
}

/** The document inside the elements of NETCONF (RFC 6241, 5277, 8526) or RESTCONF (RFC 8040 3.3.1), if any. */
export function openEnvelope(document: XmlElement, tree: DataTree, offsets: Offsets): XmlElement {
  const [only, other] = document.children;
  if (!only || other || !isBlank(document.text) || !isEnvelope(only, tree)) return document;
  return openEnvelope({ ...only, attributes: [], children: payloadOf(only, offsets) }, tree, offsets);
}
