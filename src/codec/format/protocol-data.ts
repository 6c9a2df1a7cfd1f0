/** The name of a top node. JSON qualifies it by its module, and XML by its namespace. */
export interface QualifiedName {
  readonly module: string;
  readonly name: string;
  readonly namespace: string;
}

/** A value that names modules, and so has one spelling with their names and another with prefixes. */
export class Prefixed {
  constructor(
    readonly withModules: string,
    readonly withPrefixes: string,
    /** The namespace of each prefix. */
    readonly namespaces: ReadonlyMap<string, string>,
  ) {}

  toJSON(): string {
    return this.withModules;
  }
}

/** Data of a protocol's own modules, such as a report of errors, in its JSON form. It is written without a schema. */
export type ProtocolData =
  string | null | undefined | Prefixed | readonly ProtocolData[] | { readonly [name: string]: ProtocolData };

/** Neither XML nor a YANG string can hold every character that a client may have sent. */
export function replaceIllegalCharacters(text: string): string {
  return text.replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd');
}
