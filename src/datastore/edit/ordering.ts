import { oneOf } from '../../base/options';
import { quote } from '../../base/wording';
import { PLACES, type Where } from '../../codec/patch/patch';
import { readKey } from '../../path/keys';
import { joinKeys, keyInStep } from '../../path/short-form';
import { mustNotRepeat } from '../../tree/edit/builder';
import type { Editor } from '../../tree/edit/editor';
import type { Branch } from '../../tree/storage/branch';
import { placeOf } from '../../tree/storage/values';
import type { Value } from '../../types/codec';
import { Cursor } from '../cursor';
import { entryByJoinedKey } from '../read/locate';

/** A place in a list or leaf-list that is `ordered-by user` (RFC 7950 7.7.9, 7.8.6). */
export interface Place {
  /** `last` if omitted. */
  readonly where?: Where | undefined;
  /** For `before` and `after`: the other entry or its key, or the other value. */
  readonly point?: unknown;
}

interface Gap {
  readonly after: boolean;
  /** An entry or a value. Without it, the gap is at one end. */
  readonly point: Value | undefined;
}

function pointIn(list: Cursor, given: unknown): Value | undefined {
  if (given instanceof Cursor) return given.parent === list ? (given.stored as Value) : undefined;
  const text = list.isList && Array.isArray(given) ? joinKeys(given.map(String)) : [given].flat().join();
  if (list.isList) return entryByJoinedKey(list, keyInStep(text))?.storedBranch;
  const values = list.storedValues ?? [];
  return values[placeOf(values, readKey(list.shape, text))];
}

function gapAt(list: Cursor, editor: Editor, place: Place): Gap | undefined {
  const where = oneOf('where', place.where, PLACES);
  const site = { branch: list.owner?.anchor ?? list.anchor, shape: list.parent && list.shape };
  if (!list.shape.node?.orderedByUser || list.role !== 'node') {
    const message = 'Only a list or leaf-list that is "ordered-by user" has places to choose from.';
    editor.diagnostics.add({ ...site, code: 'not-user-ordered', tag: 'unknown-attribute', message });
    return undefined;
  }
  if (where === 'first' || where === 'last') return { after: where === 'last', point: undefined };
  const point = place.point === undefined || place.point === null ? undefined : pointIn(list, place.point);
  if (point !== undefined) return { after: where === 'after', point };
  const message = `There is no entry ${quote((place.point as Partial<Cursor> | undefined)?.identifier ?? place.point)} to go ${where}.`;
  editor.diagnostics.add({ ...site, code: 'no-such-point', tag: 'bad-attribute', appTag: 'missing-instance', message });
  return undefined;
}

/** Moves values that stand side by side, in a leaf-list without repeats. */
function moveValues(list: Cursor, editor: Editor, moving: readonly Value[], { after, point }: Gap): void {
  const values = list.storedValues ?? [];
  const from = placeOf(values, moving[0]!);
  const gap = point === undefined ? (after ? values.length : 0) : placeOf(values, point) + Number(after);
  if (gap >= from && gap <= from + moving.length) return;
  const holder = list.openHolder(editor);
  editor.tree.splice(holder, list.shape, from, moving.length, []);
  editor.tree.splice(holder, list.shape, gap > from ? gap - moving.length : gap, 0, moving);
}

/** Moves entries or values, which keep their order among themselves, into a gap. */
function moveInto(list: Cursor, editor: Editor, moving: readonly Value[], { after, point }: Gap): void {
  if (moving.length === 0 || moving.includes(point as Value)) return;
  if (list.isList) {
    const inTurn = after === (point !== undefined) ? moving.toReversed() : moving;
    for (const entry of inTurn) editor.tree.move(entry as Branch, after, point as Branch | undefined);
    return;
  }
  if (mustNotRepeat(list.shape)) {
    moveValues(list, editor, moving, { after, point });
    return;
  }
  const others = (list.storedValues ?? []).filter((value) => !moving.includes(value));
  const index = point === undefined ? (after ? others.length : 0) : others.indexOf(point) + Number(after);
  editor.putValues(list.openHolder(editor), list.shape, [...others.slice(0, index), ...moving, ...others.slice(index)]);
}

export function insertAt(list: Cursor, editor: Editor, input: unknown, place: Place): void {
  const gap = gapAt(list, editor, place);
  if (!gap) return;
  const { journal } = editor.tree;
  const [start, count] = [journal.length, list.isList ? 0 : (list.storedValues?.length ?? 0)];
  editor.create(list.openHolder(editor), list.shape, input);
  if (editor.diagnostics.count > 0) return;
  const added = list.isList
    ? journal
        .slice(start)
        .flatMap((write) => (write.kind === 'add' && write.entries === list.stored ? [write.entry] : []))
    : (list.storedValues ?? []).slice(count);
  moveInto(list, editor, added, gap);
}

export function moveAt(cursor: Cursor, editor: Editor, place: Place): void {
  const list = cursor.role === 'node' ? cursor : cursor.parent!;
  const gap = gapAt(list, editor, place);
  if (!gap || !editor.builder.mayWrite(list.owner!.anchor, list.shape)) return;
  if (cursor !== list && cursor.stored !== undefined) moveInto(list, editor, [cursor.stored as Value], gap);
  else {
    const message = 'Only an entry or a value that exists can be moved.';
    editor.diagnostics.add({
      branch: list.owner!.anchor,
      shape: list.shape,
      code: 'not-stored',
      tag: 'data-missing',
      message,
    });
  }
}
