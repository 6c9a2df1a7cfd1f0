import type { Schema, SchemaNode } from '../../schema/nodes';
import { argumentOf } from '../../syntax/statement';
import { derivesFromAll, type IdentityrefType, type NamedValuesType } from '../../types/type';

export const isOperation = ({ kind }: SchemaNode): boolean => kind === 'rpc' || kind === 'action';
export const isData = (node: SchemaNode): boolean => !isOperation(node) && node.kind !== 'notification';
export const isTransparent = ({ kind, presence }: SchemaNode): boolean => kind === 'container' && !presence;
export const isChoiceOrCase = ({ kind }: SchemaNode): boolean => kind === 'choice' || kind === 'case';
export const isArray = ({ kind }: SchemaNode): boolean => kind === 'list' || kind === 'leaf-list';

/** The enabled nodes among these, with each choice and case replaced by what it holds. */
export function membersOf(nodes: readonly SchemaNode[]): SchemaNode[] {
  return nodes.flatMap((node) => (!node.enabled ? [] : isChoiceOrCase(node) ? membersOf(node.children) : [node]));
}

export function holderOf(node: SchemaNode): SchemaNode | undefined {
  return node.parent && isChoiceOrCase(node.parent) ? holderOf(node.parent) : node.parent;
}

/** RFC 7951 4: qualified at the top, and where the module changes. */
export function memberName(node: SchemaNode): string {
  const { name } = node.module;
  return holderOf(node)?.module.name === name ? node.name : `${name}:${node.name}`;
}

function inMessage(node: SchemaNode | undefined): boolean {
  return node !== undefined && (!isData(node) || inMessage(node.parent));
}

export function isState(node: SchemaNode): boolean {
  return !node.config && !inMessage(node);
}

export function isRetired({ statement }: SchemaNode): boolean {
  return /^(deprecated|obsolete)$/.test(argumentOf(statement, 'status') ?? '');
}

/** A `refine` replaces the description. */
export function descriptionOf({ statement, amendments }: SchemaNode): string | undefined {
  return [statement, ...amendments].map((each) => argumentOf(each, 'description')).findLast(Boolean);
}

export type NodeTest = (node: SchemaNode) => boolean;

/**
 * Whether valid data may lack a node even if it is mandatory. That is so if it has a `when`, or it is state beside
 * configuration.
 */
export function isConditional(node: SchemaNode): boolean {
  return !node.enabled || node.whens.length > 0 || (isState(node) && (holderOf(node)?.config ?? true));
}

/** Whether a node must be there whenever its parent, or its case, is (RFC 7950 3, "mandatory node"). */
export function isRequired(
  node: SchemaNode,
  mayLack: NodeTest = isConditional,
  childrenOf = ({ children }: SchemaNode): readonly SchemaNode[] => children,
): boolean {
  if (node.parent?.keys.includes(node)) return true;
  if (!isData(node) || mayLack(node)) return false;
  if (isTransparent(node)) return childrenOf(node).some((child) => isRequired(child, mayLack, childrenOf));
  return node.mandatory || node.minElements > 0;
}

/** The enums or bits whose features are on. */
export function namesOf({ members }: NamedValuesType, { isOn }: Schema): string[] {
  return members.filter(({ gate }) => gate?.(isOn) ?? true).map(({ name }) => name);
}

/** The identities that a type takes, as `module:name`, and then the bare names of those in the module `home`. */
export function identitiesOf({ bases }: IdentityrefType, { identities, isOn }: Schema, home?: string): string[] {
  const fitting = [...identities.values()].filter(
    (identity) => derivesFromAll(identity, bases) && (identity.gate?.(isOn) ?? true),
  );
  return [...fitting.map(({ id }) => id), ...fitting.filter(({ module }) => module === home).map(({ name }) => name)];
}
