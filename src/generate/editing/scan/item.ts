export type TextFormat = 'json' | 'xml' | 'yaml';

/** A piece of a text, by offsets in the units of UTF-16. `end` is the first offset after it. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A name or a scalar. Its span includes its quotes, and its text is without them and without escapes. */
export interface Token extends Span {
  readonly text: string;
}

/** The document, a member, an element or an item of an array, as far as it has been typed. */
export interface Item {
  readonly start: number;
  parent: Item | undefined;
  children: Item[];
  /** The document and the items of arrays have none. */
  readonly name: Token | undefined;
  value?: Token;
  /** In JSON and YAML, the kind of collection that it holds. */
  holds?: 'members' | 'array';
  /** Where the ":" after its name ends, or the ">" of its start tag, if that has been typed. */
  headEnd?: number;
  /** In XML, its attributes by name, with the declarations of namespaces. */
  attributes?: ReadonlyMap<string, string>;
  /** In XML, the name in its end tag. One that is half typed belongs to the innermost open element. */
  endName?: Token;
}

export function addItem(parent: Item | undefined, start: number, name?: Token): Item {
  const item: Item = { start, parent, children: [], name };
  parent?.children.push(item);
  return item;
}

/** An item and all below it, in the order of the text. It does not recurse, since a text may nest without limit. */
export function* itemsIn(top: Item): Generator<Item> {
  const pending = [top];
  for (let item = pending.pop(); item; item = pending.pop()) {
    yield item;
    for (const child of item.children.toReversed()) pending.push(child);
  }
}

/** The namespace that a prefix stands for at an element. The empty prefix gives the default one. */
export function namespaceAt(item: Item | undefined, prefix: string): string | undefined {
  for (let at = item; at; at = at.parent) {
    const namespace = at.attributes?.get(prefix ? `xmlns:${prefix}` : 'xmlns');
    if (namespace !== undefined) return namespace;
  }
  return undefined;
}

/** What a sticky pattern matches at an offset, which is empty if it does not match. */
export function matchAt(pattern: RegExp, text: string, offset: number): string {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0] ?? '';
}
