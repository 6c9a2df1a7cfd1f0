import type { Shape } from '../tree/shape/shape';
import { type Branch, slotOf } from '../tree/storage/branch';
import type { DataTree } from '../tree/validate/data-tree';
import { type Annotator, Diagnostics } from '../tree/validate/diagnostics';
import type { Format } from './decode';
import { JsonWriter } from './json/writer';
import { type OutputRules, STORED } from './output/output-rules';
import { XmlWriter } from './xml/writer';

export interface EncodeSettings {
  readonly format: Format;
  readonly space: number;
  readonly annotator: Annotator;
}

function encode(
  tree: DataTree,
  selection: OutputRules,
  { format, space, annotator }: EncodeSettings,
  top: Branch,
  only?: Shape,
): string {
  const diagnostics = new Diagnostics(tree.shapes.schema.limits.errors);
  const writer =
    format === 'xml'
      ? new XmlWriter(tree, selection, diagnostics, space)
      : new JsonWriter(tree, selection, diagnostics);
  if (only) writer.alone(top, only);
  else writer.branch(top);
  diagnostics.throwIfAny(annotator);
  const text = writer.out.toString();
  return format === 'json' && space > 0 ? JSON.stringify(JSON.parse(text), null, space) : text;
}

export function encodeTree(tree: DataTree, selection: OutputRules, settings: EncodeSettings): string {
  return encode(tree, selection, settings, tree.root);
}

/** Writes the children of `top`, or only one, which is then written even if it is empty. */
export function encodeExcerpt(
  tree: DataTree,
  top: Branch,
  only: Shape | undefined,
  shownEmpty: Set<Branch>,
  settings: EncodeSettings,
): string {
  if (only?.nonPresence) shownEmpty.add(slotOf(top, only) as Branch);
  return encode(tree, { ...STORED, shownEmpty }, settings, top, only);
}
