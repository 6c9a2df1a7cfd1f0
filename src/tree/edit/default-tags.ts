import { quote } from '../../base/wording';
import type { Shape } from '../shape/shape';
import { SHAPE } from '../shape/slots';
import { sameData } from '../storage/before';
import { type Branch, putSlot, type Slot, slotOf } from '../storage/branch';
import { caseInUse } from '../storage/cases';
import { type Annotations, DEFAULT_TAG, labelsOf } from '../storage/metadata';
import type { Warnings } from '../validate/warnings';

export function isDefault(shape: Shape, held: Slot): boolean {
  if (!shape.isTerminal || shape.defaultValue === undefined) return false;
  if (shape.kind === 'leaf' || shape.node.orderedByUser) return sameData(held, shape.defaultValue);
  return sameData((held as string[]).toSorted(), (shape.defaultValue as string[]).toSorted());
}

function withoutTag(annotations: Annotations | undefined): Annotations | undefined {
  return annotations && new Map([...annotations].filter(([id]) => id !== DEFAULT_TAG));
}

/**
 * RFC 6243 3.4: a node that is tagged as default data was never set, so it is taken out of a branch that is being
 * built. It stays if the schema would not give it back, and if it is state, which is reported whether set or not.
 * @returns The metadata without the tags.
 */
export function applyDefaultTags(
  branch: Branch,
  metadata: readonly [string, Annotations | undefined][],
  warnings: Warnings | undefined,
): readonly [string, Annotations | undefined][] {
  if (!metadata.some(([, annotations]) => annotations?.has(DEFAULT_TAG))) return metadata;
  const byLabel = new Map(metadata);
  for (const shape of branch[SHAPE].layout.stored) {
    const held = slotOf(branch, shape);
    const all = shape.isTerminal ? labelsOf(shape, held).map((label) => byLabel.get(label)) : [];
    if (all.length === 0 || !all.every((annotations) => annotations?.get(DEFAULT_TAG))) continue;
    if (!isDefault(shape, held)) {
      const message = `${quote(shape.name)} is tagged as a default, but the schema has no such default. It was kept.`;
      warnings?.add({ branch, shape }, shape, DEFAULT_TAG, () => ({ code: 'not-default', message }));
    } else if (!shape.state && all.every((annotations) => annotations?.size === 1)) {
      putSlot(branch, shape, undefined);
      if (!caseInUse(branch, shape.inCase)) putSlot(branch, shape, held);
    }
  }
  return metadata.map(([label, annotations]) => [label, withoutTag(annotations)]);
}
