import type { Shape } from '../../tree/shape/shape';
import type { Branch, Slot } from '../../tree/storage/branch';
import type { Entries } from '../../tree/storage/entries';

/**
 * An edit of an object in anydata stores a changed copy, and so do some edits of the values of a leaf-list.
 * To users the copy is still the same array or object, so the copies share one of these.
 */
export class Versions {
  readonly beganEmpty: boolean;

  constructor(public latest: Slot) {
    this.beganEmpty = Array.isArray(latest) && latest.length === 0;
  }
}

/** What makes stored content the same object for a user, through all the edits inside it. */
export type Identity = Branch | Entries | Versions;

const versions = new WeakMap<object, Versions>();

function versionsOf(value: object): Versions {
  let known = versions.get(value);
  if (!known) versions.set(value, (known = new Versions(value)));
  return known;
}

export function identityOf(shape: Shape, held: Slot): Identity | undefined {
  if (held === undefined) return undefined;
  if (typeof held !== 'object' || held === null) return new Versions(held);
  return shape.isTerminal || shape.kind === 'extras' ? versionsOf(held) : (held as Branch | Entries);
}

/** Whether two values are the same object, or edited copies of one. */
export function isVersionOf(one: unknown, other: unknown): boolean {
  return (
    one === other || (versions.has(one as object) && versions.get(one as object) === versions.get(other as object))
  );
}

export function slotFor(identity: Identity | undefined): Slot {
  return identity instanceof Versions ? identity.latest : identity;
}

/** Notes that `next` is an edited copy of `old`. */
export function revise(old: unknown, next: object): void {
  const known = versions.get(old as object);
  if (!known) return;
  known.latest = next;
  versions.set(next, known);
}

/** Notes that an undo made a value, with all in it, the latest again. */
export function restore(value: unknown): void {
  const known = versions.get(value as object);
  if (!known || known.latest === value) return;
  known.latest = value as object;
  for (const member of Object.values(value as object)) restore(member);
}
