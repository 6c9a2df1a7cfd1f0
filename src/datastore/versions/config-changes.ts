import { Differ } from '../../codec/diff/differ';
import { Pruner } from '../../codec/diff/pruner';
import { yangPatchOf } from '../../codec/diff/yang-patch';
import type { YangPatch } from '../../codec/patch/patch';
import type { Branch } from '../../tree/storage/branch';
import { Diagnostics } from '../../tree/validate/diagnostics';
import type { Datastore } from '../datastore';
import { annotator } from '../errors';

/** A copy of a tree's data without its state. */
export const configOf = (root: Branch): Branch => new Pruner([], true).copy(root);

/**
 * The patch that gives one tree the configuration of another with the same shapes, and leaves its state alone.
 * @param datastore The one that has either tree.
 */
export function configChanges(datastore: Datastore, from: Branch, to: Branch): YangPatch {
  const diagnostics = new Diagnostics(datastore.limits);
  // To delete a non-presence container whole would delete the state inside it too.
  const differ = new Differ(datastore.tree, diagnostics, { opensContainers: true });
  differ.branch(configOf(from), configOf(to));
  const patch = yangPatchOf(differ, 'config');
  diagnostics.throwIfAny(annotator(datastore, 'diff'));
  return patch;
}
