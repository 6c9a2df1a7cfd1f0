// yang-js's `delta` goes on showing a change after it is committed, so the writes of the last commit are kept.
import type { WriteOptions } from '../../datastore/options';
import type { Write } from '../../tree/storage/journal';
import type { DataTree } from '../../tree/validate/data-tree';

/** They are read only if someone asks for a `delta`. */
export const lastWrites = new WeakMap<DataTree, readonly Write[]>();

/** By the options of a push, what to run when that push is about to be committed. */
export const beforePushCommits = new WeakMap<WriteOptions, () => void>();

/** Runs just before a commit empties the journal. */
export function noteCommit(tree: DataTree, options: WriteOptions): void {
  if (tree.journal.length > 0) lastWrites.set(tree, tree.journal.slice());
  beforePushCommits.get(options)?.();
}
