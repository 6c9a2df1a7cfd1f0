// The writes that need neither an editor nor any check but that of a type.
import type { Shape } from '../tree/shape/shape';
import { type Branch, slotOf } from '../tree/storage/branch';
import { extrasOf, NO_EXTRAS } from '../tree/storage/extras';
import type { DataTree } from '../tree/validate/data-tree';
import { watchersOf } from '../tree/validate/watchers';
import type { Value } from '../types/codec';
import { rewrite } from './errors';

/** Whether writing `input` to a child of `holder` would change that one slot, if the child is a plain leaf. */
export function isPlainWrite(holder: Branch, shape: Shape, input: unknown): boolean {
  if (input === undefined || typeof input === 'object') return false;
  return !(shape.inCase && slotOf(holder, shape) === undefined) && extrasOf(holder) === NO_EXTRAS;
}

/** Whether a shape is a leaf that may be written, with no constraint that a write must check at once. */
export function isPlainLeaf(tree: DataTree, shape: Shape): boolean {
  if (shape.kind !== 'leaf' || shape.isKey || shape.presenceMatters) return false;
  if (shape.state && tree.content === 'config') return false;
  // Other constraints that read the leaf wait for the commit.
  return !watchersOf(shape).some(({ kind }) => kind === 'when');
}

/** What a leaf stores for `input`, if its type takes that, and users see it as a primitive too. */
export function plainValue({ codec }: Shape, input: unknown): Value | undefined {
  try {
    const value = codec.read(input);
    return value === undefined || typeof value === 'object' || typeof codec.present(value) === 'object'
      ? undefined
      : value;
  } catch (error) {
    throw rewrite(error);
  }
}
