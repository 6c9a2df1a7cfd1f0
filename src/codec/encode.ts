import type { Shape } from '../tree/shape/shape';
import { type Branch, slotOf } from '../tree/storage/branch';
import type { DataTree } from '../tree/validate/data-tree';
import { type Annotator, Findings } from '../tree/validate/diagnostics';
import type { Format } from './decode';
import { JsonWriter } from './json-writer';
import { type Selection, STORED } from './output-rules';
import { XmlWriter } from './xml-writer';

export interface EncodeSettings {
  readonly format: Format;
  readonly space: number;
  readonly annotator: Annotator;
}

function encode(
  tree: DataTree,
  selection: Selection,
  { format, space, annotator }: EncodeSettings,
  top: Branch,
  only?: Shape,
): string {
  const findings = new Findings(tree.shapes.schema.limits.errors);
  const writer =
    format === 'xml' ? new XmlWriter(tree, selection, findings, space) : new JsonWriter(tree, selection, findings);
  if (only) writer.alone(top, only);
  else writer.branch(top);
  findings.throwIfAny(annotator);
  const text = writer.out.toString();
  return format === 'json' && space > 0 ? JSON.stringify(JSON.parse(text), null, space) : text;
}

export function encodeTree(tree: DataTree, selection: Selection, settings: EncodeSettings): string {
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
  if (only?.transparent) shownEmpty.add(slotOf(top, only) as Branch);
  return encode(tree, { ...STORED, shownEmpty }, settings, top, only);
}
