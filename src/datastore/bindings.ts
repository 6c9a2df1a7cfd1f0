import type { Filters } from '../tree/edit/builder';
import type { EditOptions } from '../tree/edit/editor';
import type { Shape } from '../tree/shape/shape';
import type { Branch, Slot } from '../tree/storage/branch';
import type { Providers } from '../tree/storage/stored-tree';
import type { Cursor } from './cursor';
import type { WriteOptions } from './options';
import type { Recording } from './recording';
import type { Transaction } from './transactions';

/** The data that a revert gave up, which a commit binding then sees as the `prior` data. */
export interface GivenUp {
  readonly value: unknown;
}

/** The functions that users have bound to a schema, as a datastore calls them. */
export interface Bindings extends Providers {
  /** Whether a setter or an extension sees what is written to the node. */
  filtersInput(shape: Shape): boolean;
  /** What is bound to a node. For an rpc, an action or a notification it may be a function. */
  bindingOf(shape: Shape): { readonly commit?: unknown; readonly delete?: unknown; error?(error: Error): unknown };
  /** Runs a node's getter, and checks the names and types of what it gives. */
  ask(cursor: Cursor, parent: Branch): Slot | Promise<Slot>;
  /** The extensions and, unless data is only being checked, the setters, as they apply to one write. */
  filters(options: WriteOptions, withSetters?: boolean, recording?: Recording): Filters;
  /** The `delete` bindings, as they apply to one write. */
  beforeDelete(options: WriteOptions, recording?: Recording): EditOptions['beforeDelete'];
  /** Whether the node, or any below it, has a commit binding. */
  commits(shape: Shape): boolean;
  /** Calls a node's commit binding. */
  commit(cursor: Cursor, options: WriteOptions, transaction: Transaction, givenUp?: GivenUp): unknown;
}
