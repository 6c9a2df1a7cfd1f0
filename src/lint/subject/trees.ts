import { type CompiledNode, dataNodesOf, Stage } from '../../schema/draft/compiled-node';
import { dataParent } from '../../schema/draft/data-tree';
import { isChoiceOrCase } from '../../schema/kinds';
import type { Module } from '../../schema/link/module';
import type { Schema } from '../../schema/nodes';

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
export function dataChildrenOf(node: CompiledNode): readonly CompiledNode[] {
  const members = membersOf(node);
  return members.some(isChoiceOrCase) ? dataNodesOf(members) : members;
}

export function isContainerNamed(node: CompiledNode, name: string): boolean {
  return node.kind === 'container' && node.name === name;
}

/** The way to a node through the data, for a message. */
export function pathOf(node: CompiledNode): string {
  const parent = dataParent(node);
  return parent ? `${pathOf(parent)}/${node.name}` : '';
}

/** The nodes of a schema that a module defines or deviates. No others are compiled for this. */
export function ownNodes(module: Module, schema: Schema): CompiledNode[] {
  const found: CompiledNode[] = [];
  const visit = (node: CompiledNode): void => {
    if (node.module === module) {
      found.push(node);
      membersOf(node).forEach(visit);
      return;
    }
    const routes = node.routes.filter(({ source }) => source.module === module);
    const isDeviated = routes.some(({ isAugment, depth }) => !isAugment && depth === node.depth);
    if (isDeviated) found.push(node);
    if (routes.length > 0) membersOf(node).forEach(visit);
  };
  topNodesOf(schema).forEach(visit);
  return found;
}
