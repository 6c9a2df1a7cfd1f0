import { isDefault } from '../../tree/edit/default-tags';
import type { Shape } from '../../tree/shape/shape';
import { type Branch, isPresent, type Slot, slotOf, valuesOf } from '../../tree/storage/branch';
import { caseInUse } from '../../tree/storage/cases';
import { type Annotations, annotationsIn, DEFAULT_TAG } from '../../tree/storage/metadata';
import type { DataTree } from '../../tree/validate/data-tree';

/** How defaults are reported: the modes of RFC 6243 3, and one that also tags a default which was set. */
export type DefaultsMode = 'explicit' | 'all' | 'trim' | 'report-all-tagged' | 'all-tagged';

/** Which nodes an output shows. */
export interface OutputRules {
  /** `near` shows the defaults inside the containers that exist, and makes up no container for the others. */
  readonly defaults: 'explicit' | 'all' | 'trim' | 'near';
  /** Which values are tagged as defaults: those that were not set, or all that equal their default. */
  readonly tags?: 'unset' | 'equal' | undefined;
  readonly state: boolean;
  /** Whether the defaults of state are shown even where no state was given. */
  readonly stateDefaults: boolean;
  /** The nodes whose getters are asked for their values. */
  readonly provided: 'none' | 'config' | 'all';
  /** Gives the plain items of an array that is being rearranged, and so is not as it is stored. */
  readonly drafted?: ((held: Slot) => unknown[] | undefined) | undefined;
  /** Non-presence containers to write although they are empty. */
  readonly shownEmpty?: ReadonlySet<Branch>;
}

/** The rules that show exactly what is stored, with no defaults and no values from getters. */
export const STORED: OutputRules = { defaults: 'explicit', state: true, stateDefaults: false, provided: 'none' };

/** Whether the rules show exactly what is stored, so that slots can be read without asking `shown`. */
export function showsAsStored(tree: DataTree, { defaults, state, stateDefaults, provided }: OutputRules): boolean {
  return defaults === 'explicit' && state && !stateDefaults && (tree.providers === undefined || provided === 'none');
}

/** What an output shows for one child of `parent`: the stored data, a getter's value, a default, or nothing. */
export function shown(tree: DataTree, parent: Branch, shape: Shape, rules: OutputRules): Slot {
  if (shape.state && !rules.state) return undefined;
  const { defaults, provided } = rules;
  const asks = tree.providers !== undefined && (provided === 'all' || (provided === 'config' && !shape.state));
  const held = asks && tree.providers!.provides(shape) ? tree.providers!.provide(parent, shape) : slotOf(parent, shape);
  // RFC 6243 3.3: a retrieval of state reports its defaults even in the explicit mode.
  const reportsState = defaults === 'explicit' && rules.stateDefaults && !tree.holdsMessage;
  const addsDefaults = defaults === 'all' || (reportsState && (shape.state || shape.nonPresence));
  // An empty container in a case that is not in use must not bring that case's defaults.
  if (addsDefaults && shape.nonPresence && !asks && !caseInUse(parent, shape.inCase)) return undefined;
  if (held !== undefined && isPresent(shape, held))
    return defaults === 'trim' && isDefault(shape, held) ? undefined : held;
  if (!shape.implied) return held;
  if (asks && tree.providers!.surrounds(shape)) return tree.host.implied(parent, shape);
  if (!(addsDefaults || (defaults === 'near' && !shape.nonPresence))) return held;
  if (tree.holdsMessage && !shape.inMessage) return held;
  if (shape.state && !rules.stateDefaults && !tree.host.expectsState(parent)) return held;
  return tree.host.implied(parent, shape) ?? held;
}

function withDefaultTags(count: number, stored: (Annotations | undefined)[] = []): Annotations[] {
  return Array.from({ length: count }, (_, index) => new Map(stored[index]).set(DEFAULT_TAG, true));
}

/** The annotations that an output shows for each instance of a leaf, a leaf-list or anydata, unless it shows none. */
export function shownAnnotations(
  parent: Branch,
  shape: Shape,
  held: Slot,
  { tags }: OutputRules,
): (Annotations | undefined)[] | undefined {
  const stored = annotationsIn(parent, shape, held);
  if (!tags || held === undefined || !isDefault(shape, held)) return stored;
  // No client sets state, so state that has its default is default data.
  if (tags === 'unset' && !shape.state && isPresent(shape, slotOf(parent, shape))) return stored;
  return withDefaultTags(valuesOf(shape, held).length, stored);
}

/** The one message that a document of operations holds below `parent`, if it is there. */
export function messageIn(tree: DataTree, parent: Branch): Branch | undefined {
  if (!tree.holdsMessage) return undefined;
  return parent[0].layout.operations.map((shape) => slotOf(parent, shape)).find(Array.isArray) as Branch | undefined;
}
