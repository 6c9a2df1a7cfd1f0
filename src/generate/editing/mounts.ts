// Which schema an instance of an inline mount point has, as far as a half-typed text tells.
import { localNameOf } from '../../base/names';
import { type GnmiStep, splitGnmiPath } from '../../path/gnmi-path';
import type { Mount } from '../../schema/nodes';
import { holderOf } from '../shared/members';
import type { Place } from './data-text';

/** The places from the top of a node's own schema down to it. */
export function lineageOf(place: Place): Place[] {
  return place.node && place.parent?.node && holderOf(place.node) ? [...lineageOf(place.parent), place] : [place];
}

/** The keys are found by their names, since the other members of an entry may depend on them. */
function keyTextsOf({ node, item }: Place): (string | undefined)[] {
  const textOf = (key: string) => item.children.find(({ name }) => localNameOf(name?.text ?? '') === key)?.value?.text;
  return node!.keys.map(({ name }) => textOf(name));
}

function isStepTo(place: Place, { name, keys }: GnmiStep): boolean {
  const texts = keyTextsOf(place);
  // The prefix of an identity may be any in XML.
  const isIdentity = (index: number): boolean => place.node!.keys[index]?.type?.base === 'identityref';
  return (
    localNameOf(name) === place.node!.name &&
    keys.every(({ text = '' }, i) => (isIdentity(i) ? localNameOf(text) === localNameOf(texts[i]!) : text === texts[i]))
  );
}

/** Those of the mounts of a mount point that a place may have. While a key on the way is missing, that is all. */
export function mountsOfInstance(place: Place, mounts: readonly Mount[]): readonly Mount[] {
  if (!mounts.some(({ instances }) => instances)) return mounts;
  const lineage = lineageOf(place);
  if (lineage.flatMap(keyTextsOf).includes(undefined)) return mounts;
  const isThis = (instance: string): boolean => {
    const steps = splitGnmiPath(instance);
    return steps?.length === lineage.length && steps.every((step, depth) => isStepTo(lineage[depth]!, step));
  };
  const own = mounts.filter(({ instances }) => instances?.some(isThis));
  return own.length > 0 ? own : mounts.filter(({ instances }) => !instances);
}
