import { STORED } from '../codec/output/output-rules';
import { PlainWriter } from '../codec/output/plain-writer';
import { Builder } from '../tree/edit/builder';
import { Editor } from '../tree/edit/editor';
import type { ShapeSet } from '../tree/shape/shape-set';
import { Before } from '../tree/storage/before';
import { DataTree } from '../tree/validate/data-tree';
import { Diagnostics } from '../tree/validate/diagnostics';

/**
 * The same data, committed and pending, under another schema. What no longer fits is kept as an unknown member, and
 * the next commit checks everything.
 * @param marks Places in the old journal, which are moved to the same data in the new one.
 */
export function migrate(old: DataTree, shapes: ShapeSet, marks: readonly { start: number }[]): DataTree {
  const tree = new DataTree(shapes, old.content);
  const diagnostics = new Diagnostics(shapes.schema.limits);
  const builder = new Builder(diagnostics, shapes.schema.strict, { content: old.content, force: true, salvage: true });
  const editor = new Editor(tree, diagnostics, builder, {});
  const dataAt = (start: number): unknown => {
    const earlier = new Before(old, start).catchUp();
    return new PlainWriter(old, STORED).branch(earlier.copyRoot());
  };
  tree.demanded = old.demanded;
  tree.partial = old.partial;
  tree.plant(builder.branch(undefined, shapes.root, dataAt(0))!);
  let reached = 0;
  for (const mark of [...marks, { start: old.journal.length }].sort((a, b) => a.start - b.start)) {
    if (mark.start > reached) editor.refill(tree.root, dataAt(mark.start));
    [reached, mark.start] = [mark.start, tree.journal.length];
  }
  return tree;
}
