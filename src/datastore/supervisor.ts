import type { PatchEdit } from '../codec/patch/patch';
import type { DataPath } from '../path/data-path';
import type { Editor } from '../tree/edit/editor';
import type { Shape } from '../tree/shape/shape';
import type { Cursor } from './cursor';
import type { WriteHooks } from './datastore';
import type { WriteOptions } from './options';

/** What an edit does at a path. With `none` it only passes through, and `point` places another instance beside it. */
export type EditVerb = PatchEdit['operation'] | 'none' | 'point';

/** What access control needs to see of the writes of a transaction. Each method throws to refuse. */
export interface Supervisor {
  /** Takes the place of `Datastore.write`. */
  write(cursor: Cursor, options: WriteOptions, edit: (editor: Editor) => void, hooks: WriteHooks): void;
  /** An edit is about to look at what is at a path. */
  aim(path: DataPath<Shape>, verb: EditVerb): void;
  /** All the edits have been made, and the data still shows them. */
  finish(): void;
}
