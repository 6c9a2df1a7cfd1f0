import { type Annotator, Findings } from '../tree/findings';
import type { DataTree } from '../tree/tree';
import { JsonWriter } from './json-writer';
import type { Selection } from './selection';

export interface EncodeSettings {
  readonly selection: Selection;
  readonly space: number;
  readonly annotator: Annotator;
}

export function encodeTree(tree: DataTree, { selection, space, annotator }: EncodeSettings): string {
  const findings = new Findings();
  const writer = new JsonWriter(tree, selection, findings);
  writer.branch(tree.root);
  findings.throwIfAny(annotator);
  const text = writer.out.toString();
  return space > 0 ? JSON.stringify(JSON.parse(text), null, space) : text;
}
