import type { Data, PatchEdit, Store } from 'yang-ts';
import { RULES } from '../setup/options';

/** What a push does to the configuration. */
export interface Difference {
  readonly before: Store;
  readonly after: Store;
  /** The edits of a YANG Patch that make it. */
  readonly changes: readonly PatchEdit[];
}

export interface PushResult extends Difference {
  /** It is false if there was nothing to change, in a dry run, and if `approve` declined. */
  readonly sent: boolean;
  /** What to give as `base` when the same data is pushed again, after further changes. */
  readonly base: Store;
}

export interface PushOptions {
  /** Also deletes what the data lacks. */
  readonly replace?: boolean | undefined;
  /** The configuration as it was when the data was made from it. What `read` gives knows that by itself. */
  readonly base?: Store | Data | undefined;
  /** Works out and checks the changes, and neither locks nor sends anything. */
  readonly dryRun?: boolean | undefined;
  /** Is asked before anything is locked or sent, unless there is nothing to change. */
  readonly approve?: ((difference: Difference) => boolean | Promise<boolean>) | undefined;
  /** Makes a confirmed commit, which the device undoes unless it is confirmed within these seconds. */
  readonly confirmWithin?: number | undefined;
  /** Says whether to confirm. By default the commit is confirmed if the device still takes a new login. */
  readonly confirm?: ((signal: AbortSignal) => boolean | Promise<boolean>) | undefined;
  /** With `false`, constraints such as `must` are left to the device. */
  readonly check?: boolean | undefined;
  /** Allows deleting nodes that hold data which could not be read. */
  readonly deleteUnread?: boolean | undefined;
  /** Discards what others have left uncommitted in the candidate, in place of refusing. */
  readonly discardCandidate?: boolean | undefined;
  /** Copies the result to the startup configuration, if the device has one. */
  readonly save?: boolean | undefined;
  /** Stops the push before its next step, and undoes it if it is not final yet. */
  readonly signal?: AbortSignal | undefined;
}

export const PUSH_RULES = {
  replace: RULES.switch,
  base: RULES.object,
  dryRun: RULES.switch,
  approve: RULES.function,
  confirmWithin: RULES.wholeSeconds,
  confirm: RULES.function,
  check: RULES.switch,
  deleteUnread: RULES.switch,
  discardCandidate: RULES.switch,
  save: RULES.switch,
  signal: RULES.signal,
};
