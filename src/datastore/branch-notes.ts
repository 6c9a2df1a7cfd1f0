import type { Branch } from '../tree/storage/branch';

/**
 * What a branch that users have reached remembers of the objects that stand for it. A `WeakMap` would do the same, but
 * the garbage collector then scatters those objects in the order of its hashes, and a loop over a list misses the
 * processor's caches at every step.
 */
export interface BranchNotes {
  cursor?: unknown;
  view?: unknown;
}

/** The notes to read. A copy of a branch has none. */
export function notesOf(branch: Branch): Readonly<BranchNotes> {
  return branch as BranchNotes;
}

/** The notes to write. Both members are added at once, so that V8 sees only one more kind of array. */
export function openNotes(branch: Branch): BranchNotes {
  const notes = branch as BranchNotes;
  notes.cursor ??= undefined;
  notes.view ??= undefined;
  return notes;
}
