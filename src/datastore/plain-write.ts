// The writes that need neither an editor nor any check but that of a type.
import type { Shape } from '../tree/shape/shape';
import { type Branch, slotOf } from '../tree/storage/branch';
import { extrasOf, NO_EXTRAS } from '../tree/storage/extras';
import type { DataTree } from '../tree/validate/data-tree';
import { watchersOf } from '../tree/validate/watchers';
import type { Value } from '../types/codec';
import { rewrite } from './errors';

/** Whether writing `input` to a child of `holder` would change that one slot, and only its type could refuse it. */
export function isPlainWrite(tree: DataTree, holder: Branch, shape: Shape, input: unknown): boolean {
  if (input === undefined || typeof input === 'object') return false;
  if (shape.kind !== 'leaf' || shape.isKey || shape.presenceMatters) return false;
  if (shape.state && tree.content === 'config') return false;
  if ((shape.inCase && slotOf(holder, shape) === undefined) || extrasOf(holder) !== NO_EXTRAS) return false;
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
