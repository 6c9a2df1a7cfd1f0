import { YangError } from '../../base/error';
import { guardingStack } from '../../base/limits';
import { type PatchEdit, readPatch } from '../../codec/patch/patch';
import { absoluteTarget, parseResourcePath } from '../../codec/patch/targets';
import type { Shape } from '../../tree/shape/shape';
import type { Cursor } from '../cursor';
import type { WriteOptions } from '../options';
import { applyEdit, type Edit, type EditOrigin, type Point } from './edit';
import { withRemovalsJoined } from './removals';

/** The point of an `insert` or a `move`, given as a RESTCONF path from `base`. */
export function pointAt(root: Shape, base: string, text: string | undefined): Point | undefined {
  return text === undefined ? undefined : { text, readPath: () => parseResourcePath(root, absoluteTarget(base, text)) };
}

function readEdit(root: Shape, base: string, edit: PatchEdit): Edit {
  const { operation, value, where, point } = edit;
  const pathText = absoluteTarget(base, edit.target);
  return {
    operation,
    path: parseResourcePath(root, pathText),
    pathText,
    value,
    where,
    point: pointAt(root, base, point),
  };
}

function removedBy(root: Shape, base: string, edit: PatchEdit): Edit['path'] | undefined {
  if (edit.operation !== 'delete' && edit.operation !== 'remove') return undefined;
  try {
    return readEdit(root, base, edit).path;
  } catch {
    // It is refused when its turn comes.
    return undefined;
  }
}

/**
 * Makes each edit of a patch in turn. It must run inside a transaction. A refusal gains the `editId` of its edit.
 * @param base The RESTCONF path that the targets start from.
 */
export function applyPatch(
  root: Cursor,
  patch: unknown,
  base: string,
  options: WriteOptions,
  origin?: EditOrigin,
): void {
  const { datastore } = root;
  const edits = guardingStack(datastore.limits, () => readPatch(patch, datastore.tree.shapes.schema));
  const apply = (edit: PatchEdit): void => {
    try {
      applyEdit(root, () => readEdit(root.shape, base, edit), options, origin);
    } catch (error) {
      if (error instanceof YangError) for (const each of error.errors) each.editId ??= edit['edit-id'];
      throw error;
    }
  };
  withRemovalsJoined(root, options, edits, (edit) => removedBy(root.shape, base, edit), apply);
}
