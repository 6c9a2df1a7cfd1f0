import { YangError } from '../../base/error';
import { guardingStack } from '../../base/limits';
import type { Cursor } from '../../datastore/cursor';
import { faultAt } from '../../path/errors';
import type { Editor } from '../../tree/edit/editor';
import { admitFree, copyFree, FreeContent, isFree, type Members, putMember } from '../../tree/input';
import type { Shape } from '../../tree/shape/shape';
import { SHAPE } from '../../tree/shape/slots';
import { sameData } from '../../tree/storage/before';
import type { Branch, Slot } from '../../tree/storage/branch';
import { extrasOf } from '../../tree/storage/extras';
import { invalidValue } from '../../tree/validate/faults';
import { Refusal } from '../../types/codec';
import { applyMethod, indexIn, isLoop, MUTATORS, mutator, withItems, withRemoved } from './array-methods';
import { copyRepeats, editAt, type FreeEdit, type FreeStep, moveItem } from './free-edit';
import { handleOf, hostOf, viewsOf } from './host';
import { type Identity, identityOf, revise, slotFor } from './identity';
import { InputReader } from './input';
import { type Key, VIEW, View, viewBehind } from './view';

/**
 * The view of an object or an array that no schema describes: anydata, anyxml, or a member that the schema lacks.
 * An edit stores a copy of the objects on the way down to it, and so is undone like any other write.
 */
export class FreeView extends View {
  private missed: string | undefined = undefined;

  /** @param member For a member that the schema lacks, whose `cursor` is that of its parent. */
  constructor(
    cursor: Cursor,
    sample: object,
    private readonly member?: string,
  ) {
    super(cursor, Array.isArray(sample) ? [] : {});
  }

  get(target: object, key: Key, receiver: unknown): unknown {
    if (Array.isArray(target) && isLoop(key))
      return this.looping(key, () =>
        this.iterate(
          (held) => held as unknown[],
          (item, index) => this.show(item, `${index}`),
        ),
      );
    if (typeof key === 'symbol') return key === VIEW ? this : Reflect.get(target, key, receiver);
    const { shown } = this;
    this.missed = Object.hasOwn(shown, key) ? undefined : key;
    if (this.missed === undefined) return this.show(shown[key], key);
    if (Array.isArray(target) && MUTATORS.has(key)) return mutator(this.proxy, key, (args) => this.mutate(key, args));
    return Reflect.get(target, key, receiver);
  }

  override toJSON(): unknown {
    return copyFree(this.shown);
  }

  override toInput(): unknown {
    this.look();
    return copyFree(this.content);
  }

  override followInput(input: unknown): void {
    const stored = this.look();
    if (this.hasContent(stored) || !sameData(input, stored)) return;
    viewsOf(this.cursor).passOnFree(this.cursor, this.place[1], this.content, stored);
    this.tie(stored);
  }

  /** What it holds now, or held when it was removed. */
  get shown(): Members {
    return (this.look() ?? this.content) as Members;
  }

  /** The view at the top, and the steps from there down to this one. */
  get path(): [top: FreeView, ...steps: FreeStep[]] {
    return [this];
  }

  protected override get stored(): Slot {
    const [holder] = this.place;
    return holder && this.ifSameKind(this.slotIn(holder));
  }

  protected override get place(): [Branch | undefined, Shape] {
    if (this.member === undefined) return super.place;
    return [this.cursor.storedBranch, this.cursor.shape.layout.extras];
  }

  protected override slotIn(holder: Branch): Slot {
    if (this.member !== undefined) return extrasOf(holder).unknown.get(this.member) as Slot;
    const { name, module } = this.cursor.shape;
    return holder[holder[SHAPE].layout.within(holder).named(name, module)?.slot ?? -1] as Slot;
  }

  /** An object cannot stand for an array, or for a single value, that takes its place. */
  protected ifSameKind(value: unknown): Slot {
    return isFree(value) && Array.isArray(value) === Array.isArray(this.proxy) ? value : undefined;
  }

  protected owns(key: string): boolean {
    return Object.prototype.propertyIsEnumerable.call(this.shown, key);
  }

  protected memberNames(): string[] {
    return Object.keys(this.shown);
  }

  protected isDataName(key: string): boolean {
    return Object.hasOwn(this.shown, key);
  }

  protected assign(key: string, value: unknown): void {
    const { missed, shown } = this;
    if (Array.isArray(shown) && indexIn(key) === undefined && (key !== 'length' || indexIn(`${value}`) === undefined))
      throw this.refusal('An array can only be given items, or a length that is a whole number.');
    const reader = new InputReader(this.cursor.datastore);
    const item = this.admit(value, reader);
    if (item === undefined && !Array.isArray(shown)) this.remove(key);
    else this.edit((copy) => put(copy, key, item));
    reader.finish();
    this.missed = undefined;
    if (missed === key)
      hostOf(this.cursor).mirrors.connect(value, () => this.show(this.shown[key], key), !Array.isArray(shown));
  }

  protected remove(key: string): void {
    if (this.owns(key)) this.edit((copy) => (delete copy[key] && Array.isArray(copy) ? [] : {}));
  }

  private show(value: unknown, key: string): unknown {
    if (!isFree(value)) return value;
    const { cursor } = this;
    return (viewsOf(cursor).known(cursor, value, this.place[1]) ?? new NestedView(this, key, value).tie(value)).proxy;
  }

  /** A copy of what a user gave. An item of this very array is only being moved, so it stays the same object. */
  private admit(value: unknown, reader: InputReader): unknown {
    const view = viewBehind(value);
    if (view instanceof NestedView && Array.isArray(this.proxy) && view.wasReadFrom(this)) return view.ownContent;
    const { limits } = this.cursor.datastore;
    const copy = guardingStack(limits, () => admitFree(reader.read(value), limits));
    if (!(copy instanceof Refusal)) return copy;
    const fault = { ...invalidValue(value, copy), ...faultAt(this.cursor.path) };
    throw handleOf(this.cursor).error(new YangError(fault), 'set');
  }

