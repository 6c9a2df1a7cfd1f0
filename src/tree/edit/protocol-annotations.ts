import type { Fault } from '../../base/error';
import { quote } from '../../base/wording';
import { Refusal, textOf, type Value } from '../../types/codec';
import { hasMembers, Lexical, Unfit } from '../input';
import type { Shape } from '../shape/shape';
import { checkedXPath } from '../shape/xpath-values';
import { DEFAULT_TAG, FILTER_SELECT, FILTER_TYPE } from '../storage/metadata';
import { invalidValue } from '../validate/faults';

// The attributes that NETCONF itself defines, and that no module declares as annotations.

const BOOLEANS = new Map([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);

/** Whether it is the `filter` parameter of an operation (RFC 6241 7.1, RFC 5277 2.1.1). */
export function isFilter(shape: Shape | undefined): boolean {
  return shape?.kind === 'any' && shape.name === 'filter' && shape.parent?.kind === 'message';
}

/** Whether the value of a member `@` or `@name` holds one of these attributes. */
export function hasProtocolAnnotation(input: unknown): boolean {
  const holdsOne = (each: unknown): boolean =>
    hasMembers(each) && [DEFAULT_TAG, FILTER_TYPE, FILTER_SELECT].some((id) => Object.hasOwn(each, id));
  return [input].flat().some(holdsOne);
}

/** The value of such an attribute on a node of this shape, or its fault. It is `undefined` for any other name. */
export function readProtocolAnnotation(
  shape: Shape,
  id: string,
  given: unknown,
): { value: Value; fault?: undefined } | { fault: Fault } | undefined {
  if (id !== DEFAULT_TAG && !(isFilter(shape) && (id === FILTER_TYPE || id === FILTER_SELECT))) return undefined;
  const found = given instanceof Lexical ? given.text : given;
  const text = typeof found === 'string' || typeof found === 'boolean' ? textOf(found) : '';
  let value: Value | Refusal;
  if (id === DEFAULT_TAG) value = BOOLEANS.get(text) ?? new Refusal('true or false');
  else if (id === FILTER_SELECT) value = checkedXPath(text, shape.shapes.schema.limits);
  else value = text === 'subtree' || text === 'xpath' ? text : new Refusal('"subtree" or "xpath"');
  if (!(value instanceof Refusal)) return { value };
  return { fault: found instanceof Unfit ? found.fault : wrongAnnotation(id, invalidValue(found, value)) };
}

export function wrongAnnotation(name: string, fault: Fault): Fault {
  return { ...fault, tag: 'bad-attribute', message: `The annotation ${quote(name)} is wrong. ${fault.message}` };
}
