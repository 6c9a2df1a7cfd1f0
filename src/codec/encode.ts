import { type Annotator, Findings } from '../tree/findings';
import type { DataTree } from '../tree/tree';
import type { Format } from './decode';
import { JsonWriter } from './json-writer';
import type { Selection } from './selection';
import { XmlWriter } from './xml-writer';

export interface EncodeSettings {
  readonly format: Format;
  readonly selection: Selection;
  readonly space: number;
  readonly annotator: Annotator;
}

export function encodeTree(tree: DataTree, { format, selection, space, annotator }: EncodeSettings): string {
  const findings = new Findings();
  const writer =
    format === 'xml' ? new XmlWriter(tree, selection, findings, space) : new JsonWriter(tree, selection, findings);
  writer.branch(tree.root);
  findings.throwIfAny(annotator);
  const text = writer.out.toString();
  return format === 'json' && space > 0 ? JSON.stringify(JSON.parse(text), null, space) : text;
}
