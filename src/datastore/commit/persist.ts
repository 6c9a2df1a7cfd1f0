import { JournalDiffer } from '../../codec/journal-diff';
import type { YangPatch } from '../../codec/patch';
import { annotator } from '../../model/nodes/errors';
import type { WriteOptions } from '../../model/nodes/options';
import { Findings } from '../../tree/validate/diagnostics';
import type { Session } from '../datastore';

/** Stores what a commit changes, before anyone is told of it. If it throws, the commit fails. It must not write. */
export type Persist = (patch: YangPatch, options: WriteOptions) => unknown;

/** The pending writes as a YANG Patch. */
export function pendingPatch(session: Session): YangPatch {
  const { tree, past } = session;
  const findings = new Findings(session.limits.errors);
  const differ = new JournalDiffer(tree, findings, past);
  differ.branch('', tree.root, tree.root);
  findings.throwIfAny(annotator(session, 'diff'));
  return differ.patch('pending');
}
