import type { Value } from '../../types/codec';
import { equalityPredicate } from '../shape/predicates';
import { PARENT, POSITION, SHAPE } from '../shape/slots';
import { type Branch, isHeld, slotOf } from './branch';
import type { Entries } from './entries';

/** An entry's place in its list, counted from 1. */
export function positionOf(entry: Branch): number {
  const position = entry[POSITION] as number;
  if (!isHeld(entry)) return position + 1;
  const entries = (slotOf(entry[PARENT]!, entry[SHAPE]) as Entries).all();
  return (entries[position] === entry ? position : entries.indexOf(entry)) + 1;
}

export function predicatesOf(entry: Branch): string {
  const { keys } = entry[SHAPE].layout;
  if (keys.length === 0 || keys.some((key) => slotOf(entry, key) === undefined)) return `[${positionOf(entry)}]`;
  return keys.map((key) => equalityPredicate(key.member, slotOf(entry, key) as Value)).join('');
}

/** The RFC 7951 instance identifier of a branch. That of the root is empty. */
export function pathOf(branch: Branch): string {
  const [shape, parent] = branch;
  if (parent === undefined) return '';
  return `${pathOf(parent)}/${shape.member}${shape.kind === 'list' ? predicatesOf(branch) : ''}`;
}
