import { textOf, type Value } from '../../types/codec';
import type { Shape } from '../shape/shape';
import { type Branch, type Slot, slotOf, valuesOf } from './branch';
import { type Extras, extrasOf } from './extras';

// RFC 7952. A branch keeps its own annotations and those of its leaves, each under a label.

/** By `module:name`. */
export type Annotations = ReadonlyMap<string, Value>;

export const OWN_LABEL = '';

/** The attribute that marks default data (RFC 6243 6), by its name in JSON (RFC 8040 4.8.9). It is never stored. */
export const DEFAULT_TAG = 'ietf-netconf-with-defaults:default';
/** The attributes of a `filter` (RFC 6241 7.1, 8.9). They have no prefix in XML, and no RFC names them in JSON. */
export const FILTER_TYPE = 'ietf-netconf:type';
export const FILTER_SELECT = 'ietf-netconf:select';

/** The label of each instance in a slot. That of a leaf-list's value follows the value when others come and go. */
export function labelsOf(shape: Shape, held: Slot): string[] {
  if (shape.kind !== 'leaf-list') return held === undefined ? [] : [`${shape.member}\0`];
  const seen = new Map<string, number>();
  return valuesOf(shape, held)
    .map(textOf)
    .map((text) => {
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
