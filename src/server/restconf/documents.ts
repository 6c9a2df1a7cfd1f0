import type { Format } from 'yang-ts';

/** The name of a top member or element. */
export interface Name {
  readonly module: string;
  readonly name: string;
  readonly namespace: string;
}

export function ietfName(module: string, name: string): Name {
  return { module, name, namespace: `urn:ietf:params:xml:ns:yang:${module}` };
}

export const restconfName = (name: string): Name => ietfName('ietf-restconf', name);

/** A value whose XML form needs prefixes. */
export class Prefixed {
  constructor(
    private readonly json: string,
    readonly xml: string,
    readonly namespaces: ReadonlyMap<string, string>,
  ) {}

  toJSON(): string {
    return this.json;
  }
}

/** Data of the protocol's own modules, in its JSON form. */
export type Content = string | null | undefined | Prefixed | readonly Content[] | { readonly [name: string]: Content };

/** Neither XML nor a YANG string can hold every character that a client may have sent. */
export function printable(text: string): string {
  return text.replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd');
}

export function escapeXml(text: string): string {
  return printable(text).replace(/[&<>"\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function element(name: string, content: Content): string {
  if (content === undefined) return '';
  if (Array.isArray(content)) return content.map((item) => element(name, item)).join('');
  if (!(content instanceof Prefixed)) return `<${name}>${inside(content)}</${name}>`;
  const declarations = [...content.namespaces].map(([prefix, uri]) => ` xmlns:${prefix}="${escapeXml(uri)}"`);
  return `<${name}${declarations.join('')}>${escapeXml(content.xml)}</${name}>`;
}

function inside(content: Content): string {
  if (typeof content === 'string') return escapeXml(content);
  return Object.entries(content ?? {})
    .map(([name, child]) => element(name, child))
    .join('');
}

/** Puts a name around content that is encoded already. */
export function enclose({ module, name, namespace }: Name, format: Format, encoded: string): string {
  if (format === 'json') return `{"${module}:${name}":${encoded}}`;
  return `<${name} xmlns="${escapeXml(namespace)}">${encoded}</${name}>`;
}

export function printDocument(name: Name, format: Format, content: Content): string {
  return enclose(name, format, format === 'json' ? JSON.stringify(content) : inside(content));
}
