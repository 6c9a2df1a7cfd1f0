import { YangError } from '../../base/error';
import { guardingStack } from '../../base/limits';
import { STORED } from '../../codec/output/output-rules';
import { PlainWriter } from '../../codec/output/plain-writer';
import { Differ } from '../../codec/patch/diff';
import { type PatchEdit, readPatch, type YangPatch } from '../../codec/patch/patch';
import { absoluteTarget, parseResourcePath } from '../../codec/patch/targets';
import { Builder } from '../../tree/edit/builder';
import type { Shape } from '../../tree/shape/shape';
import { DataTree } from '../../tree/validate/data-tree';
import { Diagnostics } from '../../tree/validate/diagnostics';
import type { Cursor } from '../cursor';
import { annotator } from '../errors';
import type { WriteOptions } from '../options';
import { applyEdit, type Edit, type Point } from './edit';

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

/**
 * Makes each edit of a patch in turn. It must run inside a transaction. A refusal gains the `editId` of its edit.
 * @param base The RESTCONF path that the targets start from.
 * @param verbatim As for `applyEdit`.
 */
export function applyPatch(root: Cursor, patch: unknown, base: string, options: WriteOptions, verbatim = false): void {
  const { datastore } = root;
  for (const edit of guardingStack(datastore.limits, () => readPatch(patch, datastore.tree.shapes.schema))) {
    try {
      applyEdit(root, () => readEdit(root.shape, base, edit), options, verbatim);
    } catch (error) {
      if (error instanceof YangError) for (const each of error.errors) each.editId ??= edit['edit-id'];
      throw error;
    }
  }
}

/** The data of `other` in a tree with the shapes of `root`. */
function comparable({ datastore }: Cursor, other: unknown, diagnostics: Diagnostics): DataTree {
  const { shapes, content } = datastore.tree;
  const theirs = other instanceof DataTree ? other : undefined;
  if (theirs?.shapes === shapes) return theirs;
  const tree = new DataTree(shapes, content);
  const data = theirs ? new PlainWriter(theirs, STORED, true).branch(theirs.root) : other;
  const root = new Builder(diagnostics, shapes.schema.strict, { content, force: true }).branch(
    undefined,
    shapes.root,
    data,
  );
  diagnostics.throwIfAny();
  tree.plant(root!);
  return tree;
}

/** The patch that turns the data at `root` into `other`, which is a tree or plain data. */
export function diff(root: Cursor, other: unknown, id: string): YangPatch {
  const { limits } = root.datastore;
  const diagnostics = new Diagnostics(limits);
  const wanted = guardingStack(limits, () => comparable(root, other, diagnostics));
  const differ = new Differ(wanted, diagnostics);
  differ.branch('', root.datastore.tree.root, wanted.root);
  diagnostics.throwIfAny(annotator(root.datastore, 'diff'));
  return differ.patch(id);
}
