import type { Prefixes } from '../base/names';

export type Axis =
  | 'ancestor'
  | 'ancestor-or-self'
  | 'attribute'
  | 'child'
  | 'descendant'
  | 'descendant-or-self'
  | 'following'
  | 'following-sibling'
  | 'namespace'
  | 'parent'
  | 'preceding'
  | 'preceding-sibling'
  | 'self';

export interface NameTest {
  readonly kind: 'name';
  /** The module that the prefix stood for. Without a prefix it is `undefined`, and the host decides. */
  readonly module: string | undefined;
  /** A node's name, or `*`. */
  readonly local: string;
}

export interface KindTest {
  readonly kind: 'node' | 'text' | 'comment' | 'processing-instruction';
}

export interface Step {
  readonly axis: Axis;
  readonly test: NameTest | KindTest;
  readonly predicates: readonly Expr[];
}

export type Operator = 'or' | 'and' | '=' | '!=' | '<' | '<=' | '>' | '>=' | '+' | '-' | '*' | 'div' | 'mod' | '|';

export type Expr =
  | { readonly kind: 'string'; readonly value: string }
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'negate'; readonly operand: Expr }
  | { readonly kind: 'binary'; readonly operator: Operator; readonly left: Expr; readonly right: Expr }
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly Expr[] }
  | { readonly kind: 'filter'; readonly source: Expr; readonly predicates: readonly Expr[] }
  | { readonly kind: 'path'; readonly from: 'root' | 'context' | Expr; readonly steps: readonly Step[] };

/** An expression with its prefixes resolved. One is shared by every use of a grouping. */
export interface ParsedXPath {
  readonly text: string;
  readonly expr: Expr;
  /** For identities that are named in strings. */
  readonly prefixes: Prefixes;
  /** The prefix that a module has where the expression was written. A query has none. */
  readonly prefixFor?: ((module: string) => string | undefined) | undefined;
}
