import type { Editor } from '../../tree/edit/editor';
import type { Pair } from '../../tree/storage/before';
import type { Branch } from '../../tree/storage/branch';
import type { Cursor } from '../cursor';
import type { WriteOptions } from '../options';

function putBack(cursor: Cursor, editor: Editor): void {
  const { datastore, shape, role, parent } = cursor;
  const { committed, tree } = datastore;
  const pair = cursor.pair(committed);
  if (!committed.differs(pair)) return;
  if (!parent) {
    for (const child of [...committed.changes(pair), committed.child(pair, shape.layout.extras)]) {
      tree.set(tree.root, child.shape, committed.copy(child, tree.root));
    }
  } else if (role === 'value') putBack(parent, editor);
  else {
    const predecessor =
      role === 'entry' ? committed.predecessor(parent.pair(committed), pair as Pair<Branch>) : undefined;
    const holder = cursor.openHolder(editor);
    const old = committed.copy(pair, holder);
    if (role === 'node') editor.put(holder, shape, old);
    else editor.restoreEntry(holder, shape, pair.after as Branch | undefined, old as Branch | undefined, predecessor);
  }
}

/**
 * Gives one node what it held at the last commit, and leaves the other pending writes.
 * @param undoable Whether the journal must only grow, because a transaction around this may yet fail.
 */
export function restore(cursor: Cursor, undoable: boolean, options: WriteOptions): void {
  const { datastore } = cursor;
  const undo = (): void => {
    datastore.observer.dropUnfinished();
    if (cursor.parent || undoable) {
      const edit = (editor: Editor): void => putBack(cursor, editor);
      datastore.write(cursor, { suppress: true, force: true }, edit, { check: () => {}, done: passingOn(cursor) });
      if (undoable || datastore.committed.differs(datastore.committed.root)) return;
    }
    datastore.rewind(0);
  };
  datastore.undoing(0, undo, options, cursor);
}

/** Gives the function that hands the data objects at and below a cursor over to the copies that a revert puts there. */
function passingOn(cursor: Cursor): () => void {
  const { observer } = cursor.datastore;
  const cursors = cursor.parent ? [cursor.role === 'value' ? cursor.parent : cursor] : cursor.knownChildren();
  const olds = cursors.map(({ stored }) => stored);
  return () => {
    for (const [index, each] of cursors.entries()) observer.restored(each, olds[index]);
  };
}
