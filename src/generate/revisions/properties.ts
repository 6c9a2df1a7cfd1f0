// Compares two revisions of one node, without its children.
import { localNameOf } from '../../base/names';
import { listNames, quote } from '../../base/wording';
import { type CompiledNode, statusOfNode } from '../../schema/draft/compiled-node';
import { isMountPoint } from '../../schema/draft/mount-points';
import { isLeafLike } from '../../schema/kinds';
import type { Written } from '../../schema/link/module';
import type { SchemaNode } from '../../schema/nodes';
import type { Statement } from '../../syntax/statement';
import { isArray } from '../shared/members';
import type { Note } from './changes';
import { compareConditions } from './conditions';
import { originOf } from './expressions';
import { compareFeatures, holdersOf } from './features';
import { both, nodesIn, type Pair, substatementsOf } from './side';
import { compareExtensionUses, compareStatus, compareTexts } from './texts';
import { type Comparison, compareDefaults, compareTyped, type NoteOn, noteOn, type Typed } from './types';

type Nodes = Pair<CompiledNode>;

/** RFC 7950 3, "mandatory node". @param counts Whether a node, and so what is below it, is to be considered. */
export function isMandatory(node: CompiledNode, counts: (node: CompiledNode) => boolean = () => true): boolean {
  if (node.kind !== 'container') return (node.mandatory || node.minElements > 0) && counts(node);
  return !node.presence && counts(node) && nodesIn(node).some((child) => isMandatory(child, counts));
}

/** A change that the node only inherits is listed for its parent. */
function isInherited(nodes: Nodes, read: (node: CompiledNode) => unknown): boolean {
  return nodes.every((node) => node.parent && read(node.parent) === read(node));
}

function compareConfig(nodes: Nodes, note: Note): void {
  const [before, after] = nodes;
  if (before.config === after.config) return;
  const isConfig = ({ config }: CompiledNode): boolean => config;
  const inherits = isInherited(nodes, isConfig);
  if (isMandatory(after, isConfig)) {
    if (inherits && after.parent!.kind === 'container' && !after.parent!.presence) return;
    note({ name: 'mandatory-made-config', message: 'It was state, and is now configuration that is mandatory.' });
  } else if (inherits) return;
  else if (after.config) note({ name: 'made-config', message: 'It was state, and is now configuration.' });
  else note({ name: 'made-state', message: 'It was configuration, and is now state.' });
}

function compareCounts([before, after]: Nodes, on: NoteOn): void {
  if (before.mandatory !== after.mandatory) {
    const name = after.mandatory ? 'made-mandatory' : 'made-optional';
    on('mandatory')({ name, message: `It is ${after.mandatory ? 'now' : 'no longer'} mandatory.` });
  }
  for (const [keyword, was, is] of [
    ['min-elements', before.minElements, after.minElements],
    ['max-elements', before.maxElements, after.maxElements],
  ] as const) {
    if (was === is) continue;
    const message = `The ${keyword} changed from ${was} to ${is}.`.replace('Infinity', 'unbounded');
    on(keyword)({ name: `${keyword}-${is > was ? 'raised' : 'lowered'}`, message });
  }
}

function pathBelow(list: SchemaNode, node: SchemaNode): string {
  return node.parent && node.parent !== list ? `${pathBelow(list, node.parent)}/${node.name}` : node.name;
}

function compareKeys(nodes: Nodes, on: NoteOn): void {
  const [was, is] = both(
    nodes,
    ({ keys }) =>
      listNames(
        keys.map(({ name }) => name),
        Infinity,
      ) || 'none',
  );
  if (was !== is) on('key')({ name: 'key-changed', message: `The keys changed from ${was} to ${is}.` });
  const [olds, news] = both(nodes, (list) =>
    list.uniques.map((leaves) => listNames(leaves.map((leaf) => pathBelow(list, leaf)).sort(), Infinity)),
  );
  for (const leaves of news) {
    if (!olds.includes(leaves)) on('unique')({ name: 'unique-added', message: `A unique on ${leaves} was added.` });
  }
  for (const leaves of olds) {
    if (!news.includes(leaves))
      on('unique')({ name: 'unique-removed', message: `The unique on ${leaves} was removed.` });
  }
}

