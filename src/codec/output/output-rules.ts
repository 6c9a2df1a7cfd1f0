import type { Shape } from '../../tree/shape/shape';
import { sameData } from '../../tree/storage/before';
import { type Branch, isPresent, type Slot, slotOf } from '../../tree/storage/branch';
import { caseInUse } from '../../tree/storage/cases';
import type { DataTree } from '../../tree/validate/data-tree';

/** How defaults are reported: the three basic modes of RFC 6243 2. */
export type DefaultsMode = 'explicit' | 'all' | 'trim';

/** Which nodes an output shows. */
export interface OutputRules {
  /** `near` shows the defaults inside the containers that exist, and makes up no container for the others. */
  readonly defaults: DefaultsMode | 'near';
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

function isDefault(shape: Shape, held: Slot): boolean {
  if (!shape.isTerminal || shape.defaultValue === undefined) return false;
  if (shape.kind === 'leaf' || shape.node.orderedByUser) return sameData(held, shape.defaultValue);
  return sameData((held as string[]).toSorted(), (shape.defaultValue as string[]).toSorted());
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

/** The one message that a document of operations holds below `parent`, if it is there. */
export function messageIn(tree: DataTree, parent: Branch): Branch | undefined {
  if (!tree.holdsMessage) return undefined;
  return parent[0].layout.operations.map((shape) => slotOf(parent, shape)).find(Array.isArray) as Branch | undefined;
}
