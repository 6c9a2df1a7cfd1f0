import type { BuildOptions } from '../tree/edit/builder';
import type { Slot } from '../tree/storage/branch';
import type { Write } from '../tree/storage/journal';
import type { TreeObserver } from '../tree/storage/stored-tree';
import type { Diagnostics } from '../tree/validate/diagnostics';
import type { Value } from '../types/codec';
import type { Bindings } from './bindings';
import type { Cursor } from './cursor';
import type { WriteOptions } from './options';
import type { BoundSchema } from './schema-provider';

/** Calls the listeners of a change. It is worked out while the journal still shows that change, and called later. */
export type Announcement = () => void;

/** What a datastore needs from the live model above it, which has the data objects, the listeners and the bindings. */
export interface Observer extends TreeObserver {
  /** The schema is new, or what is bound to it has changed. It gives the bindings, if there are any. */
  rebind(schema: BoundSchema): Bindings | undefined;
  /** How the input of a write is to be read. */
  inputOptions(options: WriteOptions): Pick<BuildOptions, 'unwrap' | 'admit'>;
  /** The public object of a node, which errors name as their `src`. */
  handleOf(cursor: Cursor): { readonly uri: string };

  /** Writes what users have done to their objects unseen. Without `all`, only where that is cheap to find. */
  collectEdits(all: boolean): void;
  /** Gives the items of an array that is halfway through an edit, while there are such arrays. */
  readonly unfinishedItems: ((held: Slot) => unknown[] | undefined) | undefined;
  /** Reports the arrays that are halfway through an edit: all, or those that the journal touches from `start` on. */
  refuseUnfinished(diagnostics: Diagnostics, journal?: readonly Write[], start?: number): void;
  /** The journal was undone, so no unfinished edit can be finished. */
  dropUnfinished(): void;

  /** The values of a leaf-list were edited, as opposed to replaced. */
  readonly valuesEdited: (old: Slot, next: readonly Value[]) => void;
  /** A revert has put a copy of the committed data in the place of `old`. */
  restored(cursor: Cursor, old: Slot): void;
  /** A write was refused, and has been undone. */
  refused(): void;
  /** The data is in a state that readers may see, and may have changed. */
  settled(isOnlyRevalued?: boolean): void;

  /** False promises that `written` has nobody to tell. */
  readonly hasListeners: boolean;
  /** The write at `cursor` begins at `start` in the journal. */
  written(cursor: Cursor, start: number): Announcement;
  committing(origin: Cursor, options: WriteOptions): Announcement;
  /** The writes at and below `origin` are about to be undone, from `start` in the journal on. */
  reverting(origin: Cursor, start: number, options: WriteOptions): Announcement;
  /** Takes a failure that has no caller to go to. */
  report(error: unknown): void;
}
