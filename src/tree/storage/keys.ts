import { textOf, type Value } from '../../types/codec';
import type { Shape } from '../shape/shape';
import { SHAPE } from '../shape/slots';
import type { Branch } from './branch';
import { valueIn } from './branch';

/** No YANG string may hold NUL, so joined keys cannot run into each other. */
const SEPARATOR = '\0';

/** What tells the entries of a list apart, as one primitive. */
export type Key = Value;

export function keyFrom(list: Shape, values: readonly Value[]): Key {
  return list.layout.plainKey ? values[0]! : joinValues(values);
}

export function joinValues(values: readonly Value[]): string {
  let joined = values.length > 0 ? textOf(values[0]!) : '';
  for (let index = 1; index < values.length; index++) joined += SEPARATOR + textOf(values[index]!);
  return joined;
}

export function keyValues(entry: Branch): Value[] {
  return entry[SHAPE].layout.keys.map((key) => valueIn(entry, key)!);
}

export function keyOf(entry: Branch): Key {
  const { plainKey } = entry[SHAPE].layout;
  return plainKey ? valueIn(entry, plainKey)! : joinValues(keyValues(entry));
}
