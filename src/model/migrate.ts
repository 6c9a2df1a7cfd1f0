import { PlainWriter } from '../codec/plain';
import { STORED } from '../codec/selection';
import type { Branch } from '../tree/branch';
import { Builder } from '../tree/builder';
import { Editor } from '../tree/editor';
import { Findings } from '../tree/findings';
import { Past } from '../tree/past';
import type { Shapes } from '../tree/shapes';
import { DataTree } from '../tree/tree';

/**
 * The same data, committed and pending, under another schema. What no longer fits is kept as an unknown member, and
 * the next commit checks everything.
 */
export function migrate(old: DataTree, shapes: Shapes): DataTree {
  const tree = new DataTree(shapes, old.content);
  const findings = new Findings();
  const builder = new Builder(findings, shapes.schema.strict, { content: old.content, force: true, salvage: true });
  const writer = new PlainWriter(old, STORED);
  const past = new Past(old, 0).catchUp();
  tree.demanded = old.demanded;
  tree.plant(builder.branch(undefined, shapes.root, writer.branch(past.copy(past.root, undefined) as Branch))!);
  if (old.journal.length > 0) new Editor(tree, findings, builder, {}).refill(tree.root, writer.branch(old.root));
  return tree;
}
