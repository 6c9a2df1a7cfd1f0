import type { DataPath, PathStep } from '../../path/data-path';
import { joinKeys } from '../../path/short-form';
import { textOf } from '../../types/codec';
import type { Shape } from '../shape/shape';
import { PARENT, SHAPE } from '../shape/slots';
import { type Branch, entriesAround, isHeld, positionIn, slotOf } from './branch';
import { keyValues } from './keys';

/** An entry's place in its list, counted from 1. */
export function positionOf(entry: Branch): number {
  const position = positionIn(entry);
  if (!isHeld(entry)) return position + 1;
  const entries = entriesAround(entry).all();
  return (entries[position] === entry ? position : entries.indexOf(entry)) + 1;
}

/** The step from a branch's parent to it. An entry that has no keys, or still lacks one, goes by its position. */
export function stepTo(branch: Branch): PathStep<Shape> {
  const shape = branch[SHAPE];
  if (shape.kind !== 'list') return { shape, values: [] };
  const { keys } = shape.layout;
  const isKeyed = keys.length > 0 && keys.every((key) => slotOf(branch, key) !== undefined);
  return isKeyed ? { shape, values: keyValues(branch) } : { shape, values: [], position: positionOf(branch) };
}

export function pathOf(branch: Branch): DataPath<Shape> {
  const steps: PathStep<Shape>[] = [];
  for (let at = branch; at[PARENT] !== undefined; at = at[PARENT]) steps.push(stepTo(at));
  return steps.reverse();
}

/** The keys of an entry as one text that no other entry of its list has, if the list has keys. */
export function joinedKeyOf(entry: Branch): string | undefined {
  return entry[SHAPE].layout.keys.length > 0 ? joinKeys(keyValues(entry).map(textOf)) : undefined;
}
