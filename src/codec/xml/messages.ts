import { Prefixed, type ProtocolData, type QualifiedName, replaceIllegalCharacters } from '../format/protocol-data';

// These write what a protocol says itself, for which there is no tree to give to `XmlWriter`.

function escaped(text: string): string {
  return replaceIllegalCharacters(text).replace(/[&<>"\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function printElement(name: string, data: ProtocolData): string {
  if (data === undefined) return '';
  if (Array.isArray(data)) return data.map((item) => printElement(name, item)).join('');
  if (!(data instanceof Prefixed)) return `<${name}>${printContent(data)}</${name}>`;
  const declarations = [...data.namespaces].map(([prefix, uri]) => ` xmlns:${prefix}="${escaped(uri)}"`);
  return `<${name}${declarations.join('')}>${escaped(data.withPrefixes)}</${name}>`;
}

export function printContent(data: ProtocolData): string {
  if (typeof data === 'string') return escaped(data);
  return Object.entries(data ?? {})
    .map(([name, child]) => printElement(name, child))
    .join('');
}

export function enclose({ name, namespace }: QualifiedName, document: string): string {
  return `<${name} xmlns="${escaped(namespace)}">${document}</${name}>`;
}

export function encloseNotification(time: Date, document: string): string {
  const start = '<notification xmlns="urn:ietf:params:xml:ns:netconf:notification:1.0">';
  return `${start}<eventTime>${time.toISOString()}</eventTime>${document}</notification>`;
}

export function printEmptyLeaves(names: readonly QualifiedName[]): string {
  return names.map(({ name, namespace }) => `<${name} xmlns="${escaped(namespace)}"/>`).join('');
}