/** What a server mounts goes by the label (RFC 8528 3.2), so the data below is lost with that. */
function compareMountPoints(nodes: Nodes, at: Statement | undefined, note: Note): void {
  const [was, is] = both(nodes, ({ mountPoint }) => mountPoint && quote(localNameOf(mountPoint)));
  if (was === is) return;
  if (!is) note({ name: 'mount-point-removed', message: `It is no longer the mount point ${was}.` });
  else if (!was) note({ name: 'mount-point-added', message: `It is now the mount point ${is}.`, at });
  else
    note({ name: 'mount-point-relabelled', message: `The label of its mount point changed from ${was} to ${is}.`, at });
}

/** RFC 7950 7.7.7: `ordered-by` is ignored in state, in output and in notifications. */
function heedsOrder(node: CompiledNode | undefined): boolean {
  return (
    node !== undefined && (node.config || node.kind === 'input' || (!node.parent?.config && heedsOrder(node.parent)))
  );
}

function typedOf(node: CompiledNode, isLoose: boolean): Typed {
  // A leafref at fault costs a leaf its type or its require-instance, so the type is taken as it was written.
  const { type: bound, units, defaults } = node;
  const [written] = node.references.length > 0 || bound!.base === 'any' || bound!.leftOut ? node.stated('type') : [];
  const type = written?.source.types.get(written.statement) ?? bound!;
  return { type, bound, units, defaults, origin: () => originOf(node, 'self', isLoose) };
}

function holdersAbove({ parent }: CompiledNode): Statement[] {
  return parent ? [...holdersOf(parent), ...holdersAbove(parent)] : [];
}

export function compareProperties(nodes: Nodes, comparison: Comparison, isLoose: boolean, note: Note): void {
  const [before, after] = nodes;
  const written = both(nodes, (node): readonly Written[] => node.amended ?? substatementsOf(node));
  const statements = both(written, (some) => some.map(({ statement }) => statement));
  const on = noteOn(statements[1], note);
  const isOrdered = isArray(after) && nodes.every(heedsOrder);
  if (isLeafLike(after)) {
    const list = after.kind === 'leaf-list' ? { isOrdered: isOrdered && after.orderedByUser } : undefined;
    compareTyped(
      both(nodes, (node) => typedOf(node, isLoose)),
      comparison,
      on,
      list,
    );
  } else if (after.kind === 'list') compareKeys(nodes, on);
  else if (after.kind === 'choice') {
    compareDefaults(
      both(nodes, ({ defaultCase }) => (defaultCase ? [defaultCase.name] : [])),
      false,
      on('default'),
    );
  }
  compareConfig(nodes, on('config'));
  compareCounts(nodes, on);
  if (before.presence !== after.presence) {
    const message = `It is ${after.presence ? 'now' : 'no longer'} a presence container.`;
    on('presence')({ name: 'presence-changed', message });
  }
  if (isOrdered && before.orderedByUser !== after.orderedByUser) {
    const message = `It is now ordered by the ${after.orderedByUser ? 'user' : 'system'}.`;
    on('ordered-by')({ name: 'ordered-by-changed', message });
  }
  if (before.gated || after.gated) {
    const gated = both(nodes, (node) => ({ own: holdersOf(node), around: holdersAbove(node) }));
    compareFeatures(comparison.sides, gated, note, isMandatory(after));
  }
  compareConditions(nodes, 'when', isLoose, note);
  compareConditions(nodes, 'must', isLoose, note);
  if (!isInherited(nodes, statusOfNode)) compareStatus(both(nodes, statusOfNode), on('status'));
  compareTexts(statements, note);
  compareMountPoints(nodes, written[1].find(isMountPoint)?.statement, note);
  compareExtensionUses(
    both(written, (some) => some.filter((each) => !isMountPoint(each))),
    note,
  );
}
