import { notesOf, openNotes } from '../../datastore/branch-notes';
import type { Cursor } from '../../datastore/cursor';
import type { Datastore } from '../../datastore/datastore';
import { isFree, type Members } from '../../tree/input';
import type { Shape } from '../../tree/shape/shape';
import { SHAPE } from '../../tree/shape/slots';
import {
  type Branch,
  branchesIn,
  holdsBranch,
  holdsEntries,
  isBranch,
  type Slot,
  slotOf,
} from '../../tree/storage/branch';
import type { Extras } from '../../tree/storage/extras';
import { Drafts } from './draft';
import { FreeView } from './free-view';
import { lastViewAt } from './host';
import { type Identity, identityOf, restore, slotFor } from './identity';
import { ListView } from './list-view';
import { Lull } from './lull';
import { ObjectView } from './object-view';
import { ValuesView } from './values-view';
import type { View } from './view';

/** The views of all content but branches, which have notes for theirs. */
const byContent = new WeakMap<Identity, View>();

const undone = new WeakSet<Identity>();

function registeredFor(content: Identity): View | undefined {
  return isBranch(content) ? (notesOf(content).view as View | undefined) : byContent.get(content);
}

function makeView(cursor: Cursor, held: Slot): View {
  const { kind } = cursor.shape;
  if (cursor.isList) return new ListView(cursor);
  if (kind === 'any') return new FreeView(cursor, held as object);
  return kind === 'leaf-list' || kind === 'leaf' ? new ValuesView(cursor) : new ObjectView(cursor);
}

/** Gives out the data objects of one datastore, so that the same content is always the same object. */
export class Views {
  readonly drafts = new Drafts();
  private current: Lull | undefined = undefined;

  constructor(private readonly datastore: Datastore) {}

  get lull(): Lull {
    this.current ??= new Lull(this.datastore);
    return this.current;
  }

  /** Makes each view look for its content again. */
  endLull(): void {
    if (this.current) this.current.isOver = true;
    this.current = undefined;
  }

  /** The view of what is at a cursor now. */
  at(cursor: Cursor): View {
    const last = lastViewAt(cursor);
    if (last?.isInPlace || last?.hasContent(last.look())) return last;
    const view = this.of(cursor, cursor.stored);
    cursor.view = view;
    return view;
  }

  /** The view of `held`, which is at a cursor, or was there in `formerHolder`. */
  of(cursor: Cursor, held: Slot, formerHolder?: Branch): View {
    return this.known(cursor, held) ?? makeView(cursor, held).tie(held, formerHolder);
  }

  /** The data object of a member that the schema does not have, or its value if that is no plain object or array. */
  unknown(cursor: Cursor, member: string, value: unknown, holder: Branch): unknown {
    if (!isFree(value) || !cursor.isLive) return value;
    const { extras } = holder[SHAPE].layout;
    const view = this.known(cursor, value, extras) ?? new FreeView(cursor, value, member).tie(value, holder);
    return view.proxy;
  }

  register(content: Identity, view: View): void {
    if (!view.cursor.isLive || registeredFor(content)?.hasContent(slotFor(content))) return;
    if (isBranch(content)) openNotes(content).view = view;
    else byContent.set(content, view);
  }

  /** Hands the data objects of `old`, and of all below it, over to what is now at the cursor. */
  passOn(cursor: Cursor, old: Slot, shape = cursor.shape): void {
    const { stored } = cursor;
    if (old === undefined || old === stored || stored === undefined || shape !== cursor.shape) return;
    if (shape.kind === 'any') this.passOnFree(cursor, shape, old, stored);
    else this.known(cursor, old)?.tie(stored);
    if (cursor.isList) this.passOnEntries(cursor, branchesIn(shape, old), branchesIn(shape, stored));
    else if (holdsBranch(shape, old))
      for (const child of shape.layout.stored) this.passOnKnown(cursor.knownChild(child), slotOf(old, child));
  }

  /** As `passOn`, for data that no schema describes. */
  passOnFree(cursor: Cursor, shape: Shape, old: unknown, next: unknown): void {
    if (!isFree(old) || !isFree(next) || Array.isArray(old) !== Array.isArray(next)) return;
    const view = this.known(cursor, old, shape)?.tie(next);
    for (const [name, member] of view ? Object.entries(old) : [])
      if (Object.hasOwn(next, name)) this.passOnFree(cursor, shape, member, (next as Members)[name]);
  }

  /** Notes that an undo took `gone` out of the data, and put `back` in its place. */
  undo(shape: Shape, gone: Slot, back: Slot): void {
    if (shape.kind === 'leaf' || shape.kind === 'operation') return;
    if (shape.kind === 'extras')
      for (const value of (back as Extras | undefined)?.unknown.values() ?? []) restore(value);
    else if (shape.isTerminal) restore(back);
    const identity = identityOf(shape, gone);
    if (identity && identity !== identityOf(shape, back)) undone.add(identity);
    if (holdsEntries(shape, gone)) for (const entry of gone.all()) undone.add(entry);
  }

  wasUndone(content: Identity): boolean {
    return undone.has(content);
  }

  private passOnEntries(list: Cursor, olds: readonly Branch[], news: readonly Branch[]): void {
    // Without keys, only its position tells which entry is which.
    const byPosition = list.shape.layout.keys.length === 0 && olds.length === news.length;
    for (const [index, old] of olds.entries()) {
      const cursor = list.knownEntry(old);
      if (byPosition) cursor?.moveTo(news[index]!);
      this.passOnKnown(cursor, old);
    }
  }

  private passOnKnown(cursor: Cursor | undefined, old: Slot): void {
    if (cursor) this.passOn(cursor, old);
  }

  /** The view that was given out for `held` at a cursor, if there is one. */
  known(cursor: Cursor, held: Slot, shape = cursor.shape): View | undefined {
    const identity = identityOf(shape, held);
    const view = identity && registeredFor(identity);
    return view?.cursor.isAt(cursor) && view.hasContent(held) ? view : undefined;
  }
}
