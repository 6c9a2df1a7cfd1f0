import { mustNotRepeat } from '../../tree/edit/builder';
import type { Editor } from '../../tree/edit/editor';
import { hasMembers } from '../../tree/input';
import { placeOf } from '../../tree/storage/values';
import type { Value } from '../../types/codec';
import type { Cursor } from '../cursor';
import { lenientSelect } from '../read/nodes';

// What each way of writing means at each kind of cursor.

function isWhole({ parent, role }: Cursor): boolean {
  return parent === undefined || role === 'entry';
}

/** Gives a leaf-list `replacement` in the place of the value at `cursor`. */
function spliceValue(cursor: Cursor, editor: Editor, replacement: unknown[]): void {
  const { shape } = cursor;
  const values = (cursor.parent!.stored ?? shape.defaultValue ?? []) as Value[];
  const holder = mustNotRepeat(shape) && cursor.stored !== undefined ? cursor.openHolder(editor) : undefined;
  if (holder && editor.maySplice(holder, shape, 1)) {
    editor.spliceValues(holder, shape, placeOf(values, cursor.pinned as Value), 1, replacement);
    return;
  }
  const items = values.flatMap((value) => (value === cursor.pinned ? replacement : [shape.codec.present(value)]));
  if (items.length > 0) editor.editValues(cursor.openHolder(editor), shape, items);
  else editor.removeValues(cursor.openHolder(editor), shape);
}

export function deleteAt(cursor: Cursor, editor: Editor): void {
  if (cursor.parent === undefined) editor.refill(cursor.open(editor), {});
  else if (cursor.role === 'value') spliceValue(cursor, editor, []);
  else if (cursor.role === 'entry') {
    if (cursor.stored !== undefined) editor.deleteEntry(cursor.open(editor));
  } else if (cursor.owner!.stored !== undefined) editor.delete(cursor.openHolder(editor), cursor.shape);
}

export function setAt(cursor: Cursor, editor: Editor, value: unknown): void {
  if (value === undefined || (value === null && !editor.builder.nullIsValue(cursor.shape))) deleteAt(cursor, editor);
  else if (cursor.role === 'value') spliceValue(cursor, editor, [value]);
  else if (isWhole(cursor)) editor.refill(cursor.open(editor), value);
  else editor.replace(cursor.openHolder(editor), cursor.shape, value);
}

/** As in yang-js, a member of what is merged may be named by a path to one node. It gives the other members. */
function mergePaths(cursor: Cursor, editor: Editor, value: unknown): unknown {
  const { shape } = cursor;
  if (shape.shapes.schema.strict || shape.isTerminal || cursor.isList || !hasMembers(value)) return value;
  if (!Object.keys(value).some((name) => name.includes('/'))) return value;
  const others: [string, unknown][] = [];
  for (const [name, member] of Object.entries(value)) {
    const selected = name.includes('/') ? lenientSelect(cursor, name) : undefined;
    if (typeof selected === 'object' && selected.cursors.length === 1) mergeAt(selected.cursors[0]!, editor, member);
    else others.push([name, member]);
  }
  return Object.fromEntries(others);
}

export function mergeAt(cursor: Cursor, editor: Editor, given: unknown): void {
  if (given === undefined) return;
  const value = mergePaths(cursor, editor, given);
  if (value === null) deleteAt(cursor, editor);
  else if (cursor.role === 'value') spliceValue(cursor, editor, [value]);
  else if (isWhole(cursor)) editor.mergeInto(cursor.open(editor), value);
  else editor.merge(cursor.openHolder(editor), cursor.shape, value);
}

/** At a node that exists and has children, it creates the children that `value` names. */
export function createAt(cursor: Cursor, editor: Editor, value: unknown): void {
  const inside = isWhole(cursor) || (cursor.shape.kind === 'container' && cursor.stored !== undefined);
  if (inside) editor.createIn(cursor.open(editor), value);
  else editor.create(cursor.openHolder(editor), cursor.shape, value);
}
