import { type PatchEdit, type Registry, Store, YangError } from 'yang-ts';
import { combine, dataPathOfError, listNames, printResourcePath, theOption } from '#engine';
import {
  changesBetween,
  decodePartial,
  encode,
  pathsUpFrom,
  plainDataOf,
  type Reading,
  rebase,
  refuseOverlap,
} from './changes';
import type { Difference, PushOptions } from './options';

/** A store lists this many warnings of one kind, and only counts the rest. */
const MOST_ALIKE = 10;

const withoutKeys = (path: string): string => path.replace(/=[^/]*/g, '');

/** The targets of the deletions that may take data with them which could not be read. */
function blindDeletions(changes: readonly PatchEdit[], unread: readonly YangError[]): string[] {
  const paths = unread.map((warning) => printResourcePath(dataPathOfError(warning) ?? []));
  const counts = new Map<string, number>();
  for (const kind of paths.map(withoutKeys)) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  const holders = new Set(paths.flatMap(pathsUpFrom));
  // Where the warnings were cut short, any entry of the list may be meant.
  const kinds = new Set([...counts].flatMap(([kind, count]) => (count >= MOST_ALIKE ? pathsUpFrom(kind) : [])));
  const isAnywhere = unread.some(({ code }) => code === 'too-many-errors');
  return changes
    .filter(({ operation }) => operation === 'delete')
    .map(({ target }) => target)
    .filter((target) => isAnywhere || holders.has(target) || kinds.has(withoutKeys(target)));
}

/** What the user has asked for. */
export interface Intent {
  readonly data: Store;
  /** The configuration that the data was made from, if that is known. */
  readonly base: Store | undefined;
  /** Whether the data is the base with the user's edits, so that what it lacks was deleted. */
  readonly isEdited: boolean;
  /** Whether only a part of the configuration is read, against which no constraint can be judged. */
  readonly isFiltered: boolean;
}

/** Works out what to send, from what the device has at the moment. */
export class Plan {
  /** The user's data as a whole configuration, without what others have changed since it was read. */
  wanted: Store;
  private last: Difference | undefined;

  constructor(
    private readonly registry: Registry,
    private readonly intent: Intent,
    private readonly options: PushOptions,
    private readonly warn: (warning: YangError) => void,
  ) {
    this.wanted = intent.data;
  }

  /** The first call settles the changes. A later one carries them over to a newer reading, and never adds to them. */
  async against({ store: before, unread }: Reading): Promise<Difference> {
    const { last, registry } = this;
    const after = last ? await rebase(registry, last.before, last.after, before) : await this.settle(before);
    const changes = changesBetween(before, after);
    if (!last && changes.length > 0) this.check(before, after);
    const blind = blindDeletions(changes, unread);
    if (blind.length > 0) {
      const message = `Deleting ${listNames(blind, 5)} also deletes data that does not fit the modules, and could not be read.`;
      const hint = `To delete it all the same, add ${theOption('deleteUnread', true)}.`;
      if (!this.options.deleteUnread) throw new YangError({ code: 'unread-data', message, hint });
      if (!last) this.warn(new YangError({ code: 'unread-data', message }));
    }
    this.last = { before, after, changes };
    return this.last;
  }

  private async settle(current: Store): Promise<Store> {
    const { data, base = current, isEdited } = this.intent;
    if (this.options.replace) {
      refuseOverlap(changesBetween(current, data), changesBetween(base, current));
      return data;
    }
    if (!isEdited) {
      this.wanted = decodePartial(this.registry, encode(base));
      await Store.prototype.edit.call(this.wanted, plainDataOf(data));
    }
    return base === current ? this.wanted : rebase(this.registry, base, this.wanted, current);
  }

  /** Only new faults count, since a device may break its own constraints, or hide what would satisfy them. */
  private check(before: Store, after: Store): void {
    if (this.options.check === false || this.intent.isFiltered) return;
    const faultsIn = (store: Store): YangError[] =>
      this.registry.check(plainDataOf(store), { at: '/', limits: { errors: Infinity } });
    const keyOf = ({ code, path, reason }: YangError): string => JSON.stringify([code, path, reason]);
    const faults = faultsIn(after);
    const old = new Set(faults.length > 0 ? faultsIn(before).map(keyOf) : []);
    const added = faults.filter((fault) => !old.has(keyOf(fault))).slice(0, this.registry.limits.errors);
    const last = added.at(-1);
    if (!last) return;
    const hint = [last.hint, `To leave the verdict to the device, add ${theOption('check', false)}.`];
    Object.assign(last, { hint: hint.filter(Boolean).join(' ') });
    throw combine(added);
  }
}
