import type { Value } from '../../types/codec';
import type { Shape } from '../shape/shape';
import { NO_SLOT, PARENT, POSITION, SHAPE } from '../shape/slots';
import type { Entries } from './entries';
import type { Extras } from './extras';

/** What a branch holds for one child: a value, a leaf-list's values, a list, or a branch. */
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
  return parent[shape.slot];
}

// A slot holds what the kind of its shape says. These are the places where that knowledge becomes a type.

export function valueIn(parent: Branch, leaf: Shape): Value | undefined {
  return parent[leaf.slot];
}

export function valuesIn(parent: Branch, leafList: Shape): readonly Value[] {
  return (parent[leafList.slot] as Value[] | undefined) ?? [];
}

export function branchIn(parent: Branch, container: Shape): Branch | undefined {
  return parent[container.slot] as Branch | undefined;
}

export function entriesIn(parent: Branch, list: Shape): Entries | undefined {
  return parent[list.slot] as Entries | undefined;
}

/** The list that an entry is in. */
export function entriesAround(entry: Branch): Entries {
  return entry[PARENT]![entry[SHAPE].slot] as Entries;
}

/** An entry's place in its list's array, which may have holes. */
export function positionIn(entry: Branch): number {
  return entry[POSITION] as number;
}

/** Whether what a slot holds is one branch. The slot of an operation holds a message, or a user's function. */
export function holdsBranch(shape: Shape, held: Slot): held is Branch {
  return !shape.isTerminal && Array.isArray(held);
}

/** Whether it is a whole list, and not one of its entries. */
export function holdsEntries(shape: Shape, held: Slot): held is Entries {
  return shape.kind === 'list' && held !== undefined && !Array.isArray(held);
}

export function holdsValues(shape: Shape, held: Slot): held is readonly Value[] {
  return shape.kind === 'leaf-list' && held !== undefined;
}

/** The entries of a list, or else the one branch that a slot holds. */
export function branchesIn(shape: Shape, held: Slot): readonly Branch[] {
  if (holdsEntries(shape, held)) return held.all();
  return holdsBranch(shape, held) ? [held] : [];
}

/** The values of a leaf-list, or else the one value that a slot holds. */
export function valuesOf(shape: Shape, held: Slot): readonly Value[] {
  if (holdsValues(shape, held)) return held;
  return held === undefined ? [] : [held];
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
  return holdsEntries(branch[SHAPE], held) ? held.has(branch) : held === branch;
}

/** Whether a slot holds an instance. An empty list or leaf-list has none. */
export function isPresent(shape: Shape, held: Slot): boolean {
  if (holdsEntries(shape, held)) return held.size > 0;
  return holdsValues(shape, held) ? held.length > 0 : held !== undefined;
}

/** Like `isPresent`, but an empty non-presence container means the same as none (RFC 7950 7.5.1). */
export function hasData(shape: Shape, held: Slot): boolean {
  return shape.nonPresence && holdsBranch(shape, held)
    ? anyHasData(held, shape.layout.children)
    : isPresent(shape, held);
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
  for (const branch of branchesIn(shape, held)) branch[PARENT] = parent;
}
