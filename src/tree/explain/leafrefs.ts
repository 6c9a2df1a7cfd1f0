import { closestName, listNames, quote } from '../../base/wording';
import { textOf } from '../../types/codec';
import { compileXPath } from '../../xpath/evaluator';
import type { Shape } from '../shape/shape';
import { type DataNode, holdsBranch, holdsEntries, isBranch, type Leaf, valuesOf } from '../storage/branch';
import type { TreeHost } from '../xpath/host';
import type { Leafref } from '../xpath/references';

const MOST_LISTED = 5;
/** How many nodes one hint may look at, so that its cost does not grow with the lists. */
const MOST_VISITED = 200;

interface Sample {
  readonly values: readonly string[];
  readonly isWhole: boolean;
}

/** The first values that lie along `route` below some nodes. */
function sampleBelow(host: TreeHost, starts: readonly DataNode[], route: readonly Shape[]): Sample {
  const values = new Set<string>();
  let visits = 0;
  const visit = (node: DataNode, depth: number): boolean => {
    if (++visits > MOST_VISITED) return false;
    const shape = route[depth];
    if (!shape || !isBranch(node)) {
      values.add(host.stringValue(node));
      return true;
    }
    const held = host.visible(node, shape);
    if (held === undefined) return true;
    if (holdsEntries(shape, held)) return held.all().every((entry) => visit(entry, depth + 1));
    if (holdsBranch(shape, held)) return visit(held, depth + 1);
    const all = valuesOf(shape, held);
    for (const value of all.slice(0, MOST_VISITED)) values.add(textOf(value));
    visits += all.length - 1;
    return all.length <= MOST_VISITED;
  };
  const isWhole = starts.every((node) => visit(node, 0));
  return { values: [...values], isWhole };
}

/** XPath follows the path up to its last predicate, as the check did. The plain steps after that are walked in part. */
function sampleTargets(host: TreeHost, { path, leafref, target, viewpoint, borrows }: Leafref, leaf: Leaf): Sample {
  const head =
    path.steps.findLastIndex(({ axis, predicates }) => borrows || axis !== 'child' || predicates.length > 0) + 1;
  const select = compileXPath<DataNode>({ ...leafref.path, expr: { ...path, steps: path.steps.slice(0, head) } });
  const route = target.lineage(target.depth - (path.steps.length - head));
  const stored = (node: DataNode): DataNode => (host.kind(node) === 'root' ? host.root(leaf, viewpoint) : node);
  return host.run(
    viewpoint,
    (seen) => sampleBelow(host, (select(seen, leaf) as readonly DataNode[]).map(stored), route),
    leaf,
  );
}

function whyNoValue({ viewpoint: { mount }, route: [top], borrows }: Leafref): string {
  const isOutside = top?.isTop && mount?.point.shapes.root.layout.named(top.name, top.module);
  if (borrows) return 'That path leads to no value in the mount, nor in what its parent references select.';
  if (isOutside) return 'That path leads to no value in the mount, and no parent reference selects it outside.';
  return 'That path leads to no value at all, so add the target first.';
}

/** A few of the values that a leafref would take in place of that of `leaf`. */
export function targetsHint(host: TreeHost, reference: Leafref, leaf: Leaf): string | undefined {
  const { values, isWhole } = sampleTargets(host, reference, leaf);
  if (values.length === 0) return isWhole ? whyNoValue(reference) : undefined;
  // The nearest of only some values would mislead.
  if (!isWhole) return `It would take such values as ${listNames(values.slice(0, MOST_LISTED))}.`;
  const near = values.length > MOST_LISTED ? closestName(host.stringValue(leaf), values, 2) : undefined;
  const list = `It would take ${listNames(values, MOST_LISTED)}.`;
  return near ? `Did you mean ${quote(near)}? ${list}` : list;
}
