// An edit that has been read, written out again.

import { printPredicates } from '../../path/instance-identifier';
import { readAnnotations } from '../../tree/edit/annotations';
import type { Members } from '../../tree/input';
import type { ShapeSet } from '../../tree/shape/shape-set';
import type { Annotations } from '../../tree/storage/metadata';
import { DataTree } from '../../tree/validate/data-tree';
import { Diagnostics } from '../../tree/validate/diagnostics';
import { textOf } from '../../types/codec';
import { type EditNode, membersOf, writesData } from '../edit-config/nodes';
import { STORED } from '../output/output-rules';
import { PlainWriter } from '../output/plain-writer';
import { type Element, Printer } from './edit-config-printer';

type Operation = EditNode['operation'];

function annotationsOf({ shape, annotations }: EditNode): Annotations | undefined {
  // The reader has reported their faults.
  return annotations === undefined ? undefined : readAnnotations(shape.shapes, annotations, () => {});
}

function ownOperation({ operation }: EditNode, inherited: Operation): Element['operation'] {
  return operation === inherited || operation === 'none' ? undefined : operation;
}

/** RFC 7950 7.8.5: in XML the keys come first, in their order. */
function keysFirst(nodes: readonly EditNode[]): EditNode[] {
  const placeOf = ({ shape }: EditNode): number => (shape.isKey ? shape.rank : Number.MAX_SAFE_INTEGER);
  return nodes.toSorted((a, b) => placeOf(a) - placeOf(b));
}

/** The XML form, for the default operation `merge`. */
export function editAsXml(shapes: ShapeSet, nodes: readonly EditNode[], space: number): string {
  const elementsOf = (siblings: readonly EditNode[], above: Operation): Element[] =>
    keysFirst(siblings).map((node) => ({
      ...node,
      annotations: annotationsOf(node),
      operation: ownOperation(node, above),
      children: elementsOf(node.children, node.operation),
    }));
  const diagnostics = new Diagnostics(shapes.schema.limits);
  const text = new Printer(new DataTree(shapes, 'config'), diagnostics, space).elements(elementsOf(nodes, 'merge'), 0);
  diagnostics.throwIfAny();
  return text.trimStart();
}

/** The JSON form, in which the attributes are annotations. */
export function editAsJson(shapes: ShapeSet, nodes: readonly EditNode[]): Members {
  const writer = new PlainWriter(new DataTree(shapes, 'config'), STORED, true);
  const convert = (siblings: readonly EditNode[], above: Operation): EditNode[] =>
    siblings.map((node) => {
      const { shape, value, where, point } = node;
      const all = Object.entries({
        ...writer.annotations(annotationsOf(node) ?? new Map()),
        'ietf-netconf:operation': ownOperation(node, above),
        'yang:insert': where,
        'yang:key': point && shape.kind === 'list' ? printPredicates({ shape, values: point }) : undefined,
        'yang:value': point && shape.kind === 'leaf-list' ? textOf(point[0]!) : undefined,
      }).filter(([, text]) => text !== undefined);
      const input = value === undefined ? '' : shape.kind === 'any' ? value : (value ?? [null]);
      const annotations = all.length > 0 ? Object.fromEntries(all) : undefined;
      return { ...node, input, annotations, children: convert(node.children, node.operation) };
    });
  return membersOf(convert(nodes, 'merge'));
}

/** The builder's input for the nodes that an edit writes. */
export function writtenData(nodes: readonly EditNode[]): Members {
  const written = (siblings: readonly EditNode[]): EditNode[] =>
    siblings
      .filter((node) => node.shape.isKey || writesData(node))
      .map((node) => ({ ...node, children: written(node.children) }));
  return membersOf(written(nodes));
}
