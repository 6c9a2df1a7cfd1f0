import type { Fault } from '../../base/error';
import { splitName } from '../../base/names';
import { quote, spellingHint } from '../../base/wording';
import type { Value } from '../../types/codec';
import { Refusal } from '../../types/codec';
import type { Members } from '../input';
import { hasMembers, Lexical } from '../input';
import type { Shape } from '../shape/shape';
import type { ShapeSet } from '../shape/shape-set';
import { SHAPE } from '../shape/slots';
import type { Branch } from '../storage/branch';
import { isPresent, slotOf } from '../storage/branch';
import type { Annotations } from '../storage/metadata';
import { labelsOf, OWN_LABEL } from '../storage/metadata';
import type { Diagnostics } from '../validate/diagnostics';
import { invalidValue } from '../validate/faults';

// Reads the annotations in input (RFC 7952 5.2).

function badMetadata(message: string): Fault {
  return { code: 'bad-metadata', tag: 'bad-attribute', message };
}

/** Gives `others` with the annotations in `input` set or, where they are `undefined`, removed. */
export function readAnnotations(
  shapes: ShapeSet,
  input: unknown,
  report: (fault: Fault) => void,
  others?: Annotations,
): Annotations {
  const annotations = new Map<string, Value>(others);
  if (!hasMembers(input)) report(badMetadata(`Found ${quote(input)}. Expected an object of annotations.`));
  for (const [name, given] of hasMembers(input) ? Object.entries(input) : []) {
    const [prefix, local] = splitName(name);
    const id = shapes.schema.strict || prefix === '' ? name : `${shapes.moduleNamed(prefix)}:${local}`;
    const codec = shapes.annotationCodec(id);
    const value =
      given instanceof Lexical
        ? codec?.readText(given.text, given.prefixes)
        : given === undefined
          ? given
          : codec?.read(given);
    if (!codec) {
      const hint = spellingHint(name, shapes.schema.annotations.keys());
      report({
        code: 'unknown-annotation',
        tag: 'unknown-attribute',
        message: `No module defines the annotation ${quote(name)}.`,
        hint,
      });
    } else if (value instanceof Refusal) {
      const fault = invalidValue(given instanceof Lexical ? given.text : given, value);
      report({ ...fault, tag: 'bad-attribute', message: `The annotation ${quote(name)} is wrong. ${fault.message}` });
    } else if (value === undefined) annotations.delete(id);
    else annotations.set(id, value);
  }
  return annotations;
}

/** Reads a member `@` or `@name` of the data for `branch`, whose other members must be in place (RFC 7952 5.2). */
export function readMetadata(
  branch: Branch,
  member: string,
  shape: Shape | undefined,
  input: unknown,
  diagnostics: Diagnostics,
): [string, Annotations | undefined][] {
  const report = (fault: Fault): void => diagnostics.add({ branch, shape, member, ...fault });
  const read = (each: unknown): Annotations | undefined => readAnnotations(branch[SHAPE].shapes, each, report);
  if (member === '@' && branch[SHAPE].parent) return [[OWN_LABEL, read(input)]];
  const held = shape && slotOf(branch, shape);
  if (!shape?.isTerminal || !isPresent(shape, held)) {
    report(badMetadata(`There is no leaf, leaf-list or anyxml for ${quote(member)} to annotate.`));
    return [];
  }
  const labels = labelsOf(shape, held);
  if (shape.kind !== 'leaf-list') return [[labels[0]!, read(input)]];
  if (Array.isArray(input) && input.length <= labels.length) {
    return labels.map((label, index) => [label, input[index] == null ? undefined : read(input[index])]);
  }
  report(badMetadata(`Found ${quote(input)}. Expected an array with at most one item for each value.`));
  return [];
}

/** The members of `input` that hold metadata. That of anydata is inside it, and is given as if it stood beside it. */
export function metadataMembers(
  input: Members,
  childNamed: (member: string) => Shape | undefined,
): [string, unknown][] {
  return Object.entries(input).flatMap(([member, value]): [string, unknown][] => {
    if (member.startsWith('@')) return value === undefined ? [] : [[member, value]];
    return childNamed(member)?.node.kind === 'anydata' && hasMembers(value) && value['@'] !== undefined
      ? [[`@${member}`, value['@']]]
      : [];
  });
}
