import { JournalDiffer } from '../../codec/patch/journal-diff';
import type { YangPatch } from '../../codec/patch/patch';
import { annotator } from '../../model/nodes/errors';
import type { WriteOptions } from '../../model/nodes/options';
import { Diagnostics } from '../../tree/validate/diagnostics';
import type { Session } from '../datastore';

/** Stores what a commit changes, before anyone is told of it. If it throws, the commit fails. It must not write. */
export type Persist = (patch: YangPatch, options: WriteOptions) => unknown;

/** The pending writes as a YANG Patch. */
export function pendingPatch(session: Session): YangPatch {
  const { tree, committed } = session;
  const diagnostics = new Diagnostics(session.limits.errors);
  const differ = new JournalDiffer(tree, diagnostics, committed);
  differ.branch('', tree.root, tree.root);
  diagnostics.throwIfAny(annotator(session, 'diff'));
  return differ.patch('pending');
}
