import type { WriteOptions } from '../../model/nodes/options';
import type { Editor } from '../../tree/edit/editor';
import type { Branch } from '../../tree/storage/branch';
import type { Cursor } from '../cursor';

function putBack(cursor: Cursor, editor: Editor): void {
  const { session, shape, role, parent } = cursor;
  const { committed, tree } = session;
  const pair = cursor.pair(committed);
  if (!committed.differs(pair)) return;
  if (!parent) {
    for (const child of [...committed.changes(pair), committed.child(pair, shape.layout.extras)]) {
      tree.set(tree.root, child.shape, committed.copy(child, tree.root));
    }
  } else if (role === 'value') putBack(parent, editor);
  else {
    const predecessor = role === 'entry' ? committed.predecessor(parent.pair(committed), pair) : undefined;
    const holder = cursor.openHolder(editor);
    const old = committed.copy(pair, holder);
    if (role === 'node') editor.put(holder, shape, old);
    else editor.restoreEntry(holder, shape, pair.after as Branch | undefined, old as Branch | undefined, predecessor);
  }
}

/**
 * Gives one node what it held at the last commit, and leaves the other pending writes.
 * @param undoable Whether the journal must only grow, because a turn around this may yet fail.
 */
export function restore(cursor: Cursor, undoable: boolean, options: WriteOptions): void {
  const { session } = cursor;
  const undo = (): void => {
    session.views.drafts.clear();
    if (cursor.parent || undoable) {
      const edit = (editor: Editor): void => putBack(cursor, editor);
      session.write(cursor, { suppress: true, force: true }, edit, { check: () => {}, done: passingOn(cursor) });
      if (undoable || session.committed.differs(session.committed.root)) return;
    }
    session.rewind(0);
  };
  session.undoing(0, undo, options, cursor);
}

/** Gives the function that hands the data objects at and below a cursor over to the copies that a revert puts there. */
function passingOn(cursor: Cursor): () => void {
  const { views } = cursor.session;
  const cursors = cursor.parent ? [cursor.role === 'value' ? cursor.parent : cursor] : cursor.knownChildren();
  const olds = cursors.map(({ stored }) => stored);
  return () => {
    for (const [index, each] of cursors.entries()) views.passOn(each, olds[index]);
  };
}
