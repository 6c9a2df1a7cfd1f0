import { equalityPredicate } from '../shape/predicates';
import { SHAPE } from '../shape/slots';
import { type Branch, entriesAround, isHeld, positionIn, slotOf, valueIn } from './branch';

/** An entry's place in its list, counted from 1. */
export function positionOf(entry: Branch): number {
  const position = positionIn(entry);
  if (!isHeld(entry)) return position + 1;
  const entries = entriesAround(entry).all();
  return (entries[position] === entry ? position : entries.indexOf(entry)) + 1;
}

export function predicatesOf(entry: Branch): string {
  const { keys } = entry[SHAPE].layout;
  if (keys.length === 0 || keys.some((key) => slotOf(entry, key) === undefined)) return `[${positionOf(entry)}]`;
  return keys.map((key) => equalityPredicate(key.member, valueIn(entry, key)!)).join('');
}

/** The RFC 7951 instance identifier of a branch. That of the root is empty. */
export function pathOf(branch: Branch): string {
  const [shape, parent] = branch;
  if (parent === undefined) return '';
  return `${pathOf(parent)}/${shape.member}${shape.kind === 'list' ? predicatesOf(branch) : ''}`;
}
