// Pairs the nodes that a module defines or deviates in two revisions of a tree.
import { quote } from '../../base/wording';
import { type CompiledNode, dataNodesOf } from '../../schema/draft/compiled-node';
import { describeNode } from '../../schema/kinds';
import type { Schema } from '../../schema/nodes';
import { isData, isTransparent } from '../shared/members';
import type { ChangeList, Note } from './changes';
import { gateIn, holdersOf } from './features';
import { implies } from './logic';
import { compareProperties, isMandatory } from './properties';
import { both, nodesIn, type Pair } from './side';
import type { Comparison } from './types';

type Parents = Pair<CompiledNode | undefined>;

const idOf = ({ module, name }: CompiledNode): string => `${module.name}:${name}`;

function rootOf(schema: Schema | undefined): CompiledNode | undefined {
  return (schema?.children[0] as CompiledNode | undefined)?.above;
}

export class TreeComparison {
  private readonly module: string;

  /** @param label What paths start with, as `grouping m:g`. The tree of data has none. */
  constructor(
    private readonly comparison: Comparison,
    private readonly list: ChangeList,
    private readonly label = '',
    private readonly isLoose = false,
  ) {
    this.module = comparison.sides[1].module.name;
  }

  compare(schemas: Pair<Schema | undefined>): void {
    this.compareChildren(both(schemas, rootOf), false);
  }

  private pathOf(node: CompiledNode): string {
    const { parent, module } = node;
    const isQualified = module.name !== (parent?.module.name ?? (this.label && this.module));
    return `${parent ? this.pathOf(parent) : this.label}/${isQualified ? idOf(node) : node.name}`;
  }

  private noteAt(node: CompiledNode): Note {
    return this.list.noteAt(() => this.pathOf(node), node.statement, this.isLoose);
  }

  private isOwn(node: CompiledNode): boolean {
    return node.module.name === this.module;
  }

  /** Whether an augment or a deviation of the module leads to the node or through it. */
  private isReached(node: CompiledNode | undefined): boolean {
    return node?.routes.some(({ source }) => source.module.name === this.module) ?? false;
  }

  private isDeviated(node: CompiledNode): boolean {
    return node.routes.some(
      ({ isAugment, depth, source }) => !isAugment && depth === node.depth && source.module.name === this.module,
    );
  }

  /** @param isFresh Whether the parent is another module's, and no data of the old revision has it. */
  private compareChildren(parents: Parents, isFresh: boolean): void {
    const [olds, news] = both(parents, (parent) => new Map(nodesIn(parent).map((node) => [idOf(node), node])));
    const { sides } = this.comparison;
    for (const [id, before] of olds) {
      if (news.has(id)) continue;
      const at = this.label ? undefined : sides[1].withdrawalOf(before);
      if (at) {
        const message = `A deviation now takes the ${describeNode(before)} away.`;
        this.noteAt(before)({ name: 'node-removed', message, at });
      } else if (this.isOwn(before)) this.noteRemoved(before, [...news.values()]);
      else if (this.isReached(before)) this.compareChildren([before, undefined], false);
    }
    const kept: Pair<CompiledNode>[] = [];
    for (const [id, after] of news) {
      const before = olds.get(id);
      if (before) {
        if (this.isOwn(after) && isData(after)) kept.push([before, after]);
        this.compareNodes([before, after]);
      } else if (this.isOwn(after) || sides[0].withdrawalOf(after)) this.noteAdded(after, isFresh);
      else if (this.isReached(after)) this.compareChildren([undefined, after], isFresh || !isTransparent(after));
    }
    this.compareOrder(kept, [...olds.values()]);
  }

  private compareNodes(nodes: Pair<CompiledNode>): void {
    const [before, after] = nodes;
    if (this.isOwn(after) || nodes.some((node) => this.isDeviated(node))) {
      if (before.kind !== after.kind) {
        this.noteAt(after)({
          name: 'kind-changed',
          message: `The ${before.kind} became a ${after.kind}.`.replace(/a (?=a)/, 'an '),
        });
        return;
      }
      compareProperties(nodes, this.comparison, this.isLoose, this.noteAt(after));
    }
    if (!after.isTerminal && (this.isOwn(after) || this.isReached(before) || this.isReached(after)))
      this.compareChildren(nodes, false);
  }

  private noteRemoved(node: CompiledNode, news: readonly CompiledNode[]): void {
    const moved = dataNodesOf(news).find((other) => idOf(other) === idOf(node));
    if (!moved)
      this.noteAt(node)({ name: 'node-removed', message: `The ${describeNode(node)} was removed.`, side: 'old' });
    else {
      const message = `The ${describeNode(node)} moved into a choice, so augments and deviations need the path ${this.pathOf(moved)}.`;
      this.noteAt(node)({ name: 'node-moved', message, at: moved.statement });
    }
  }

  /** Whether the node is absent from a server that has none of the new features. */
  private needsNewFeature(node: CompiledNode): boolean {
    const { sides, isNewFeature } = this.comparison;
    const gate = gateIn(sides[1], holdersOf(node));
    return implies(
      (isOn) => gate((id) => !isNewFeature(id) && isOn(id)),
      () => false,
    );
  }

  private noteAdded(node: CompiledNode, isFresh: boolean): void {
    const breaks = !isFresh && isMandatory(node, (one) => !this.needsNewFeature(one));
    const message = `The ${breaks ? 'mandatory ' : ''}${describeNode(node)} was added.`;
    this.noteAt(node)({ name: breaks ? 'mandatory-node-added' : 'node-added', message });
  }

  /** Submodules have no order among them, so nodes are compared with those that share a file in both revisions. */
  private compareOrder(kept: readonly Pair<CompiledNode>[], olds: readonly CompiledNode[]): void {
    const positions = new Map(olds.map((node, index) => [node, index]));
    const previous = new Map<string, CompiledNode>();
    for (const nodes of kept) {
      const [before, after] = nodes;
      const places = both(nodes, ({ broughtBy, statement }) => broughtBy.at(-1) ?? statement);
      const files = `${places[0].file}\n${places[1].file}`;
      const last = previous.get(files);
      if (last && positions.get(last)! > positions.get(before)!) {
        const message = `The ${describeNode(after)} came before ${quote(last.name)}, and now comes after it.`;
        this.noteAt(after)({ name: 'nodes-reordered', message, at: places[1] });
      }
      previous.set(files, before);
    }
  }
}
