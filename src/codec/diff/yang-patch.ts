import { printResourcePath, printResourceStep } from '../../path/resource-path';
import type { Members } from '../../tree/input';
import { PARENT } from '../../tree/shape/slots';
import { type Branch, slotOf } from '../../tree/storage/branch';
import { pathOf } from '../../tree/storage/branch-path';
import { ownAnnotations } from '../../tree/storage/metadata';
import type { PlainWriter } from '../output/plain-writer';
import type { PatchEdit, YangPatch } from '../patch/patch';
import type { Change, Differ } from './differ';

/** The node that a change writes, as the one member of an object. */
function editValue({ kind, parent, shape, instance }: Change, writer: PlainWriter): Members {
  const name = shape.qualifiedName;
  if (kind === 'annotate') {
    const data: Members = { '@': writer.annotations(ownAnnotations(parent) ?? new Map()) };
    for (const key of shape.layout.keys) writer.member(data, parent, key, slotOf(parent, key));
    return { [name]: shape.kind === 'list' ? [data] : data };
  }
  if (!instance) return writer.member({}, parent, shape, slotOf(parent, shape), name);
  const { keys, entry, annotations } = instance;
  if (entry) return { [name]: [writer.branch(entry)] };
  return { [name]: writer.slot(shape, keys), ...(annotations && { [`@${name}`]: [writer.annotations(annotations)] }) };
}

/** The changes as a YANG Patch (RFC 8072). */
export function yangPatchOf({ changes, writer }: Differ, id: string): YangPatch {
  let above: Branch | undefined;
  let path = '';
  const edits = changes.map((change, index): PatchEdit => {
    const { kind, parent, shape, instance, spot } = change;
    if (parent !== above) [above, path] = [parent, parent[PARENT] ? printResourcePath(pathOf(parent)) : ''];
    const edit: PatchEdit = {
      'edit-id': `${index + 1}`,
      operation: kind === 'annotate' ? 'merge' : kind === 'create' && spot ? 'insert' : kind,
      target: kind === 'annotate' ? path : path + printResourceStep(shape, instance?.keys),
    };
    if (spot?.after) edit.point = path + printResourceStep(shape, spot.after);
    if (spot) edit.where = spot.after ? 'after' : 'first';
    if (kind !== 'delete' && kind !== 'move') edit.value = editValue(change, writer);
    return edit;
  });
  return { 'ietf-yang-patch:yang-patch': { 'patch-id': id, edit: edits } };
}
