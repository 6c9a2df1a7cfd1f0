import type { Fields } from '../../../codec/output/partial-copy';
import type { Shape } from '../../../tree/shape/shape';
import { SHAPE } from '../../../tree/shape/slots';
import { type Branch, type DataNode, valueIn } from '../../../tree/storage/branch';
import type { DataTree } from '../../../tree/validate/data-tree';
import { textOf } from '../../../types/codec';

/** A filter of NETCONF, compiled for one schema. */
export interface Filter {
  /** Notes all that it may read or select, so that nothing else is copied and no other getter is asked. */
  outline(outline: Outline): void;
  /** The nodes that it selects, each with all that is below it. */
  select(tree: DataTree): readonly DataNode[];
  /** Whether it lets a notification pass (RFC 5277 3.6). */
  passes(tree: DataTree): boolean;
}

/** Stands for the entries of a list in which one key has this text. */
export const keyLabel = (key: Shape, text: string): string => `${key.rank} ${text}`;

export function keyLabelsOf(entry: Branch): string[] {
  return entry[SHAPE].layout.keys.map((key) => keyLabel(key, textOf(valueIn(entry, key) ?? '')));
}

/** A part of the data that holds all that a filter needs, and perhaps more. */
export class Outline {
  private readonly whole = new Set<Shape>();
  /** The nodes that are needed. A list of which only some entries are has their key labels. */
  private readonly needed = new Map<Shape, Set<string> | undefined>();

  /** @param labels Given for a list, if only the entries with one of these key labels are needed. */
  add(shape: Shape, labels?: readonly string[]): void {
    const known = this.needed.has(shape) ? this.needed.get(shape) : new Set<string>();
    for (const label of labels ?? []) known?.add(label);
    this.needed.set(shape, labels && known);
  }

  /** Notes that all below a node is needed. */
  addBelow(shape: Shape): void {
    this.whole.add(shape);
  }

  fieldsOf(shape: Shape): Fields {
    if (this.whole.has(shape) || shape.isTerminal) return undefined;
    const children = shape.layout.children.filter((child) => this.needed.has(child));
    return new Map(children.map((child) => [child, this.fieldsOf(child)]));
  }

  /** The key labels of the entries of a list that are needed, unless all are. */
  labelsOf(list: Shape): ReadonlySet<string> | undefined {
    for (let above = list.parent; above; above = above.parent) if (this.whole.has(above)) return undefined;
    return this.needed.get(list);
  }
}
