import { messageIn, shown } from '../../codec/output/output-rules';
import { chosenCase } from '../../compat/live/cases';
import type { Cursor } from '../../datastore/cursor';
import type { Datastore } from '../../datastore/datastore';
import type { Shape } from '../../tree/shape/shape';
import { SHAPE } from '../../tree/shape/slots';
import { type Branch, isPresent, type Slot, slotOf, valueIn } from '../../tree/storage/branch';
import { extrasOf } from '../../tree/storage/extras';
import { handleOf, hostOf, lastViewAt, viewsOf } from './host';
import { writeInput } from './input';
import { NodeView } from './node-view';
import type { Key, View } from './view';

export function isShown(cursor: Cursor, branch: Branch, shape: Shape): boolean {
  const { datastore } = cursor;
  if (shape.kind === 'operation' || shape.kind === 'message')
    return messageIn(datastore.tree, branch)?.[SHAPE].rank === shape.rank;
  return (
    datastore.bindings?.provides(shape) || shown(datastore.tree, branch, shape, datastore.outputRules()) !== undefined
  );
}

/** The primitive that a leaf shows, where no getter, condition or case has a say in that. */
function plainLeaf(datastore: Datastore, branch: Branch, shape: Shape): unknown {
  if (datastore.bindings?.provides(shape)) return undefined;
  let held = valueIn(branch, shape);
  if (held === undefined && shape.implied && !shape.state && !shape.inCase && shape.whens.length === 0)
    held = datastore.tree.holdsMessage ? undefined : shape.defaultValue;
  const value = held === undefined ? undefined : shape.codec.present(held);
  return typeof value === 'object' ? undefined : value;
}

/** Makes a container, an entry or the root act as an ordinary object. */
export class ObjectView extends NodeView {
  /** The member that the last read found absent, which is how `??=` begins. */
  private missed: string | undefined = undefined;
  /** The container or list that was last read from it in this lull, and the key that it was read by. */
  private lastKey: string | undefined = undefined;
  private lastChild: View | undefined = undefined;

  constructor(cursor: Cursor) {
    super(cursor, {});
  }

  get(target: object, key: Key, receiver: unknown): unknown {
    if (typeof key === 'symbol') return this.other(target, key, receiver);
    const value = this.member(key);
    if (value === undefined) this.missed = key;
    else if (this.missed !== undefined) this.missed = undefined;
    if (value !== undefined || this.isDataName(key)) return value;
    if (key === '@key' && this.cursor.role === 'entry') return handleOf(this.cursor).key;
    if (key === '@choice') return chosenCase(this.cursor.branch);
    return this.other(target, key, receiver);
  }

  override set(target: object, key: Key, value: unknown, receiver: unknown): boolean {
    return (receiver === this.proxy && this.writeLeaf(key, value)) || super.set(target, key, value, receiver);
  }

  override getOwnPropertyDescriptor(target: object, key: Key): PropertyDescriptor | undefined {
    const shape = typeof key === 'string' ? this.cursor.names.find(key) : undefined;
    if (!shape || !this.cursor.datastore.bindings?.provides(shape) || !this.owns(key as string))
      return super.getOwnPropertyDescriptor(target, key);
    // A getter runs only if its value is asked for.
    return { get: () => this.member(key as string), enumerable: true, configurable: true };
  }

  protected override lookAgain(): Slot {
    this.lastKey = this.lastChild = undefined;
    return super.lookAgain();
  }

  protected owns(key: string): boolean {
    const { source } = this;
    const { branch } = source;
    if (!branch) return false;
    const shape = branch[SHAPE].layout.within(branch).find(key);
    return (shape !== undefined && isShown(source, branch, shape)) || extrasOf(branch).unknown.has(key);
  }

  protected memberNames(): string[] {
    const { source } = this;
    const { branch } = source;
    if (!branch) return [];
    const { children, operations } = branch[SHAPE].layout.within(branch);
    const known = [...children, ...operations].filter((shape) => isShown(source, branch, shape));
    return [...known.map(({ member }) => member), ...extrasOf(branch).unknown.keys()];
  }

