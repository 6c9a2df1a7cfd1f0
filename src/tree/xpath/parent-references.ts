// Which nodes outside a mount its expressions see (RFC 8528 4): those that a parent reference selects, with all that
// is above and below them.

import type { NameTest, ParsedXPath, Step } from '../../xpath/ast';
import { compileCondition, compileXPath } from '../../xpath/evaluator';
import type { XPathHost } from '../../xpath/host';
import { type MountSite, patternsOf } from '../shape/mount-site';
import { type Branch, type DataNode, isBranch } from '../storage/branch';
import { shapeOf } from '../storage/document-order';
import type { TreeHost } from './host';

/** An instance of a mount point, in the tree that its parent references see. */
export interface Borrower {
  readonly tree: TreeHost;
  readonly outside: XPathHost<DataNode>;
  readonly instance: Branch;
}

/** @param lineage The node that is asked about, after its ancestors below the root. */
type Selection = (borrower: Borrower, lineage: readonly DataNode[]) => boolean;

/**
 * Tests the one node against the steps of a path. A check then reads only the entries that it is about, and so is
 * repeated only when those change.
 */
function matching(xpath: ParsedXPath, steps: readonly Step[]): Selection {
  const test = (some: readonly Step[]): ReturnType<typeof compileCondition<DataNode>> =>
    compileCondition<DataNode>({ ...xpath, expr: { kind: 'path', from: 'context', steps: some } });
  const passes = steps.map((step) => test([{ ...step, axis: 'self' }]));
  const leadsOn = steps.map((_, index) => test(steps.slice(index + 1)));
  return ({ outside, instance }, lineage) => {
    if (!passes.every((passed, index) => index >= lineage.length || passed(outside, lineage[index]!, instance)))
      return false;
    // A non-presence container exists whenever its parent does (RFC 7950 6.4.1), so it needs no search below it.
    const node = lineage.at(-1)!;
    return (
      lineage.length >= steps.length ||
      shapeOf(node).nonPresence ||
      leadsOn[lineage.length - 1]!(outside, node, instance)
    );
  };
}

const entryNumbers = new WeakMap<Branch, number>();
let entryCount = 0;

/** Leaves and implied containers are made on demand, so a node is known by its place in an entry, whose keys may change. */
function placeOf(node: DataNode): string {
  if (!isBranch(node)) return `${placeOf(node.parent)}/${node.shape.member} ${node.index}`;
  const [shape, parent] = node;
  if (shape.kind !== 'list') return parent ? `${placeOf(parent)}/${shape.member}` : '';
  if (!entryNumbers.has(node)) entryNumbers.set(node, entryCount++);
  return `${entryNumbers.get(node)}`;
}

function lineageOf(outside: XPathHost<DataNode>, node: DataNode): DataNode[] {
  const lineage: DataNode[] = [];
  for (let at = node; outside.kind(at) !== 'root'; at = outside.parent(at)!) lineage.push(at);
  return lineage.reverse();
}

/** Evaluates any other expression whole, once for each instance until something that it reads is written. */
function evaluating(xpath: ParsedXPath, site: MountSite): Selection {
  const select = compileXPath<DataNode>(xpath);
  const owner = { reads: site.reads, viewpoint: site.viewpoint };
  return ({ tree, outside, instance }, lineage) => {
    const { isWhole, selected, above } = tree.remember(owner, instance, () => {
      const lineages = (select(outside, instance) as readonly DataNode[]).map((node) => lineageOf(outside, node));
      return {
        isWhole: lineages.some(({ length }) => length === 0),
        selected: new Set(lineages.flatMap((nodes) => nodes.slice(-1)).map(placeOf)),
        above: new Set(lineages.flatMap((nodes) => nodes.slice(0, -1)).map(placeOf)),
      };
    });
    return isWhole || above.has(placeOf(lineage.at(-1)!)) || lineage.some((node) => selected.has(placeOf(node)));
  };
}

const selections = new WeakMap<MountSite, readonly Selection[]>();

function selectionsOf(site: MountSite): readonly Selection[] {
  if (!selections.has(site)) {
    const compile = (xpath: ParsedXPath): Selection[] =>
      patternsOf(xpath.expr)?.map((steps) => matching(xpath, steps)) ?? [evaluating(xpath, site)];
    selections.set(site, site.source.parentReferences.flatMap(compile));
  }
  return selections.get(site)!;
}

/** Whether a node from outside is in the accessible tree of an instance. An entry always shows its keys. */
export function isBorrowed(site: MountSite, borrower: Borrower, node: DataNode): boolean {
  const { outside } = borrower;
  const lineage = lineageOf(outside, node).filter((each) => outside.kind(each) !== 'text' && !shapeOf(each).isKey);
  return selectionsOf(site).some((selects) => selects(borrower, lineage));
}

const selectors = new WeakMap<Step, ReturnType<typeof compileXPath<DataNode>>>();

/** The one step of the parent references that selects below a way down, if there is only one. */
function onlyStepAt(site: MountSite, names: readonly string[]): [ParsedXPath, Step | undefined] | undefined {
  const mayPass = ({ test }: Step, index: number): boolean =>
    index >= names.length || test.kind !== 'name' || test.local === '*' || test.local === names[index];
  const found = site.source.parentReferences.flatMap((xpath) =>
    (patternsOf(xpath.expr) ?? [[]])
      .filter((steps) => steps.every(mayPass))
      .map((steps): [ParsedXPath, Step | undefined] => [xpath, steps[names.length - 1]]),
  );
  return found.length === 1 ? found[0] : undefined;
}

/**
 * Those entries of a list outside that may be borrowed, if one step's predicates tell. They can use the list's indexes,
 * so that an instance does not go through the entries of all the others.
 */
export function entriesOnOffer(
  site: MountSite,
  { outside, instance }: Borrower,
  parent: DataNode,
  { local, module }: NameTest,
): readonly DataNode[] | undefined {
  const above = shapeOf(parent);
  if (!isBranch(parent) || module === undefined || above.layout.own.named(local, module)?.kind !== 'list')
    return undefined;
  const names = lineageOf(outside, parent).map((node) => shapeOf(node).name);
  const [xpath, step] = onlyStepAt(site, [...names, local]) ?? [];
  if (step?.test.kind !== 'name' || step.predicates.length === 0) return undefined;
  if (step.test.local !== local || (step.test.module ?? above.module) !== module) return undefined;
  if (!selectors.has(step))
    selectors.set(step, compileXPath({ ...xpath!, expr: { kind: 'path', from: 'context', steps: [step] } }));
  return selectors.get(step)!(outside, parent, instance) as readonly DataNode[];
}
