import { encodeTree } from '../../../codec/encode';
import { FORMATS } from '../../../codec/formats';
import { type DefaultsMode, STORED } from '../../../codec/output/output-rules';
import { type Ask, listOf, PartialCopy, type Reach, type Sieves } from '../../../codec/output/partial-copy';
import { encodingRules } from '../../../codec/output-options';
import type { Shape } from '../../../tree/shape/shape';
import { PARENT, SHAPE } from '../../../tree/shape/slots';
import {
  type Branch,
  type DataNode,
  hasData,
  holdsBranch,
  holdsEntries,
  holdsValues,
  isBranch,
  putSlot,
  slotOf,
} from '../../../tree/storage/branch';
import { DataTree } from '../../../tree/validate/data-tree';
import { type Cursor, cursorAt } from '../../cursor';
import { annotator } from '../../errors';
import { type Filter, keyLabelsOf, Outline } from './filter';

export interface FilterOptions {
  readonly content: 'config' | 'all';
  readonly defaults: DefaultsMode;
  /** Without one, all is selected. */
  readonly filter: Filter | undefined;
  /** RFC 8341 3.2.4: the filter meets only what may be read. */
  readonly readable?: Sieves | undefined;
  /** Tells the top nodes to leave out. */
  readonly skips?: ((top: Shape) => boolean) | undefined;
}

/** A copy that leaves out the entries which an outline has no need of. */
class OutlinedCopy extends PartialCopy {
  readonly outline = new Outline();

  override fill(out: Branch, parent: Branch, shape: Shape, reach: Reach): void {
    const labels = shape.kind === 'list' ? this.outline.labelsOf(shape) : undefined;
    const isNeeded = (item: unknown): boolean => isBranch(item) && keyLabelsOf(item).some((one) => labels?.has(one));
    super.fill(out, parent, shape, reach, labels && ((items) => items.filter(isNeeded)));
  }
}

/** The selected nodes of a copy, with the way down to them. */
class Selection {
  private readonly whole = new Set<Branch>();
  /** The branches on the way, each with the places of the selected values in its leaves and leaf-lists. */
  private readonly onTheWay = new Map<Branch, Map<Shape, Set<number>>>();

  add(node: DataNode): void {
    const [shape, parent] = isBranch(node) ? node : [node.shape, node.parent];
    // XPath also finds the defaults that the mode of the retrieval does not report.
    if (parent && !hasData(shape, slotOf(parent, shape))) return;
    const leaves = parent && this.leadTo(parent);
    if (isBranch(node)) this.whole.add(node);
    else leaves?.set(shape, (leaves.get(shape) ?? new Set<number>()).add(node.index));
  }

  /** Removes all else below a branch but its keys, and answers whether anything is selected there. */
  prune(branch: Branch): boolean {
    if (this.whole.has(branch)) return true;
    const leaves = this.onTheWay.get(branch);
    if (!leaves) return false;
    for (const shape of branch[SHAPE].layout.stored) {
      const held = slotOf(branch, shape);
      if (held === undefined || shape.isKey) continue;
      const places = leaves.get(shape);
      if (holdsEntries(shape, held)) putSlot(branch, shape, listOf(held.all().filter((entry) => this.prune(entry))));
      else if (holdsValues(shape, held))
        putSlot(
          branch,
          shape,
          held.filter((_, place) => places?.has(place)),
        );
      else if (!(holdsBranch(shape, held) ? this.prune(held) : places)) putSlot(branch, shape, undefined);
    }
    return true;
  }

  private leadTo(branch: Branch): Map<Shape, Set<number>> {
    let leaves = this.onTheWay.get(branch);
    if (leaves) return leaves;
    this.onTheWay.set(branch, (leaves = new Map()));
    if (branch[PARENT]) this.leadTo(branch[PARENT]);
    return leaves;
  }
}

/**
 * The content of the `<data>` that answers a `<get>` or a `<get-config>`. The filter runs on a copy, which has the
 * defaults of the mode (RFC 6243 4.5.1) and what async getters gave. It reads the stored data before it first waits.
 */
export async function retrieveFiltered({ datastore }: Cursor, options: FilterOptions): Promise<string> {
  const { tree } = datastore;
  const { root } = tree.shapes;
  const { filter, skips } = options;
  const ask: Ask = (parent, shape) => datastore.bindings?.ask(cursorAt(datastore, parent).child(shape), parent);
  const copy = new OutlinedCopy(tree, encodingRules(tree, options), ask, options.readable);
  if (filter) filter.outline(copy.outline);
  else copy.outline.addBelow(root);
  const tops = copy.outline.fieldsOf(root) ?? root.layout.children.map((top) => [top, undefined] as const);
  const fields = new Map([...tops].filter(([top]) => !skips?.(top)));
  const copied = new DataTree(tree.shapes, options.content);
  copied.root = copy.branch(tree.root, undefined, { depth: Infinity, fields });
  while (copy.pending.length > 0) await Promise.all(copy.pending.splice(0));
  if (filter) {
    const selection = new Selection();
    for (const node of filter.select(copied)) selection.add(node);
    if (!selection.prune(copied.root)) return '';
  }
  return encodeTree(copied, STORED, { format: FORMATS.xml, space: 0, annotator: annotator(datastore, 'encode') });
}
