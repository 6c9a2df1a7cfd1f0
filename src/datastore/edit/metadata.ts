import type { Fault } from '../../base/error';
import { STORED } from '../../codec/output/output-rules';
import { PlainWriter } from '../../codec/output/plain-writer';
import { readAnnotations } from '../../tree/edit/annotations';
import type { Editor } from '../../tree/edit/editor';
import type { Branch } from '../../tree/storage/branch';
import { extrasOf } from '../../tree/storage/extras';
import { labelsOf, OWN_LABEL } from '../../tree/storage/metadata';
import type { Cursor } from '../cursor';
import type { Data } from '../options';

/** The cursor of the branch that keeps a node's annotations, and their label there. */
function homeOf(cursor: Cursor): [Cursor, string] | undefined {
  const { shape, role, stored } = cursor;
  if (stored === undefined || !cursor.parent || cursor.isList) return undefined;
  if (!shape.isTerminal) return [cursor, OWN_LABEL];
  if (shape.kind === 'leaf-list' && role !== 'value') return undefined;
  return [cursor.owner!, labelsOf(shape, role === 'value' ? [cursor.pinned!] : stored)[0]!];
}

export function metadataAt(cursor: Cursor): Data {
  const [home, label] = homeOf(cursor) ?? [];
  const annotations = home && extrasOf(home.stored as Branch).metadata.get(label!);
  return annotations ? new PlainWriter(cursor.datastore.tree, STORED).annotations(annotations) : {};
}

/** @param keepOthers Whether the annotations that `input` does not name stay. */
export function setMetadataAt(cursor: Cursor, editor: Editor, input: unknown, keepOthers = false): void {
  const [home, label] = homeOf(cursor) ?? [];
  const site =
    cursor.shape.isTerminal || cursor.isList
      ? { branch: cursor.owner!.anchor, shape: cursor.shape }
      : { branch: cursor.anchor };
  if (!home) {
    const message = 'Only one stored node can have annotations, not a whole list, a default or a node that is absent.';
    editor.diagnostics.add({ ...site, code: 'not-stored', tag: 'data-missing', message });
    return;
  }
  const branch = home.open(editor);
  const others = keepOthers ? extrasOf(branch).metadata.get(label!) : undefined;
  const report = (fault: Fault): void => editor.diagnostics.add({ ...site, ...fault });
  editor.annotate(branch, [[label!, readAnnotations(cursor.shape.shapes, input ?? {}, report, others)]]);
}
