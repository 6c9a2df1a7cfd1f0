import { compileGrouping, compileSchema } from '../../schema/compile/compile';
import { type Definition, type Module, withImports } from '../../schema/link/module';
import type { Schema } from '../../schema/nodes';
import type { Statement } from '../../syntax/statement';
import type { ParsedXPath } from '../../xpath/ast';
import { partsOf, stepsIn } from './parts';
import { ownNodes, type Tree } from './trees';

function modulesNamedIn({ nodes }: Tree): Set<string> {
  const xpaths = new Set<ParsedXPath>();
  for (const { whens, musts } of nodes) {
    for (const { xpath } of whens) xpaths.add(xpath);
    for (const { xpath } of musts) xpaths.add(xpath);
  }
  const steps = [...xpaths].flatMap(({ expr }) => stepsIn(partsOf(expr)));
  return new Set(steps.flatMap(({ test }) => (test.kind === 'name' && test.module) || []));
}

/**
 * The trees that have nodes of a module. They are compiled apart from its registry and with every feature on, so no
 * verdict depends on what else was loaded. Only the nodes that rules reach are built.
 */
export class Forest {
  readonly datastore: Tree;
  private readonly options;
  private readonly structures: readonly Tree[];
  private readonly groupings = new Map<Definition, Tree>();
  private whole: Schema | undefined;

  /** @param alone The module compiled without others. It serves if it has every module that a condition names. */
  constructor(
    private readonly module: Module,
    alone?: Schema,
  ) {
    const { strict, limits } = module;
    this.options = { strict, limits, lenient: true, isOn: () => true, isTrusted: () => true };
    const given = alone && this.treeOf('datastore', alone);
    const serves = given && [...modulesNamedIn(given)].every((name) => alone.implemented.has(name));
    this.datastore = serves ? given : this.treeOf('datastore', this.withAllImports);
    const structures = [...this.datastore.schema.structures.values()];
    this.structures = structures.map(({ schema }) => this.treeOf('structure', schema));
  }

  /** The schema in which all that the module imports is implemented, so that it has each node that can be named. */
  get withAllImports(): Schema {
    if (!this.whole) {
      const nearestLast = withImports([this.module]).reverse();
      const modules = new Map(nearestLast.flatMap((one) => (one.name ? [[one.name, one]] : [])));
      this.whole = compileSchema([...modules.values()], this.options);
    }
    return this.whole;
  }

  /** The datastore, the structures, and the wanted groupings that none of those uses. */
  trees(isWanted: (grouping: Definition) => boolean): Tree[] {
    const trees = [this.datastore, ...this.structures];
    const used = new Set<Statement | undefined>();
    const noteUses = ({ nodes }: Tree): void => {
      const all = new Set<Statement>();
      for (const { broughtBy } of nodes) for (const uses of broughtBy) all.add(uses);
      for (const { targets } of this.module.sources) {
        for (const [uses, { statement }] of targets) if (all.has(uses)) used.add(statement);
      }
    };
    trees.forEach(noteUses);
    // A grouping comes before those that it uses, which it shows in more of their surroundings.
    for (const grouping of this.module.definitionsOf('grouping').reverse()) {
      if (used.has(grouping.statement) || !isWanted(grouping)) continue;
      const tree = this.groupings.get(grouping) ?? this.treeOf('grouping', compileGrouping(grouping, this.options));
      this.groupings.set(grouping, tree);
      trees.push(tree);
      noteUses(tree);
    }
    return trees;
  }

  private treeOf(kind: Tree['kind'], schema: Schema): Tree {
    return { kind, module: this.module, schema, nodes: ownNodes(this.module, schema) };
  }
}
