import { JournalDiffer } from '../../codec/diff/journal-differ';
import { yangPatchOf } from '../../codec/diff/yang-patch';
import type { YangPatch } from '../../codec/patch/patch';
import { Diagnostics } from '../../tree/validate/diagnostics';
import type { Datastore } from '../datastore';
import { annotator } from '../errors';

/** The pending writes as a YANG Patch. */
export function pendingPatch(datastore: Datastore): YangPatch {
  const { tree, committed } = datastore;
  const diagnostics = new Diagnostics(datastore.limits);
  const differ = new JournalDiffer(tree, diagnostics, committed);
  differ.branch(tree.root, tree.root);
  const patch = yangPatchOf(differ, 'pending');
  diagnostics.throwIfAny(annotator(datastore, 'diff'));
  return patch;
}
