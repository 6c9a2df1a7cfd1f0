import { type Data, type PatchEdit, type Registry, Store, YangError } from 'yang-ts';
import { cursorOf, Diagnostics, Differ, listNames, yangPatchOf } from '#engine';

/** What a device gave. */
export interface Reading {
  readonly store: Store;
  /** The warnings about nodes that the store lacks, since they did not fit the modules. */
  readonly unread: readonly YangError[];
}

// A top node with the name of a method hides that method, so these go by the prototype.
export const encode = (store: Store, format?: 'xml'): string => Store.prototype.encode.call(store, { format });
export const plainDataOf = (store: Store): Data => JSON.parse(encode(store));

export function decodePartial(registry: Registry, json: string): Store {
  return registry.decode(json, { partial: true, at: '/', unknown: 'error' });
}

/** The edits between two stores of one registry. A non-presence container is opened, since the device may hold more in it. */
export function changesBetween(before: Store, after: Store): PatchEdit[] {
  const [from, to] = [cursorOf(before).datastore, cursorOf(after).datastore];
  const differ = new Differ(to.tree, new Diagnostics(to.limits), { opensContainers: true, comparesText: true });
  differ.branch(from.tree.root, to.tree.root);
  return yangPatchOf(differ, 'push')['ietf-yang-patch:yang-patch'].edit;
}

/** A resource path and those above it. A slash in a key is percent-encoded. */
export function pathsUpFrom(target: string): string[] {
  return target.split('/').flatMap((_, index, steps) => (index > 0 ? steps.slice(0, index + 1).join('/') : []));
}

const listOf = (target: string): string => target.replace(/=[^/]*$/, '');

function conflict(targets: readonly string[], cause?: unknown): YangError {
  const message = `What this push changes has changed on the device since it was read: ${listNames(targets, 5)}.`;
  const hint = 'Read the device again, and make the change anew.';
  return new YangError({ code: 'conflict', tag: 'operation-failed', message, hint, cause });
}

/** The targets of those of our edits that touch a node which theirs touch, or one above or below such a node. */
export function overlapping(ours: readonly PatchEdit[], theirs: readonly PatchEdit[]): string[] {
  const writes = theirs.filter(({ operation }) => operation !== 'move').map(({ target }) => target);
  const written = new Set(writes);
  const around = new Set(writes.flatMap(pathsUpFrom));
  const reordered = new Set(theirs.filter(({ operation }) => operation === 'move').map(({ target }) => listOf(target)));
  const clashes = ours.filter(
    ({ operation, target, where }) =>
      pathsUpFrom(target).some((path) => written.has(path)) ||
      (operation !== 'move' && around.has(target)) ||
      (where !== undefined && reordered.has(listOf(target))),
  );
  return clashes.map(({ target }) => target);
}

export function refuseOverlap(ours: readonly PatchEdit[], theirs: readonly PatchEdit[]): void {
  const targets = overlapping(ours, theirs);
  if (targets.length > 0) throw conflict(targets);
}

/** What an edit does, apart from its place in a patch. */
const effectOf = (edit: PatchEdit): string => JSON.stringify({ ...edit, 'edit-id': undefined });

/** `current`, with the changes that turn `base` into `wanted`. It throws if others have changed the same nodes. */
export async function rebase(registry: Registry, base: Store, wanted: Store, current: Store): Promise<Store> {
  const [intended, drift] = [changesBetween(base, wanted), changesBetween(base, current)];
  if (drift.length === 0) return wanted;
  // What both have done is no conflict, so a push whose outcome was unknown can be made again.
  const [ourEffects, theirEffects] = [new Set(intended.map(effectOf)), new Set(drift.map(effectOf))];
  const ours = intended.filter((edit) => !theirEffects.has(effectOf(edit)));
  const theirs = drift.filter((edit) => !ourEffects.has(effectOf(edit)));
  refuseOverlap(ours, theirs);
  const result = decodePartial(registry, encode(current));
  try {
    await Store.prototype.patch.call(result, { 'ietf-yang-patch:yang-patch': { 'patch-id': 'push', edit: ours } });
  } catch (error) {
    if (!(error instanceof YangError)) throw error;
    const failed = ours.filter((edit) => error.editId === undefined || edit['edit-id'] === error.editId);
    throw conflict(
      failed.map(({ target }) => target),
      error,
    );
  }
  // Writing one case of a choice also deletes another, which may be theirs.
  refuseOverlap(changesBetween(current, result), theirs);
  return result;
}
