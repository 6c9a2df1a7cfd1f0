import { YangError } from 'yang-ts';
import {
  Builder,
  type Cursor,
  Diagnostics,
  faultAt,
  hasInstances,
  hasMembers,
  keysOf,
  type Members,
  type PathStep,
  quote,
  type Shape,
  unknownMember,
} from '#engine';

/** The step from `parent` to the one child instance that the body of a POST holds (RFC 8040 4.4.1). */
export function stepToNewChild(parent: Cursor, members: Members): PathStep<Shape> {
  const refusal = (message: string, tag: 'invalid-value' | 'missing-element' = 'invalid-value'): YangError =>
    new YangError({ code: 'bad-body', tag, ...faultAt(parent.path), message });
  const [member, other] = Object.keys(members).filter((name) => !name.startsWith('@'));
  if (member === undefined || other !== undefined) throw refusal('The body must hold exactly one child.');
  const shape = parent.names.find(member);
  if (!shape || shape.inMessage)
    throw new YangError({ ...unknownMember(parent.shape, member), ...faultAt(parent.path) });
  if (!hasInstances(shape)) return { shape, values: [] };

  const [item, ...more] = [members[member]].flat();
  if (item === undefined || more.length > 0) throw refusal(`The body must hold exactly one ${quote(shape.name)}.`);
  const { anchor, datastore } = parent;
  const diagnostics = new Diagnostics(datastore.limits);
  const builder = new Builder(diagnostics, shape.shapes.schema.strict, { content: 'config' });
  const values = keysOf(shape).map((key) => {
    const named = Object.entries(hasMembers(item) ? item : {}).find(([name]) => shape.layout.find(name) === key);
    if (key !== shape && !named) throw refusal(`The key ${quote(key.name)} is missing.`, 'missing-element');
    const value = builder.peek(anchor, key, key === shape ? item : named?.[1]);
    if (value !== undefined) return value;
    // Building the whole instance gives the fault its reason and its place.
    builder.slot(anchor, shape, [item]);
    diagnostics.throwIfAny();
    throw refusal(`${quote(key.name)} has no value.`);
  });
  return { shape, values };
}
