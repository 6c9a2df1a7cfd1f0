import { YangError } from '../../base/error';
import type { YangPatch } from '../../codec/patch/patch';
import { parseResourcePath } from '../../codec/patch/targets';
import { faultAt } from '../../path/errors';
import { Diagnostics } from '../../tree/validate/diagnostics';
import { Recheck } from '../../tree/validate/recheck';
import type { Cursor } from '../cursor';
import type { Datastore } from '../datastore';
import { applyPatch } from '../edit/patch';
import { annotator } from '../errors';
import type { BoundSchema, SchemaProvider } from '../schema-provider';
import { configChanges, configOf, pendingChanges } from './config-changes';

const targetsOf = (patch: YangPatch): string[] => patch['ietf-yang-patch:yang-patch'].edit.map(({ target }) => target);

/** A target and those above it. A slash in a key is percent-encoded. */
const lineageOf = (target: string): string[] =>
  target.split('/').map((_, index, steps) => steps.slice(0, index + 1).join('/'));

/** Throws if a target of our patch is at, above or below one of theirs. */
function refuseOverlap(running: Cursor, ours: YangPatch, theirs: readonly string[]): void {
  const [written, passed] = [new Set(theirs), new Set(theirs.flatMap(lineageOf))];
  const contested = targetsOf(ours).find(
    (target) => passed.has(target) || lineageOf(target).some((above) => written.has(above)),
  );
  if (contested === undefined) return;
  throw new YangError({
    code: 'candidate-conflict',
    tag: 'operation-failed',
    ...faultAt(parseResourcePath(running.shape, contested, true)),
    message: 'Somebody else has changed this in running since the candidate was first edited.',
    hint: 'Discard the changes, and make them again.',
  });
}

/** Applies the `when` statements to the writes from `start` on, as an edit must in any datastore (RFC 7950 8.3.1, 8.3.2). */
function applyConditions(copy: Datastore, start: number): void {
  const [faults, found] = [new Diagnostics(copy.limits), new Diagnostics({ ...copy.limits, errors: Infinity })];
  const recheck = new Recheck(copy.tree, found, start);
  recheck.dropUnconditioned();
  recheck.written();
  for (const fault of found.all) if (fault.code === 'when') faults.add(fault);
  faults.throwIfAny(annotator(copy, 'set'));
}

/** Bindings act on the device, so they run when the candidate is committed, and not when it is edited. */
function withoutBindings(provider: SchemaProvider): SchemaProvider {
  return {
    changes: provider.changes,
    resolve: (features): BoundSchema => Object.create(provider.resolve(features), { hasBindings: { value: false } }),
  };
}

/**
 * The candidate configuration of RFC 6241 8.3. Until it is edited, it is running itself. Its first edit makes a copy of
 * running, and all edits stay pending there, so its journal tells what a commit has to change. Its owner must let one
 * call end before the next.
 */
export class Candidate {
  private copy: Datastore | undefined = undefined;
  /** The state of running that was copied. */
  private origin: { readonly tree: object; readonly epoch: number } | undefined = undefined;

  /** @param open Makes an empty datastore. */
  constructor(private readonly open: (provider: SchemaProvider) => Datastore) {}

  /** Its data, unless that is the data of running. */
  get root(): Cursor | undefined {
    return this.copy?.root;
  }

  /** Makes a change whole or not at all. Types and conditions are checked, and the other constraints wait (RFC 7950 8.3.3). */
  async edit(running: Datastore, change: (root: Cursor) => unknown, isTestOnly: boolean): Promise<void> {
    const copy = this.copy ?? this.copyOf(running);
    await copy.transactions.take(undefined, async (transaction) => {
      const start = copy.tree.journal.length;
      Object.assign(transaction, { start, defers: true });
      try {
        await copy.transactions.call(transaction, () => change(copy.root));
        applyConditions(copy, start);
        if (isTestOnly) copy.rewind(start);
      } catch (error) {
        copy.rewind(start);
        throw error;
      } finally {
        copy.replay.log.length = 0;
      }
    });
    this.copy = targetsOf(pendingChanges(copy)).length > 0 ? copy : undefined;
  }

  /**
   * Makes its changes in running, inside a transaction there. What others have changed in running meanwhile stays, and
   * if they changed the same node, it throws.
   */
  applyTo(running: Cursor): void {
    const { copy } = this;
    if (!copy) return;
    const { datastore } = running;
    const patch = pendingChanges(copy);
    const isAsCopied = this.origin?.tree === datastore.tree && this.origin.epoch === datastore.tree.epoch;
    const theirs = isAsCopied ? [] : targetsOf(configChanges(copy, copy.committed.copyRoot(), datastore.tree.root));
    refuseOverlap(running, patch, theirs);
    applyPatch(running, patch, '', {}, 'diff');
    if (theirs.length === 0) return;
    // Our changes may also remove theirs by choosing another case, or by making a condition false.
    datastore.checkDeferred(0);
    refuseOverlap(running, pendingChanges(datastore), theirs);
  }

  /** Gives running its very configuration, whatever others have changed there. */
  replace(running: Cursor): void {
    const { copy } = this;
    if (copy) applyPatch(running, configChanges(copy, running.datastore.tree.root, copy.tree.root), '', {}, 'diff');
  }

  discard(): void {
    this.copy = undefined;
  }

  private copyOf(running: Datastore): Datastore {
    const copy = this.open(withoutBindings(running.provider));
    for (const feature of running.features) copy.features.add(feature);
    copy.followSchema();
    copy.tree.plant(configOf(running.committed.copyRoot()));
    this.origin = { tree: running.tree, epoch: running.tree.epoch };
    return copy;
  }
}
