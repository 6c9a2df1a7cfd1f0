import type { CompiledNode } from '../../schema/draft/compiled-node';
import type { Definition, Module, Source } from '../../schema/link/module';
import type { Statement } from '../../syntax/statement';
import { Forest } from './forest';
import { Reading } from './reading';
import { descendantsOf, type Nested, statementsOf } from './text';
import { type Tree, topNodesOf } from './trees';

const isInOutput = (node: CompiledNode): boolean =>
  node.inMessage && (node.kind === 'output' || isInOutput(node.above!));

/** The groupings that have a `must` or a `when`, or take one from another of the module. */
function conditionalGroupings(module: Module): Set<Definition> {
  const found = new Set<Definition>();
  const isCondition = ({ keyword }: Statement): boolean => keyword === 'must' || keyword === 'when';
  for (const grouping of module.definitionsOf('grouping')) {
    const { dependencies, statement } = grouping;
    if (dependencies.some((other) => found.has(other)) || descendantsOf(statement).some(isCondition))
      found.add(grouping);
  }
  return found;
}

/** A module with its submodules, as rules see it. Each view is made when the first rule asks for it. */
export class Subject {
  readonly statements: readonly Nested[];
  #sources: Map<Statement, Source> | undefined;
  #compiled: Forest | undefined;
  #trees: readonly Tree[] | undefined;
  #readings: readonly Reading[] | undefined;

  constructor(readonly module: Module) {
    module.openAll();
    this.statements = statementsOf(module);
  }

  withKeyword(...keywords: string[]): Nested[] {
    return this.statements.filter(({ statement }) => keywords.includes(statement.keyword));
  }

  /** The text that holds a statement, or `undefined` if another module wrote it. */
  sourceOf(statement: Statement): Source | undefined {
    this.#sources ??= new Map(this.statements.map((nested) => [nested.statement, nested.source]));
    return this.#sources.get(statement);
  }

  get trees(): readonly Tree[] {
    this.#trees ??= this.#forest.trees(() => true);
    return this.#trees;
  }

  /** Its nodes in the datastore, where their places are known. */
  get placedNodes(): readonly CompiledNode[] {
    return this.#forest.datastore.nodes;
  }

  /** The nodes that are written in its own text, once for each use of a grouping. */
  get writtenNodes(): CompiledNode[] {
    return this.trees.flatMap(({ nodes }) => nodes.filter(({ source }) => source.module === this.module));
  }

  /** Every `must` and `when` that it writes or takes from a grouping, at each node that has it. */
  get readings(): readonly Reading[] {
    if (this.#readings) return this.#readings;
    const groupings = conditionalGroupings(this.module);
    this.#readings = this.#forest
      .trees((grouping) => groupings.has(grouping))
      .flatMap((tree) =>
        tree.nodes
          .filter(({ whens, musts }) => whens.length + musts.length > 0)
          .flatMap((node) =>
            [...node.whens, ...node.musts]
              .filter(({ statement }) => node.module === this.module || this.sourceOf(statement))
              .map((condition) => new Reading(condition, node, tree, this.#rootFor(node, tree))),
          ),
      );
    return this.#readings;
  }

  /** Where to warn about a statement of a node: there, or else at the `uses` that took it from another module. */
  placeOf(statement: Statement, node: CompiledNode): Statement {
    if (this.sourceOf(statement)) return statement;
    for (let above: CompiledNode | undefined = node; above; above = above.above) {
      const own = above.broughtBy.find((one) => this.sourceOf(one));
      if (own) return own;
    }
    return node.amendments.find((one) => this.sourceOf(one)) ?? statement;
  }

  get #forest(): Forest {
    this.#compiled ??= new Forest(this.module);
    return this.#compiled;
  }

  #rootFor(node: CompiledNode, { kind }: Tree): CompiledNode | undefined {
    // RFC 6020 7.5.3 gives the parameters of a reply a root of their own, and a structure may point out of itself.
    if (kind === 'structure' || (node.source.version === '1' && isInOutput(node))) return undefined;
    return topNodesOf(this.#forest.datastore.schema)[0]?.above;
  }
}
