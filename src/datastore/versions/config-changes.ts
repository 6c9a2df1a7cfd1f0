import { Differ } from '../../codec/diff/differ';
import { JournalDiffer } from '../../codec/diff/journal-differ';
import { Pruner } from '../../codec/diff/pruner';
import { yangPatchOf } from '../../codec/diff/yang-patch';
import type { YangPatch } from '../../codec/patch/patch';
import type { Branch } from '../../tree/storage/branch';
import { Diagnostics } from '../../tree/validate/diagnostics';
import type { Datastore } from '../datastore';
import { annotator } from '../errors';

/** A non-presence container may hold both configuration and state, so it is never created or deleted whole. */
const RULES = { opensContainers: true };

function patchOf(datastore: Datastore, compare: (diagnostics: Diagnostics) => Differ): YangPatch {
  const diagnostics = new Diagnostics(datastore.limits);
  const patch = yangPatchOf(compare(diagnostics), 'config');
  diagnostics.throwIfAny(annotator(datastore, 'diff'));
  return patch;
}

function comparePending({ tree, committed }: Datastore, diagnostics: Diagnostics): Differ {
  const differ = new JournalDiffer(tree, diagnostics, committed, RULES);
  differ.branch(tree.root, tree.root);
  return differ;
}

/** A copy of a tree's data without its state. */
export const configOf = (root: Branch): Branch => new Pruner([], true).copy(root);

/**
 * The patch that gives one tree the configuration of another with the same shapes, and leaves its state alone.
 * @param datastore The one that has either tree.
 */
export function configChanges(datastore: Datastore, from: Branch, to: Branch): YangPatch {
  return patchOf(datastore, (diagnostics) => {
    const differ = new Differ(datastore.tree, diagnostics, RULES);
    differ.branch(configOf(from), configOf(to));
    return differ;
  });
}

export function pendingChanges(datastore: Datastore): YangPatch {
  return patchOf(datastore, (diagnostics) => comparePending(datastore, diagnostics));
}

export function hasPendingConfig(datastore: Datastore): boolean {
  return comparePending(datastore, new Diagnostics(datastore.limits)).changes.some(({ shape }) => !shape.state);
}
