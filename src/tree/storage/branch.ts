import type { Value } from '../../types/codec';
import type { Shape } from '../shape/shape';
import { NO_SLOT, PARENT, SHAPE } from '../shape/slots';
import type { Entries } from './entries';
import type { Extras } from './extras';

/** What a branch holds for one child: a value, a leaf-list's values (never changed in place), a list, or a branch. */
export type Slot = Value | readonly Value[] | Entries | Branch | Extras | undefined;

/**
 * The root, a container, a list entry or a message. It is a bare array, because that is the smallest object with
 * indexed fields: its shape, its parent, its position if it is an entry, and then a slot for each child that
 * has ever been stored in a node of this shape. Most of a published model is never used, and so takes no room.
 */
export type Branch = [shape: Shape, parent: Branch | undefined, ...slots: Slot[]];

/** A leaf, one value of a leaf-list, or anydata, made for as long as an expression needs it. */
export class Leaf {
  /** @param value `undefined` for the dummy node that a `when` starts at. */
  constructor(
    readonly parent: Branch,
    readonly shape: Shape,
    readonly value: Value | undefined,
    readonly index: number,
  ) {}
}

export type DataNode = Branch | Leaf;

export const isBranch = Array.isArray as (node: unknown) => node is Branch;

export function slotOf(parent: Branch, shape: Shape): Slot {
  return parent[shape.slot] as Slot;
}

export function putSlot(parent: Branch, shape: Shape, held: Slot): void {
  if (shape.slot === NO_SLOT) {
    if (held === undefined) return;
    shape.parent!.layout.giveSlot(shape);
  }
  parent[shape.slot] = held;
}

export function newBranch(shape: Shape, parent: Branch | undefined): Branch {
  const branch = shape.layout.blank.slice() as Branch;
  branch[PARENT] = parent;
  return branch;
}

export function ancestorAt(branch: Branch, depth: number): Branch {
  let ancestor = branch;
  while (ancestor[SHAPE].depth > depth) ancestor = ancestor[PARENT]!;
  return ancestor;
}

/** Whether `branch` is one of its parent's children, and not one that was removed or is only implied. */
export function isHeld(branch: Branch): boolean {
  const held = slotOf(branch[PARENT]!, branch[SHAPE]);
  return branch[SHAPE].kind === 'list' ? held !== undefined && (held as Entries).has(branch) : held === branch;
}

/** Whether a slot holds an instance. An empty list or leaf-list has none. */
export function isPresent(shape: Shape, held: Slot): boolean {
  if (held === undefined) return false;
  if (shape.kind === 'list') return (held as Entries).size > 0;
  return shape.kind !== 'leaf-list' || (held as Value[]).length > 0;
}

/** Like `isPresent`, but an empty non-presence container means the same as none (RFC 7950 7.5.1). */
export function hasData(shape: Shape, held: Slot): boolean {
  if (!isPresent(shape, held)) return false;
  return !shape.nonPresence || anyHasData(held as Branch, shape.layout.children);
}

export function anyHasData(parent: Branch, shapes: readonly Shape[]): boolean {
  for (const shape of shapes) {
    const held = slotOf(parent, shape);
    if (held !== undefined && hasData(shape, held)) return true;
  }
  return false;
}

/** Makes what a slot holds point up at `parent`. */
export function adopt(parent: Branch, shape: Shape, held: Slot): void {
  if (held === undefined) return;
  if (shape.kind === 'list') for (const entry of (held as Entries).all()) entry[PARENT] = parent;
  else if (holdsBranch(shape, held)) held[PARENT] = parent;
}

/** Whether what a slot holds is one branch. The slot of an operation holds a message, or a user's function. */
export function holdsBranch(shape: Shape, held: Slot): held is Branch {
  return !shape.isTerminal && Array.isArray(held);
}
