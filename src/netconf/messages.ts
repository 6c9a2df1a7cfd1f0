import { YangError } from 'yang-ts';
import { type Limits, Offsets, readText, readXml, type XmlElement } from '#engine';

/** The XML namespaces of the protocol. */
export const NAMESPACES = {
  base: 'urn:ietf:params:xml:ns:netconf:base:1.0',
  notification: 'urn:ietf:params:xml:ns:netconf:notification:1.0',
  monitoring: 'urn:ietf:params:xml:ns:yang:ietf-netconf-monitoring',
  withDefaults: 'urn:ietf:params:xml:ns:yang:ietf-netconf-with-defaults',
  /** That of `<action>` (RFC 7950 7.15.2). */
  yang: 'urn:ietf:params:xml:ns:yang:1',
} as const;

/** One message, as text and as elements. */
export interface Message {
  readonly text: string;
  readonly root: XmlElement;
  /** Gives the line and the column of an element's `offset`. */
  readonly offsets: Offsets;
}

/** Reads a message that the framing has given. It must be one element. */
export function parseMessage(bytes: Uint8Array, limits: Limits): Message {
  // What follows the mark of the message before is often a line end, and an XML declaration must come first.
  const start = bytes.findIndex((byte) => !' \t\r\n'.includes(String.fromCharCode(byte)));
  const text = readText(bytes.subarray(Math.max(start, 0)));
  const offsets = new Offsets(text, undefined);
  const [root, other] = readXml(text, offsets, limits).children;
  if (root && !other) return { text, root, offsets };
  const message = `Found ${root ? 'several elements' : 'no element'}. Expected one at the top of a message.`;
  throw new YangError({ code: 'malformed-xml', tag: 'malformed-message', message });
}

export function childrenNamed(parent: XmlElement, name: string, namespace: string = NAMESPACES.base): XmlElement[] {
  return parent.children.filter((child) => child.name === name && child.namespace === namespace);
}
