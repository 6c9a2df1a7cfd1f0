/** The namespaces that prefixes stand for at an element. The default namespace has the empty prefix. */
export class XmlScope {
  constructor(
    readonly declared: ReadonlyMap<string, string>,
    readonly outer: XmlScope | undefined,
  ) {}

  namespaceOf(prefix: string): string | undefined {
    return this.declared.get(prefix) ?? this.outer?.namespaceOf(prefix);
  }
}

export const TOP_SCOPE = /* @__PURE__ */ new XmlScope(
  new Map([
    ['', ''],
    ['xml', 'http://www.w3.org/XML/1998/namespace'],
  ]),
  undefined,
);

export interface XmlName {
  /** Empty for no namespace. */
  readonly namespace: string;
  readonly prefix: string;
  readonly name: string;
}

export interface XmlAttribute extends XmlName {
  readonly value: string;
}

export interface XmlElement extends XmlName {
  /** Without the declarations of namespaces. */
  readonly attributes: readonly XmlAttribute[];
  children: readonly XmlElement[];
  /** All the text directly inside it. */
  text: string;
  readonly scope: XmlScope;
  /** Where its start tag begins in the text. */
  readonly offset: number;
  /** How much of its parent's `text` comes before it. */
  readonly after: number;
}

/** A character that XML 1.0 (2.2) has no way to write. */
export const NOT_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

export function isBlank(text: string): boolean {
  return !/[^ \t\r\n]/.test(text);
}

export function qualifiedName({ prefix, name }: XmlName): string {
  return prefix ? `${prefix}:${name}` : name;
}
