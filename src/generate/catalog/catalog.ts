// A schema as people read it. It is plain data, so it can be cloned to another thread or written into a page.
// Nothing in this folder imports a value from outside it, since it is part of the page's script.

import type { NodeKind } from '../../schema/nodes';

/** A label, and the text that goes with it. */
export type Fact = readonly [label: string, text: string];

export interface CatalogType {
  /** The nearest typedef as `module:name`, or else the built-in type. */
  readonly name: string;
  readonly base: string;
  /** The other typedefs on the way to `base`, nearest first. */
  readonly through: readonly string[];
  readonly restrictions: readonly Fact[];
  /** The enums, bits or identities, with their descriptions. */
  readonly values: readonly Fact[];
  /** The members of a union, or the type that a leafref points at. */
  readonly members: readonly CatalogType[];
}

/** A node knows nothing of what is above it, so one object stands for all the uses of a grouping that are alike. */
export interface CatalogNode {
  readonly kind: NodeKind;
  readonly name: string;
  readonly module: string;
  /** `--` for operations, notifications, structures and their contents. */
  readonly access: 'rw' | 'ro' | '--';
  /** Those that apply of `key`, `mandatory`, `presence`, `mount point`, `mounted` (at the top of its schema), `deprecated` and `obsolete`. */
  readonly marks: readonly string[];
  readonly keys: readonly string[];
  readonly description: string;
  readonly type: CatalogType | undefined;
  /** The leaves that its leafrefs point at. Each is an address, or the way from this node, as in `../config/name`. */
  readonly targets: readonly string[];
  readonly facts: readonly Fact[];
  readonly children: readonly CatalogNode[];
}

export interface CatalogModule {
  readonly name: string;
  readonly description: string;
  readonly facts: readonly Fact[];
}

export interface Catalog {
  readonly modules: readonly CatalogModule[];
  readonly children: readonly CatalogNode[];
}

export function withoutModule(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** The first paragraph of a description, on one line. */
export function summaryOf(description: string): string {
  return description
    .trim()
    .split(/\n\s*\n/, 1)[0]!
    .replace(/\s+/g, ' ');
}

export function isRetired({ marks }: CatalogNode): boolean {
  return marks.includes('deprecated') || marks.includes('obsolete');
}
