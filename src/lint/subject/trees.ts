import { compileGrouping, compileSchema } from '../../schema/compile/compile';
import { type CompiledNode, Stage } from '../../schema/draft/compiled-node';
import { dataParent } from '../../schema/draft/data-tree';
import { isChoiceOrCase } from '../../schema/kinds';
import { type Module, withImports } from '../../schema/link/module';
import type { Schema } from '../../schema/nodes';
import type { Statement } from '../../syntax/statement';

/** A tree with nodes of the module. Only in the datastore is it known what surrounds them, and what is configuration. */
export interface Tree {
  readonly kind: 'datastore' | 'structure' | 'grouping';
  readonly module: Module;
  readonly schema: Schema;
  /** The nodes that the module defines or deviates, each before its children. */
  readonly nodes: readonly CompiledNode[];
}

export const topNodesOf = (schema: Schema): readonly CompiledNode[] => schema.children as readonly CompiledNode[];

/** The node's children, with their types bound. Unlike `children`, it has those that a fault would cost. */
export function membersOf(node: CompiledNode): readonly CompiledNode[] {
  if (!node.isTerminal) node.tree.advance(node, Stage.Settled);
  return node.members;
}

/** The children of a node as data has them, without choices and cases. */
export function dataChildrenOf(node: CompiledNode): CompiledNode[] {
  return membersOf(node).flatMap((child) => (isChoiceOrCase(child) ? dataChildrenOf(child) : child));
}

export function isContainerNamed(node: CompiledNode, name: string): boolean {
  return node.kind === 'container' && node.name === name;
}

/** The way to a node through the data, for a message. */
export function pathOf(node: CompiledNode): string {
  const parent = dataParent(node);
  return parent ? `${pathOf(parent)}/${node.name}` : '';
}

function ownNodes(module: Module, schema: Schema): CompiledNode[] {
  const found: CompiledNode[] = [];
  const visit = (node: CompiledNode): void => {
    const routes = node.routes.filter(({ source }) => source.module === module);
    const isDeviated = routes.some(({ isAugment, depth }) => !isAugment && depth === node.depth);
    if (node.module === module || isDeviated) found.push(node);
    if (node.module === module || routes.length > 0) membersOf(node).forEach(visit);
  };
  topNodesOf(schema).forEach(visit);
  return found;
}

/**
 * Compiles a module apart from its registry, with every feature on and all that it imports implemented. So each node
 * that it can name is there, and no verdict depends on what else was loaded. Only the nodes that rules reach are built.
 * @returns The datastore, then the structures, then the groupings that none of those uses.
 */
export function treesOf(module: Module): [datastore: Tree, ...others: Tree[]] {
  const { strict, limits } = module;
  const options = { strict, limits, lenient: true, isOn: () => true, isTrusted: () => true };
  const nearestFirst = withImports([module]).filter(({ name }) => name !== '');
  const modules = new Map(nearestFirst.toReversed().map((one) => [one.name, one]));
  const used = new Set<Statement | undefined>();
  const treeOf = (kind: Tree['kind'], schema: Schema): Tree => {
    const nodes = ownNodes(module, schema);
    for (const uses of new Set(nodes.flatMap(({ broughtBy }) => broughtBy))) {
      for (const { targets } of module.sources) used.add(targets.get(uses)?.statement);
    }
    return { kind, module, schema, nodes };
  };
  const datastore = treeOf('datastore', compileSchema([...modules.values()], options));
  const others = [...datastore.schema.structures.values()].map(({ schema }) => treeOf('structure', schema));
  // A grouping comes before those that it uses, which it shows in more of their surroundings.
  for (const grouping of module.definitionsOf('grouping').reverse()) {
    if (!used.has(grouping.statement)) others.push(treeOf('grouping', compileGrouping(grouping, options)));
  }
  return [datastore, ...others];
}
