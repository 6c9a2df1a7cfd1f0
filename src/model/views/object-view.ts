import { messageIn, shown } from '../../codec/output/output-rules';
import { chosenCase } from '../../compat/live/cases';
import type { Cursor } from '../../datastore/cursor';
import type { Shape } from '../../tree/shape/shape';
import { SHAPE } from '../../tree/shape/slots';
import { type Branch, isPresent, slotOf } from '../../tree/storage/branch';
import { extrasOf } from '../../tree/storage/extras';
import { handleOf, hostOf, lastViewAt, viewsOf } from './host';
import { writeInput } from './input';
import { NodeView } from './node-view';
import type { Key } from './view';

export function isShown(cursor: Cursor, branch: Branch, shape: Shape): boolean {
  const { datastore } = cursor;
  if (shape.kind === 'operation' || shape.kind === 'message')
    return messageIn(datastore.tree, branch)?.[SHAPE].rank === shape.rank;
  return (
    datastore.bindings?.provides(shape) || shown(datastore.tree, branch, shape, datastore.outputRules()) !== undefined
  );
}

/** Makes a container, an entry or the root act as an ordinary object. */
export class ObjectView extends NodeView {
  /** The member that the last read found absent, which is how `??=` begins. */
  private missed: string | undefined = undefined;

  constructor(cursor: Cursor) {
    super(cursor, {});
  }

  get(target: object, key: Key, receiver: unknown): unknown {
    if (typeof key === 'symbol') return this.other(target, key, receiver);
    const value = this.member(key);
    this.missed = value === undefined ? key : undefined;
    if (value !== undefined || this.isDataName(key)) return value;
    if (key === '@key' && this.cursor.role === 'entry') return handleOf(this.cursor).key;
    if (key === '@choice') return chosenCase(this.cursor.branch);
    return this.other(target, key, receiver);
  }

  override getOwnPropertyDescriptor(target: object, key: Key): PropertyDescriptor | undefined {
    const shape = typeof key === 'string' ? this.cursor.shape.layout.find(key) : undefined;
    if (!shape || !this.cursor.datastore.bindings?.provides(shape) || !this.owns(key as string))
      return super.getOwnPropertyDescriptor(target, key);
    // A getter runs only if its value is asked for.
    return { get: () => this.member(key as string), enumerable: true, configurable: true };
  }

  protected owns(key: string): boolean {
    const { source } = this;
    const { branch } = source;
    if (!branch) return false;
    const shape = branch[SHAPE].layout.find(key);
    return (shape !== undefined && isShown(source, branch, shape)) || extrasOf(branch).unknown.has(key);
  }

  protected memberNames(): string[] {
    const { source } = this;
    const { branch } = source;
    if (!branch) return [];
    const { children, operations } = branch[SHAPE].layout;
    const known = [...children, ...operations].filter((shape) => isShown(source, branch, shape));
    return [...known.map(({ member }) => member), ...extrasOf(branch).unknown.keys()];
  }

  protected isDataName(key: string): boolean {
    return this.cursor.shape.layout.find(key) !== undefined;
  }

  protected assign(key: string, value: unknown): void {
    const { cursor, missed } = this;
    const shape = cursor.shape.layout.find(key);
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

  private member(key: string): unknown {
    const branch = this.look() as Branch | undefined;
    if (branch === undefined && this.isRemoved(branch)) return this.keptMember(key);
    const { cursor } = this;
    const { datastore } = cursor;
    const shape = cursor.shape.layout.find(key);
    const held = shape && branch && slotOf(branch, shape);
    if (held !== undefined && !datastore.bindings) {
      const plain = shape!.kind === 'leaf' ? shape!.codec.present(held) : undefined;
      if (plain !== undefined && typeof plain !== 'object') return plain;
      const view = lastViewAt(cursor.child(shape!));
      if (view?.hasContent(held) && !view.mirror) return view.proxy;
    }
    const unknown = held === undefined && branch ? extrasOf(branch).unknown : undefined;
    if (unknown?.has(key)) return viewsOf(cursor).unknown(cursor, key, unknown.get(key), branch!);
    return shape && handleOf(cursor.child(shape)).data;
  }

  /** A member of content that was removed. It is the same object that was read before the removal. */
  private keptMember(key: string): unknown {
    const { cursor, source } = this;
    const views = viewsOf(cursor);
    const branch = source.storedBranch!;
    const shape = source.shape.layout.find(key);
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
