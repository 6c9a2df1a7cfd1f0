// Each value that leaves a leaf-list shifts those after it, so a long run of removals is made in one pass.

import { areSameKeys, type DataPath } from '../../path/data-path';
import { mustNotRepeat } from '../../tree/edit/builder';
import type { Editor } from '../../tree/edit/editor';
import type { Shape } from '../../tree/shape/shape';
import { nameOf, placeOf } from '../../tree/storage/values';
import type { Cursor } from '../cursor';
import type { WriteOptions } from '../options';
import { childAt, storedAt } from '../read/resource';

type Path = DataPath<Shape>;

/** For fewer removals than this, the shifting costs less than a pass over the values. */
const SHORTEST_RUN = 256;
/** A run is looked for only once in this many edits, so that other edits do not pay for it. */
const STRIDE = 32;

function isSibling(one: Path, other: Path | undefined): other is Path {
  if (other?.length !== one.length || other.at(-1)!.values.length !== 1) return false;
  return one.every(
    ({ shape, values }, index) =>
      shape === other[index]!.shape && (index === one.length - 1 || areSameKeys(values, other[index]!.values)),
  );
}

/**
 * Makes each of some edits in turn, but for long runs that remove values which one leaf-list has.
 * @param removedBy The path that an edit deletes or removes, if it is such an edit.
 */
export function withRemovalsJoined<Item>(
  root: Cursor,
  options: WriteOptions,
  edits: readonly Item[],
  removedBy: (edit: Item) => Path | undefined,
  apply: (edit: Item) => void,
): void {
  for (let start = 0; start < edits.length; ) {
    const first = edits.length - start > SHORTEST_RUN ? removedBy(edits[start]!) : undefined;
    const run: Path[] = [];
    for (let path = first; first?.at(-1)?.shape.kind === 'leaf-list' && isSibling(first, path); ) {
      const next = edits[start + run.push(path)];
      path = next === undefined ? undefined : removedBy(next);
    }
    // The last one is made as usual, since it may delete the leaf-list itself.
    const joined = run.length > SHORTEST_RUN && removeAll(root, run.slice(0, -1), options) ? run.length - 1 : 0;
    const end = start + Math.max(run.length, STRIDE);
    for (const edit of edits.slice(start + joined, end)) apply(edit);
    start = end;
  }
}

/** It does nothing, and answers false, where one of the removals could fail or a setter must see each. */
function removeAll(root: Cursor, paths: readonly Path[], options: WriteOptions): boolean {
  const parent = storedAt(root, paths[0]!.slice(0, -1));
  const list = parent && childAt(parent, paths[0]!.at(-1)!);
  const held = list?.storedValues;
  const values = paths.map((path) => path.at(-1)!.values[0]!);
  const gone = new Set(values.map(nameOf));
  if (!list || !held || list.shape.state || !mustNotRepeat(list.shape) || gone.size < values.length) return false;
  if (values.some((value) => placeOf(held, value) < 0)) return false;
  let isDone = false;
  const remove = (editor: Editor): void => {
    const holder = list.openHolder(editor);
    isDone = !editor.mayBeRepeated && editor.maySplice(holder, list.shape, gone.size);
    if (isDone) editor.dropValues(holder, list.shape, (value) => gone.has(nameOf(value)));
  };
  // The end of the transaction checks the constraints.
  root.datastore.write(root, options, remove, { check: () => {} });
  return isDone;
}
