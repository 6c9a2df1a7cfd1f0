import { quote } from '../../base/wording';
import type { Statement } from '../../syntax/statement';
import { isChoiceOrCase } from '../kinds';
import type { Module, Written } from '../link/module';
import type { Report } from '../report';
import type { CompiledNode } from './compiled-node';

/** An `augment` of a folded node, which is applied when the node is unfolded. */
export interface LaterAugment {
  readonly augment: Written;
  readonly namespace: Module;
}

function holderOf(node: CompiledNode): CompiledNode {
  return isChoiceOrCase(node) ? holderOf(node.above!) : node;
}

function contains(outer: Statement, statement: Statement): boolean {
  return outer.children.some((child) => child === statement || contains(child, statement));
}

/**
 * Keeps a grouping that uses itself from making an endless tree. One level of it is built. The container or list
 * that would hold the next level is left folded, without children, until data or a path goes into it.
 */
export class Recursion {
  readonly folded = new Map<CompiledNode, LaterAugment[]>();
  /** The recursive `uses` statements that are being expanded, all of them into `holder`. */
  private readonly open: Statement[] = [];
  private holder: CompiledNode | undefined = undefined;

  constructor(private readonly report: Report) {}

  /** Forgets the expansions that an error cut short. */
  reset(): void {
    this.open.length = 0;
  }

  /**
   * Runs `expand` for a recursive `uses`, or folds the node that holds it.
   * @param building The innermost node whose own statement is being read.
   */
  meet(uses: Statement, parent: CompiledNode, building: CompiledNode | undefined, expand: () => void): void {
    const holder = holderOf(parent);
    const isDeeper = this.open.length > 0 && holder !== this.holder;
    const mayFold = building !== undefined && holder === holderOf(building) && /^(container|list)$/.test(holder.kind);
    if (isDeeper ? !mayFold : this.open.includes(uses)) {
      const message = `The grouping ${quote(uses.argument)} depends on itself.`;
      this.report.error(uses, 'circular-definition', message, 'Put the "uses" in a container or a list of its own.');
      return;
    }
    // A non-presence container exists without being written, so a chain of them would be endless data.
    if (holder.kind === 'container' && (isDeeper || contains(holder.statement, uses))) holder.presence = true;
    if (isDeeper) {
      holder.hollow = true;
      this.folded.set(holder, []);
      return;
    }
    this.holder = holder;
    this.open.push(uses);
    const start = parent.members.length;
    expand();
    for (const node of parent.members.slice(start)) node.repeats = true;
    this.open.pop();
  }
}