  protected isDataName(key: string): boolean {
    return this.cursor.names.find(key) !== undefined;
  }

  protected assign(key: string, value: unknown): void {
    const { cursor, missed } = this;
    const shape = cursor.names.find(key);
    this.missed = undefined;
    this.writing(() => {
      if (shape) handleOf(cursor.child(shape)).set(value);
      else writeInput(cursor, {}, value, (editor, input) => editor.setUnknown(cursor.open(editor), key, input));
    });
    if (missed === key) hostOf(cursor).mirrors.connect(value, () => this.member(key));
  }

  protected remove(key: string): void {
    if (this.owns(key)) this.assign(key, undefined);
  }

  /** It answers false, and has written nothing, unless the write is a plain one. */
  private writeLeaf(key: Key, value: unknown): boolean {
    if (typeof key === 'symbol' || typeof value === 'object' || this.mirror) return false;
    if (!this.isInPlace && (this.lookAgain() === undefined || !this.isInPlace)) return false;
    const shape = this.shape.layout.within(this.seen as Branch).find(key);
    if (!shape || !this.lull!.datastore.writeLeaf(this.cursor, this.seen as Branch, shape, value)) return false;
    this.missed = undefined;
    this.followWrite();
    return true;
  }

  private member(key: string): unknown {
    if (!this.isInPlace) return this.findMember(key);
    if (key === this.lastKey && this.lastChild!.isInPlace) return this.lastChild!.proxy;
    const shape = this.shape.layout.within(this.seen as Branch).find(key);
    const plain = shape?.kind === 'leaf' ? plainLeaf(this.lull!.datastore, this.seen as Branch, shape) : undefined;
    return plain ?? this.findMember(key);
  }

  private findMember(key: string): unknown {
    const branch = this.look() as Branch | undefined;
    if (branch === undefined && this.isRemoved(branch)) return this.keptMember(key);
    const { cursor } = this;
    const { datastore } = cursor;
    const shape = cursor.names.find(key);
    const held = shape && branch && slotOf(branch, shape);
    const plain = shape?.kind === 'leaf' && branch ? plainLeaf(datastore, branch, shape) : undefined;
    if (plain !== undefined) return plain;
    if (held !== undefined && !datastore.bindings?.provides(shape!)) {
      const view = lastViewAt(cursor.child(shape!));
      if (view?.hasContent(held) && !view.mirror) {
        if (view.isInPlace) {
          this.lastKey = key;
          this.lastChild = view;
        }
        return view.proxy;
      }
    }
    const unknown = held === undefined && branch ? extrasOf(branch).unknown : undefined;
    if (unknown?.size === 0 && shape?.kind === 'leaf' && !shape.implied && !datastore.bindings?.provides(shape))
      return undefined;
    if (unknown?.has(key)) return viewsOf(cursor).unknown(cursor, key, unknown.get(key), branch!);
    return shape && handleOf(cursor.child(shape)).data;
  }

  /** A member of content that was removed. It is the same object that was read before the removal. */
  private keptMember(key: string): unknown {
    const { cursor, source } = this;
    const views = viewsOf(cursor);
    const branch = source.storedBranch!;
    const shape = source.names.find(key);
    const held = shape && slotOf(branch, shape);
    const { unknown } = extrasOf(branch);
    if (held === undefined && unknown.has(key)) return views.unknown(cursor, key, unknown.get(key), branch);
    if (!shape) return undefined;
    const hasView = typeof held === 'object' && held !== null && shape.kind !== 'leaf' && source.shape === cursor.shape;
    // The view of an empty array writes to its place, which would bring removed data back.
    return hasView && isPresent(shape, held)
      ? views.of(cursor.child(shape), held, branch).proxy
      : handleOf(source.child(shape)).value;
  }
}
