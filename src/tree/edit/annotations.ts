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
import { DEFAULT_TAG, labelsOf, OWN_LABEL } from '../storage/metadata';
import type { Diagnostics } from '../validate/diagnostics';
import { invalidValue } from '../validate/faults';
import { readProtocolAnnotation, wrongAnnotation } from './protocol-annotations';
import { isForeign, unknownAnnotation } from './unknown';

// Reads the annotations in input (RFC 7952 5.2).

function badMetadata(message: string): Fault {
  return { code: 'bad-metadata', tag: 'bad-attribute', message };
}

/** What sets the annotations of a whole document, or of one node in it, apart from the usual. */
export interface AnnotationRules {
  /** The node that they are about. */
  readonly shape?: Shape;
  readonly takesDefaultTag?: boolean;
  /** Takes the fault of an annotation that no module defines, in place of `report`. */
  readonly unknown?: ((name: string, fault: () => Fault) => void) | undefined;
}

/** Gives `others` with the annotations in `input` set or, where they are `undefined`, removed. */
export function readAnnotations(
  shapes: ShapeSet,
  input: unknown,
  report: (fault: Fault) => void,
  others?: Annotations,
  { shape, takesDefaultTag, unknown = (_, fault) => report(fault()) }: AnnotationRules = {},
): Annotations {
  const annotations = new Map<string, Value>(others);
  if (!hasMembers(input)) report(badMetadata(`Found ${quote(input)}. Expected an object of annotations.`));
  for (const [name, given] of hasMembers(input) ? Object.entries(input) : []) {
    const own = shape && (takesDefaultTag || name !== DEFAULT_TAG) && readProtocolAnnotation(shape, name, given);
    if (own) {
      if (own.fault) report(own.fault);
      else annotations.set(name, own.value);
      continue;
    }
    const [prefix, local] = splitName(name);
    const id = shapes.schema.strict || prefix === '' ? name : `${shapes.moduleNamed(prefix)}:${local}`;
    const codec = shapes.annotationCodec(id);
    const value =
      given instanceof Lexical
        ? codec?.readText(given.text, given.prefixes)
        : given === undefined
          ? given
          : codec?.read(given);
    if (!codec) unknown(name, () => unknownAnnotation([name], spellingHint(name, shapes.schema.annotations.keys())));
    else if (isForeign(given)) unknown(name, () => wrongAnnotation(name, given.fault));
    else if (value instanceof Refusal)
      report(wrongAnnotation(name, invalidValue(given instanceof Lexical ? given.text : given, value)));
    else if (value === undefined) annotations.delete(id);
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
  rules?: AnnotationRules,
): [string, Annotations | undefined][] {
  const report = (fault: Fault): void => diagnostics.add({ branch, shape, member, ...fault });
  const read = (each: unknown): Annotations | undefined =>
    readAnnotations((shape ?? branch[SHAPE]).shapes, each, report, undefined, {
      ...rules,
      shape: shape ?? branch[SHAPE],
    });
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