  private mutate(method: string, given: unknown[]): unknown {
    const reader = new InputReader(this.cursor.datastore);
    const added: unknown[] = [];
    const args = withItems(method, given, (value) => added[added.push(this.admit(value, reader)) - 1]);
    const mayRepeat = method === 'fill' || method === 'copyWithin' || given.some((value) => viewBehind(value));
    const [compare] = args;
    if (method === 'sort' && typeof compare === 'function')
      args[0] = (a: unknown, b: unknown) => compare(this.show(a, ''), this.show(b, ''));
    let result: unknown;
    this.edit((copy) => {
      const outcome = applyMethod(copy as unknown as unknown[], method, args);
      if (mayRepeat) copyRepeats(copy as unknown as unknown[]);
      result ??= outcome === copy ? this.proxy : withRemoved(method, outcome, copyFree);
      return added;
    }, method === 'push');
    return result;
  }

  /** @param isAppend Whether it means the same on an array that has changed meanwhile, as nothing by index does. */
  private edit(change: FreeEdit, isAppend = false): void {
    const { cursor } = this;
    this.writing(() => {
      const { stored } = this;
      if (stored === undefined) throw this.removal();
      const [top, ...steps] = this.path;
      const changeSame: FreeEdit = (copy, old) => {
        if (isAppend || !Array.isArray(old) || sameData(old, stored)) return change(copy, old);
        throw this.refusal('The array was edited by index while it held the writes of a transaction that has failed.');
      };
      cursor.datastore.write(cursor, {}, (editor) => {
        const { copies, added } = editAt(top.stored, steps, changeSame) ?? {};
        if (!copies) throw this.removal();
        if (top.store(editor, copies[0]![1], added!)) for (const [old, next] of copies) revise(old, next);
      });
    });
  }

  /** Stores the top object's edited copy, and answers whether it was stored as it is. Only what changed is checked. */
  private store(editor: Editor, next: object, sample: object): boolean {
    const { cursor, member } = this;
    const { builder, diagnostics } = editor;
    if (member !== undefined) {
      const branch = cursor.open(editor);
      if (builder.unknownValue(branch, member, sample) !== undefined)
        editor.setUnknown(branch, member, new FreeContent(next));
      return diagnostics.count === 0;
    }
    const holder = cursor.openHolder(editor);
    const isTaken = !builder.isFiltered(cursor.shape) && sameData(builder.slot(holder, cursor.shape, sample), sample);
    if (isTaken) editor.put(holder, cursor.shape, next);
    else if (diagnostics.count === 0) editor.replace(holder, cursor.shape, copyFree(next));
    return isTaken;
  }
}

/** Sets a member, an item or a length, and gives what that added. */
function put(copy: Members, key: string, value: unknown): object {
  if (Array.isArray(copy) && key !== 'length') moveItem(copy, Number(key), value);
  else putMember(copy, key, value);
  return !Array.isArray(copy) ? { [key]: value } : key === 'length' ? [] : [value];
}

/** The view of an object or an array inside another. In an array it keeps to its item, wherever that moves. */
class NestedView extends FreeView {
  private readFrom: Identity | undefined = undefined;

  constructor(
    private readonly parent: FreeView,
    private key: string,
    sample: object,
  ) {
    super(parent.cursor, sample);
  }

  get ownContent(): Slot {
    this.look();
    return this.content;
  }

  wasReadFrom(view: FreeView): boolean {
    return this.readFrom === this.identityOf(view.shown);
  }

  /**
   * An item that went into a new array at its array's place, as by `filter`, is the first equal item without a view.
   */
  override followInput(input: unknown): void {
    const above = this.parent.look();
    if (Array.isArray(above) && !this.hasContent(this.stored)) {
      const views = viewsOf(this.cursor);
      const isFreeTwin = (item: Slot): boolean =>
        !views.known(this.cursor, item, this.place[1]) && sameData(item, input);
      this.key = `${above.findIndex(isFreeTwin)}`;
    }
    super.followInput(input);
  }

  override tie(held: Slot): this {
    this.readFrom = this.identityOf(this.parent.shown);
    return super.tie(held);
  }

  override get path(): [FreeView, ...FreeStep[]] {
    return [...this.parent.path, { value: this.stored, name: this.key }];
  }

  protected override get place(): [Branch | undefined, Shape] {
    return (this.parent as NestedView).place;
  }

  protected override get stored(): Slot {
    const above = this.parent.look() as Members | undefined;
    if (above === undefined) return undefined;
    const here = Object.hasOwn(above, this.key) ? above[this.key] : undefined;
    if (!Array.isArray(above)) return this.ifSameKind(here);
    // In another array, whatever has its index is another item.
    if (this.readFrom !== this.identityOf(above)) return sameData(here, this.content) ? (here as Slot) : undefined;
    const isOwn = (item: unknown): boolean => isFree(item) && this.hasContent(item);
    const index = isOwn(here) ? Number(this.key) : above.findIndex(isOwn);
    if (index >= 0) this.key = `${index}`;
    return above[index];
  }

  /** It goes with its parent, when that takes what is at its place, unless it had been replaced in that. */
  protected override followsPlace(): boolean {
    const above = this.parent.look();
    if (above === undefined || !this.parent.hasContent(above) || this.readFrom === this.identityOf(above)) return false;
    return Object.values(slotFor(this.readFrom) as object).includes(this.content);
  }

  private identityOf(value: Slot): Identity | undefined {
    return identityOf(this.place[1], value);
  }
}
