import type { Prefixes } from '../base/names';
import type { Schema, SchemaNode } from '../schema/nodes';
import { type Codec, textOf, type Value } from '../types/codec';

export interface PathNames<S> {
  /** The data nodes, operations and notifications, by their RFC 7951 names. */
  readonly byMember: ReadonlyMap<string, S>;
  named(name: string, module: string | undefined): S | undefined;
  /** The child that `module:name`, `prefix:name` or a bare name means. */
  find(member: string): S | undefined;
}

/** The children of a `PathShape`. Choices and cases are not among them, since no path names those. */
export interface PathLayout<S> extends PathNames<S> {
  /** The data nodes. */
  readonly children: readonly S[];
  readonly keys: readonly S[];
  /** The rpcs, actions and notifications. */
  readonly operations: readonly S[];
  /** The input and the output of an operation. */
  readonly messages: readonly [input: S, output: S] | undefined;
  /** The children of the instance that a path leads to. They differ from one to the next only at a mount point. */
  along(path: DataPath): PathNames<S>;
}

/** What a path needs to know of a schema node. The `Shape` of the data tree satisfies it. */
export interface PathShape {
  readonly kind: string;
  readonly depth: number;
  readonly name: string;
  readonly module: string;
  /** Its RFC 7951 name, which has the module only where that differs from the parent's. */
  readonly member: string;
  readonly node: SchemaNode;
  /** Whether it is an operation or a notification, or lies inside one. */
  readonly inMessage: boolean;
  readonly codec: Codec;
  readonly layout: PathLayout<this>;
  readonly shapes: { readonly schema: Schema; readonly moduleNamed: Prefixes };
}

/** One node on a path. With neither values nor a position, a step at a list or leaf-list means all of it. */
export interface PathStep<S extends PathShape = PathShape> {
  readonly shape: S;
  /** The values of an entry's keys in the order of the `key` statement, or the one value of a leaf-list. */
  readonly values: readonly Value[];
  /** The place, counted from 1, of an instance that has no keys to be named by. */
  readonly position?: number | undefined;
}

/** The way from the top of the data to one node, whatever spelling it was read from. It is empty for the top itself. */
export type DataPath<S extends PathShape = PathShape> = readonly PathStep<S>[];

/** The leaves whose values tell the instances of a node apart: a list's keys, or a leaf-list itself. */
export function keysOf<S extends PathShape>(shape: S): readonly S[] {
  if (shape.kind === 'leaf-list') return [shape];
  return shape.kind === 'list' ? shape.layout.keys : [];
}

export function hasInstances({ kind }: PathShape): boolean {
  return kind === 'list' || kind === 'leaf-list';
}

/** Whether a step names a whole list or leaf-list, and not one instance in it. */
export function isCollection({ shape, values, position }: PathStep): boolean {
  return hasInstances(shape) && values.length === 0 && position === undefined;
}

/** Keys are compared by their canonical text, so in a union the number 1 and the string "1" are one key. */
export function isSameKey(a: Value, b: Value): boolean {
  return a === b || (typeof a !== typeof b || typeof a === 'object' ? textOf(a) === textOf(b) : false);
}

export function areSameKeys(a: readonly Value[], b: readonly Value[]): boolean {
  return a.length === b.length && a.every((value, index) => isSameKey(value, b[index]!));
}
