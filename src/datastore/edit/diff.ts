import { theOption } from '../../base/advice';
import { YangError } from '../../base/error';
import { guardingStack } from '../../base/limits';
import { oneOf } from '../../base/options';
import { quote } from '../../base/wording';
import { Differ } from '../../codec/diff/differ';
import { editConfigOf } from '../../codec/diff/edit-config';
import { type GnmiSetRequest, setRequestOf } from '../../codec/diff/gnmi';
import { Pruner } from '../../codec/diff/pruner';
import { yangPatchOf } from '../../codec/diff/yang-patch';
import { STORED } from '../../codec/output/output-rules';
import { PlainWriter } from '../../codec/output/plain-writer';
import type { YangPatch } from '../../codec/patch/patch';
import { type PathPattern, readPathPattern } from '../../path/pattern';
import { Builder } from '../../tree/edit/builder';
import { DataTree } from '../../tree/validate/data-tree';
import { Diagnostics } from '../../tree/validate/diagnostics';
import type { Cursor } from '../cursor';
import { annotator } from '../errors';
import type { DiffOptions } from '../options';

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

function patternsOf({ shape }: Cursor, ignore: unknown): PathPattern[] {
  return [ignore ?? []].flat().map((path) => {
    if (typeof path === 'string') return readPathPattern(shape, path);
    throw new YangError({
      code: 'bad-option',
      message: `Found ${quote(path)} in ${theOption('ignore')}. Expected a path.`,
    });
  });
}

/** What turns the data at `root` into `other`, which is a tree or plain data. */
export function diff(root: Cursor, other: unknown, options: DiffOptions): YangPatch | GnmiSetRequest | string {
  const { limits, tree } = root.datastore;
  const format = oneOf('format', options.format, ['yang-patch', 'edit-config', 'gnmi']);
  const isForDevice = format !== 'yang-patch';
  const diagnostics = new Diagnostics(limits);
  const result = guardingStack(limits, () => {
    const patterns = patternsOf(root, options.ignore);
    const wanted = comparable(root, other, diagnostics);
    const pruner = new Pruner(patterns, isForDevice);
    const opensContainers = isForDevice || patterns.length > 0;
    const differ = new Differ(wanted, diagnostics, { opensContainers, comparesText: format === 'edit-config' });
    differ.branch(pruner.copy(tree.root), pruner.copy(wanted.root));
    if (format === 'edit-config') return editConfigOf(differ.changes, wanted, diagnostics, options.space ?? 0);
    return format === 'gnmi'
      ? setRequestOf(differ, pruner.cut, diagnostics)
      : yangPatchOf(differ, options.id ?? 'diff');
  });
  diagnostics.throwIfAny(annotator(root.datastore, 'diff'));
  return result;
}
