import type { Fault } from '../../base/error';
import { splitName } from '../../base/names';
import { quote, spellingHint } from '../../base/wording';
import { Refusal, textOf, type Value } from '../../types/codec';
import { hasMembers, Lexical, type Members } from '../input';
import type { Shape } from '../shape/shape';
import type { ShapeSet } from '../shape/shape-set';
import type { Diagnostics } from '../validate/diagnostics';
import { invalidValue } from '../validate/faults';
import { type Branch, isPresent, SHAPE, type Slot, slotOf } from './branch';
import { type Extras, extrasOf } from './extras';

// RFC 7952. A branch keeps its own annotations and those of its leaves, each under a label.

/** By `module:name`. */
export type Annotations = ReadonlyMap<string, Value>;

export const OWN_LABEL = '';

/** The label of each instance in a slot. That of a leaf-list's value follows the value when others come and go. */
export function labelsOf(shape: Shape, held: Slot): string[] {
  if (shape.kind !== 'leaf-list') return held === undefined ? [] : [`${shape.member}\0`];
  const seen = new Map<string, number>();
  return ((held ?? []) as Value[]).map(textOf).map((text) => {
    seen.set(text, (seen.get(text) ?? 0) + 1);
    return `${shape.member}\0${text}\0${seen.get(text)}`;
  });
}

export function ownAnnotations(branch: Branch): Annotations | undefined {
  return extrasOf(branch).metadata.get(OWN_LABEL);
}

/** The annotations of each instance of a leaf, a leaf-list or anydata, unless none has any. */
export function annotationsIn(parent: Branch, shape: Shape, held: Slot): (Annotations | undefined)[] | undefined {
  const { metadata } = extrasOf(parent);
  if (metadata.size === 0 || held !== slotOf(parent, shape)) return undefined;
  const all = labelsOf(shape, held).map((label) => metadata.get(label));
  return all.some(Boolean) ? all : undefined;
}

/** `extras` with the annotations under some labels replaced. Empty ones are dropped. */
export function withMetadata(extras: Extras, changes: Iterable<readonly [string, Annotations | undefined]>): Extras {
  const metadata = new Map(extras.metadata);
  for (const [label, annotations] of changes) {
    if (annotations?.size) metadata.set(label, annotations);
    else metadata.delete(label);
  }
  return { ...extras, metadata };
}

/** The labels in `parent` whose instances of `shape` do not outlive a change to `next`. */
export function staleLabels(parent: Branch, shape: Shape, next: Slot): string[] {
  const { metadata } = extrasOf(parent);
  if (metadata.size === 0 || !shape.isTerminal) return [];
  const before = new Set(labelsOf(shape, slotOf(parent, shape)));
  const lasting = new Set(labelsOf(shape, next).filter((label) => before.has(label)));
  return [...metadata.keys()].filter((label) => label.startsWith(`${shape.member}\0`) && !lasting.has(label));
}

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
