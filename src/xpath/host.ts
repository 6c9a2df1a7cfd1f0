import type { Prefixes } from '../base/names';
import type { NameTest } from './ast';

/** A node-set is an array in document order, without repeats. Nobody changes one that they were given. */
export type XPathValue<N> = readonly N[] | string | number | boolean;

/**
 * The tree that an expression runs over. A host may make nodes on demand, so two objects can stand for one node:
 * only `order` tells. Methods with an `out` append to it, in document order.
 */
export interface XPathHost<N> {
  kind(node: N): 'root' | 'element' | 'text';
  root(node: N): N;
  parent(node: N): N | undefined;
  children(node: N, out: N[]): void;
  /** The child elements that pass `test`, whose `local` is not `*`. */
  childrenNamed(node: N, test: NameTest, out: N[]): void;
  /**
   * If `test` names a list below `node` and `keys` names each of its keys once, appends the entry whose keys have the
   * string values `values` and answers true. Otherwise it answers false, and the caller filters `childrenNamed`.
   */
  entryByKeys(
    node: N,
    test: NameTest,
    keys: readonly NameTest[],
    values: readonly string[],
    prefixes: Prefixes,
    out: N[],
  ): boolean;
  /** Like `entryByKeys`, for the entries whose `leaf`, which need not be a key, has the string value `text`. */
  entriesWith?(node: N, test: NameTest, leaf: NameTest, text: string, out: N[]): boolean;
  /**
   * Whether `key` is an integer leaf of the list that `test` names below `node`, so that each number has one string
   * value. Only then is `[key = 7]` given to `entryByKeys`, because a string key `07` also equals 7.
   */
  isIntegerKey?(node: N, test: NameTest, key: NameTest): boolean;
  /** How many nodes `childrenNamed` would give. */
  countNamed?(node: N, test: NameTest): number;
  /** What `compute` gives, which depends only on `part` and `ancestor`, and so may be kept for other context nodes. */
  share?<T>(part: object, ancestor: N, compute: () => T): T;
  /** Whether an element passes `test`, whose `local` may be `*`. */
  matches(node: N, test: NameTest): boolean;
  /** Negative if `a` comes first in the document, and zero if they are the same node. */
  order(a: N, b: N): number;
  stringValue(node: N): string;
  /** Whether the string value is that of an identityref, which is `module:name`. */
  isIdentity?(node: N): boolean;
  /** Whether the string value is `text`. An identity is equal under any prefix that stands for its module. */
  equalsText(node: N, text: string, prefixes: Prefixes): boolean;
  localName(node: N): string;
  moduleName(node: N): string;
  namespaceUri(node: N): string;
  /** yang-js's `list['a,10']`: whether `node` is a list entry with that key; `undefined` if it is no keyed entry. */
  hasKey(node: N, key: string): boolean | undefined;

  // The functions of RFC 7950 section 10, each for one node.
  deref(node: N): readonly N[];
  derivedFrom(node: N, identity: string, prefixes: Prefixes, orSelf: boolean): boolean;
  enumValue(node: N): number;
  bitIsSet(node: N, bit: string): boolean;
  matchesPattern(text: string, pattern: string): boolean;
}
