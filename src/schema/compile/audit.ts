import { type CompiledNode, dataNodesOf, Stage } from '../draft/compiled-node';
import type { Module } from '../link/module';
import type { Report } from '../report';
import type { SchemaTree } from './tree';
import { checkWhenCycles } from './when-cycles';

/** Follows the paths that lead into a node which is not supported, since they must be right all the same. */
function followRoutes(node: CompiledNode): void {
  if (node.routes.length > 0) [...node.checked, ...node.withdrawn].forEach(followRoutes);
}

/**
 * Opens the nodes of a tree, so that all their faults are found, and applies the rules that data does not depend on.
 * @param isNew If given, only what these modules define, augment or deviate is opened.
 * @returns The names of the data nodes that those modules deviate.
 */
export function audit(tree: SchemaTree, report: Report, isNew?: (module: Module) => boolean): Set<string> {
  const conditional: CompiledNode[] = [];
  const deviated = new Set<string>();

  const visitAll = (node: CompiledNode): void => {
    if (node.stage < Stage.Settled) tree.advance(node, Stage.Settled);
    if (node.whens.length > 0) conditional.push(node);
    const { members, withdrawn } = node;
    for (let i = 0; i < members.length; i++) visitAll(members[i]!);
    for (let i = 0; i < withdrawn.length; i++) followRoutes(withdrawn[i]!);
    if (node.foreignAugment || node.defaultCase) tree.rules.checkMandatory(node);
  };

  const visitNew = (node: CompiledNode, test: (module: Module) => boolean): void => {
    tree.advance(node, Stage.Settled);
    for (const child of [...node.members, ...node.withdrawn]) {
      const routes = child.routes.filter(({ source }) => test(source.module));
      const isDeviated = routes.some(({ isAugment, depth }) => !isAugment && depth === child.depth);
      if (isDeviated) for (const { name } of dataNodesOf([child])) deviated.add(name);
      if (node.withdrawn.includes(child)) followRoutes(child);
      else if (isDeviated || test(child.module)) visitAll(child);
      else if (routes.length > 0) visitNew(child, test);
    }
    tree.rules.checkMandatory(node);
  };

  if (isNew) visitNew(tree.root, isNew);
  else visitAll(tree.root);
  if (tree.purpose !== 'unused') checkWhenCycles(tree.root, conditional, report);
  return deviated;
}
