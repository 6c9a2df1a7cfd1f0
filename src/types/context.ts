import type { Fault } from '../base/error';
import type { Limits } from '../base/limits';
import type { Statement } from '../syntax/statement';
import type { FeatureGate, Identity, Type } from './type';

/** What `deriveType` needs from the scope that a `type` statement stands in. A lookup reports its own failure. */
export interface TypeContext {
  readonly strict: boolean;
  /** Whether a fault costs only the statement that has it. */
  readonly lenient?: boolean;
  readonly limits: Limits;
  readonly version: '1' | '1.1';
  /** Whether patterns written here are read as OpenConfig's `regexp-posix` asks. */
  readonly posixPatterns: boolean;
  /** Whether the text has no namespace, and so was written for yang-js and not for a device. */
  readonly informal?: boolean;
  /** The type of the typedef that a `type` statement names, with that typedef first in its `typedefs`. */
  typedef(type: Statement): Type | undefined;
  /** Whether the scope has that typedef, reporting nothing. A typedef named `number` hides the built-in one. */
  hasTypedef?(type: Statement): boolean;
  identity(base: Statement): Identity | undefined;
  /** The `if-feature` substatements of an enum or a bit. */
  gate(statement: Statement): FeatureGate | undefined;
  error(fault: Fault): void;
  /** Reports a fault that leaves the meaning clear. The strict dialect makes it an error. */
  warning(fault: Fault): void;
}
