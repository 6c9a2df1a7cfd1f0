import type { PatchEdit } from '../../codec/patch/patch';
import { parseResourcePath } from '../../codec/patch/targets';
import type { DataPath } from '../../path/data-path';
import { printResourcePath } from '../../path/resource-path';
import type { Shape } from '../../tree/shape/shape';
import { placeOf } from '../../tree/storage/values';
import type { Cursor } from '../cursor';
import type { Readable } from '../read/query';
import { storedAt } from '../read/resource';
import { stepToInstance } from './readable';

/** The instances before one in its list or leaf-list, the nearest first. */
function* predecessorsOf(root: Cursor, path: DataPath<Shape>): Iterable<unknown> {
  const cursor = storedAt(root, path);
  const [entries, values] = [cursor?.parent?.storedEntries, cursor?.parent?.storedValues];
  if (cursor?.role === 'entry' && entries) {
    for (let entry = entries.before(cursor.anchor); entry; entry = entries.before(entry)) yield entry;
  } else if (values) {
    for (let place = placeOf(values, path.at(-1)!.values[0]!) - 1; place >= 0; place--) yield values[place];
  }
}

/**
 * Those edits of a commit whose targets may be read, placed only beside instances that may be read. Their values may
 * still hold hidden nodes, so the caller must read those anew.
 * @param root It must show the data as that commit left it.
 */
export function readableEdits(root: Cursor, edits: readonly PatchEdit[], readable: Readable): PatchEdit[] {
  return edits.flatMap((edit) => {
    const path = parseResourcePath(root.shape, edit.target);
    if (!readable.has(path)) return [];
    if (edit.point === undefined) return edit;
    for (const instance of predecessorsOf(root, path)) {
      const point = path.with(-1, stepToInstance(path.at(-1)!.shape, instance));
      if (readable.has(point)) return { ...edit, point: printResourcePath(point) };
    }
    const { point: _, ...unplaced } = edit;
    return { ...unplaced, where: 'first' as const };
  });
}
