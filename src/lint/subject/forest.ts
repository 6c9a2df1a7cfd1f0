import { type CompileOptions, compileGrouping, compileSchema } from '../../schema/compile/compile';
import { type Definition, type Module, withImports } from '../../schema/link/module';
import type { Schema } from '../../schema/nodes';
import type { Statement } from '../../syntax/statement';
import { ownNodes, type Tree } from './trees';

/**
 * The trees that have nodes of a module. They are compiled apart from its registry and with every feature on, so no
 * verdict depends on what else was loaded. Only the nodes that rules reach are built.
 */
export class Forest {
  readonly datastore: Tree;
  private readonly options: CompileOptions;
  private readonly structures: readonly Tree[];
  private readonly groupings = new Map<Definition, Tree>();

  constructor(private readonly module: Module) {
    const { strict, limits } = module;
    this.options = { strict, limits, lenient: true, isOn: () => true, isTrusted: () => true };
    // With all that the module imports implemented, the tree has each node that it can name.
    const nearestLast = withImports([module]).reverse();
    const modules = new Map(nearestLast.flatMap((one) => (one.name ? [[one.name, one]] : [])));
    const schema = compileSchema([...modules.values()], this.options);
    this.datastore = this.treeOf('datastore', schema);
    this.structures = [...schema.structures.values()].map((structure) => this.treeOf('structure', structure.schema));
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
