import type { Prefixes } from '../base/names';
import type { Expr } from './ast';
import type { XPathHost, XPathValue } from './host';

/** A host's node, which the evaluator only hands back to it. */
export type Node = NonNullable<unknown>;
export type Nodes = readonly Node[];
export type Host = XPathHost<Node>;

export const NO_NODES: Nodes = [];

/** The state of one evaluation. Closures keep none, so a host may run an expression from inside itself. */
export interface Run {
  readonly host: Host;
  readonly current: Node;
  position: number;
  size: number;
  /** Values that are the same for every context node, each in the slot that the compiler gave it. */
  memo: unknown[] | undefined;
}

export type Evaluate<T> = (node: Node, run: Run) => T;

/** Turns a subexpression into a closure that gives the type asked for. */
export interface Compiler {
  readonly prefixes: Prefixes;
  value(expr: Expr): Evaluate<XPathValue<Node>>;
  nodes(expr: Expr): Evaluate<Nodes>;
  /** The first of a node-set. */
  first(expr: Expr): Evaluate<Node | undefined>;
  /** The size of a node-set. */
  count(expr: Expr): Evaluate<number>;
  string(expr: Expr): Evaluate<string>;
  number(expr: Expr): Evaluate<number>;
  boolean(expr: Expr): Evaluate<boolean>;
  predicate(expr: Expr): Evaluate<boolean>;
  /** Compiles a part of a predicate, which will run for many context nodes. */
  repeated<T>(compile: () => T): T;
  /** How far above `current()` a part starts, if its value can be shared between evaluations, and otherwise 0. */
  climb(expr: Expr): number;
  /** Makes `evaluate`, which depends only on `expr`, run once per evaluation if repeating it would change nothing. */
  hoist<T>(expr: Expr, evaluate: Evaluate<T>): Evaluate<T>;
}
