import { hasInstances, type PathStep } from '../../path/data-path';
import { type Members, putMember } from '../../tree/input';
import type { Shape } from '../../tree/shape/shape';
import type { Branch } from '../../tree/storage/branch';
import type { Value } from '../../types/codec';
import type { EditAttributes } from './attributes';
import type { Operation } from './names';

/** An object or an array of the input, and the member of it, if one is meant. */
export type Origin = readonly [owner: unknown, member?: string | number];

/** One element of an edit-config: a container, an entry, a leaf, one value of a leaf-list, or anydata. */
export interface EditNode extends PathStep<Shape>, Pick<EditAttributes, 'where' | 'point'> {
  /** Its own, or else the one that it inherits. */
  readonly operation: Operation | 'none';
  /** The builder's input, if it has no children. */
  readonly input?: unknown;
  /** What that was read as. A leaf that is deleted may have none. */
  readonly value?: Value | undefined;
  /** It stands for its parent in the paths of faults. */
  readonly parent: Branch;
  readonly annotations: unknown;
  readonly children: readonly EditNode[];
  /** Whether it, or a node below it, has a place or another operation than its parent. */
  readonly hasAttributes: boolean;
  readonly origin: Origin;
}

export function isRemoval(operation: EditNode['operation']): boolean {
  return operation === 'delete' || operation === 'remove';
}

/** Whether a node puts data into the datastore. */
export function writesData({ operation, shape, children }: EditNode): boolean {
  if (isRemoval(operation)) return false;
  return operation === 'none' || shape.nonPresence ? children.some(writesData) : true;
}

/** The builder's input for some siblings, with all that is below them. */
export function membersOf(nodes: readonly EditNode[]): Members {
  const members: Members = {};
  const itemsOf = (member: string): unknown[] => {
    if (!Object.hasOwn(members, member)) putMember(members, member, []);
    return members[member] as unknown[];
  };
  for (const { shape, input, annotations, children } of nodes) {
    const { member, isTerminal } = shape;
    const value = isTerminal
      ? input
      : { ...membersOf(children), ...(annotations !== undefined && { '@': annotations }) };
    const isAnnotated = isTerminal && annotations !== undefined;
    if (hasInstances(shape)) {
      const index = itemsOf(member).push(value) - 1;
      if (isAnnotated) itemsOf(`@${member}`)[index] = annotations;
    } else {
      putMember(members, member, value);
      if (isAnnotated) members[`@${member}`] = annotations;
    }
  }
  return members;
}
