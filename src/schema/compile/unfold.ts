import { guardingStack, type Limits } from '../../base/limits';
import type { CompiledNode } from '../draft/compiled-node';
import type { LaterAugment } from '../draft/recursion';
import { Report } from '../report';
import type { TreeBuilder } from './build';
import type { TreeRules } from './rules';

/** The steps of a compilation, for use on a part of its tree after it has ended. */
export interface LaterSteps {
  newBuilder(report: Report): TreeBuilder;
  newRules(report: Report): TreeRules;
  /** Resolves leafrefs and defaults. */
  settle(leaves: readonly CompiledNode[], report: Report): void;
}

interface Level {
  readonly node: CompiledNode;
  readonly leaves: readonly CompiledNode[];
}

/**
 * Compiles the content of folded nodes on demand. A level is built first and settled apart, because settling follows
 * leafrefs into the next level, which would otherwise go on without end.
 */
export class Unfolder {
  /** All levels count towards the limit on nodes, so that data cannot make a schema grow without bound. */
  private expansions = 0;

  constructor(
    private readonly root: CompiledNode,
    private readonly limits: Limits,
    private readonly steps: LaterSteps,
  ) {}

  /** Takes charge of the nodes that a builder has left folded. */
  takeFrom({ recursion, expansions }: TreeBuilder): void {
    this.expansions = expansions;
    for (const [folded, augments] of recursion.folded) {
      let level: Level | undefined;
      let settled: CompiledNode | undefined;
      const built = (): Level => (level ??= this.run((report) => this.build(folded, augments, report)));
      folded.preview = () => built().node;
      folded.unfold = () => (settled ??= this.run((report) => this.settle(built(), report)));
    }
    recursion.folded.clear();
  }

  private build(folded: CompiledNode, augments: readonly LaterAugment[], report: Report): Level {
    const builder = this.steps.newBuilder(report);
    const rules = this.steps.newRules(report);
    const node = folded.unfoldedCopy();
    builder.expansions = this.expansions;
    builder.addUnfolded(node, augments);
    report.throwIfFailed();
    rules.checkSubtree(node);
    this.takeFrom(builder);
    return { node, leaves: rules.leaves };
  }

  private settle({ node, leaves }: Level, report: Report): CompiledNode {
    // Leafrefs climb through the root, which the top nodes of a finished tree no longer have.
    for (const top of this.root.children) top.parent = this.root;
    try {
      this.steps.settle(leaves, report);
      return node;
    } finally {
      for (const top of this.root.children) top.parent = undefined;
    }
  }

  /** Warnings were given when the first level was compiled, so only errors are of interest here. */
  private run<Result>(step: (report: Report) => Result): Result {
    return guardingStack(this.limits, () => {
      const report = new Report(false, this.limits);
      const result = step(report);
      report.throwIfFailed();
      return result;
    });
  }
}
