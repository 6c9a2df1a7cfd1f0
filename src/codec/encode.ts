import type { Shape } from '../tree/shape/shape';
import { type Branch, branchIn } from '../tree/storage/branch';
import type { DataTree } from '../tree/validate/data-tree';
import { type Annotator, Diagnostics } from '../tree/validate/diagnostics';
import type { DataFormat } from './format/data-format';
import { type OutputRules, STORED } from './output/output-rules';

export interface EncodeSettings {
  readonly format: DataFormat;
  readonly space: number;
  readonly annotator: Annotator;
}

function encode(
  tree: DataTree,
  rules: OutputRules,
  { format, space, annotator }: EncodeSettings,
  top: Branch,
  only?: Shape,
): string {
  const diagnostics = new Diagnostics(tree.shapes.schema.limits);
  const writer = format.writer({ tree, rules, diagnostics, space });
  if (only) writer.alone(top, only);
  else writer.branch(top);
  diagnostics.throwIfAny(annotator);
  return writer.text();
}

export function encodeTree(tree: DataTree, rules: OutputRules, settings: EncodeSettings): string {
  return encode(tree, rules, settings, tree.root);
}

/** Writes the children of `top`. If `only` names one of them, just that is written, even if it is empty. */
export function encodeExcerpt(
  tree: DataTree,
  top: Branch,
  only: Shape | undefined,
  shownEmpty: Set<Branch>,
  settings: EncodeSettings,
): string {
  if (only?.nonPresence) shownEmpty.add(branchIn(top, only)!);
  return encode(tree, { ...STORED, shownEmpty }, settings, top, only);
}
