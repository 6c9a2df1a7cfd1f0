import { YangError } from '../../base/error';
import { quote } from '../../base/wording';
import { storedCopy } from '../../datastore/copies';
import type { Cursor } from '../../datastore/cursor';
import { faultAt } from '../../path/errors';
import type { Shape } from '../../tree/shape/shape';
import { PARENT } from '../../tree/shape/slots';
import { sameData } from '../../tree/storage/before';
import { type Branch, holdsBranch, isHeld, type Slot, slotOf } from '../../tree/storage/branch';
import { handleOf, viewsOf } from './host';
import { type Identity, identityOf, slotFor } from './identity';
import type { Lull } from './lull';
import { INSPECT, PROPERTY } from './symbols';

export type Key = string | symbol;

/** On a data object, this key gives its `View`. */
export const VIEW = Symbol('view');

/** Names that frameworks assign to the objects which they are given: Vue 3, Vue 2 and AngularJS. */
const FRAMEWORK_MARK = /^(?:__v_|__ob__$|\$\$)/;

export function viewBehind(value: unknown): View | undefined {
  return typeof value === 'object' && value !== null ? (value as { [VIEW]?: View })[VIEW] : undefined;
}

/** The cursor of a data object that shows a node, or of a model. */
export function cursorOfView(value: unknown): Cursor | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  return (value as { [PROPERTY]?: { cursor: Cursor } })[PROPERTY]?.cursor;
}

function inspect(this: View): unknown {
  return this.toJSON();
}

/**
 * What stands behind one data object. It has a place, which is a cursor, and its own content, which is what was at
 * that place when it was read.
 *
 * - While its content is at its place, the two are one.
 * - Once its content is replaced, it reads and writes what is at its place. Assigned somewhere, it gives its content.
 * - While its place has no data, it shows its content, and refuses writes.
 */
export abstract class View implements ProxyHandler<object> {
  // What each access reads comes first, so that it lies close together in memory.
  /** The lull in which its content, a branch or a list, was last found at its place. */
  protected lull: Lull | undefined = undefined;
  /** The stored value that was last found to be its own, which makes the usual case one comparison. */
  protected seen: Slot = undefined;
  readonly proxy: object;
  /** An object of the user's that stands for this one, and may have been changed without our knowing. */
  mirror: WeakRef<{ pull(): void; push(): void }> | undefined = undefined;
  /** It is `undefined` for a view of a place where nothing was stored, such as a list without entries. */
  protected own: Identity | undefined = undefined;
  private holder: Branch | undefined = undefined;
  protected shape: Shape;
  /** Set when something was assigned over the nothing that it was read from. */
  private wasDisplaced = false;
  /** Set once it has shown its content in place of an empty place. */
  private wasSeenRemoved = false;

  constructor(
    readonly cursor: Cursor,
    target: object,
  ) {
    this.shape = cursor.shape;
    (target as Record<symbol, unknown>)[INSPECT] = inspect.bind(this);
    this.proxy = new Proxy(target, this);
  }

  /** Frameworks that wrap whatever they reach leave an object alone if it is not plain. */
  get [Symbol.toStringTag](): string {
    return 'View';
  }

  abstract get(target: object, key: Key, receiver: unknown): unknown;
  /** Whether the data has a member of this name now. */
  protected abstract owns(key: string): boolean;
  protected abstract memberNames(): string[];
  /** Whether the name is the data's, present or not, so that it cannot be a framework's mark. */
  protected abstract isDataName(key: string): boolean;
  protected abstract assign(key: string, value: unknown): void;
  protected abstract remove(key: string): void;

  /** What is at its place. */
  protected get stored(): Slot {
    return this.cursor.stored;
  }

  /** The branch and the slot of its place. */
  protected get place(): [holder: Branch | undefined, shape: Shape] {
    return [this.cursor.owner?.storedBranch, this.cursor.shape];
  }

  /** Takes `held` as its content. It is at its place now, unless `formerHolder` says where it was. */
  tie(held: Slot, formerHolder?: Branch): this {
    const [holder, shape] = this.place;
    this.own = identityOf(shape, held);
    this.seen = held;
    this.lull = undefined;
    this.holder = formerHolder ?? holder;
    this.shape = shape;
    this.wasDisplaced = this.wasSeenRemoved = false;
    if (this.own) viewsOf(this.cursor).register(this.own, this);
    return this;
  }

  /** Whether `held` is its own content. */
  hasContent(held: Slot): boolean {
    if (held === this.seen) return !this.wasDisplaced;
    if (this.own === undefined || identityOf(this.shape, held) !== this.own) return false;
    this.seen = held;
    return true;
  }

  /** Gives what is at its place, and takes that as its content unless a write has replaced the content that it had. */
  look(): Slot {
    return this.isInPlace ? this.seen : this.lookAgain();
  }

  /** Whether its content is known, without a look, to be at its place. */
  get isInPlace(): boolean {
    return this.lull?.lasts === true && this.mirror === undefined;
  }

  protected lookAgain(): Slot {
    this.mirror?.deref()?.pull();
    const { stored, cursor } = this;
    if (this.hasContent(stored)) {
      if (stored !== undefined && stored === this.own && cursor.isLive) this.lull = viewsOf(cursor).lull;
    } else if ((stored !== undefined || this.isEmpty(this.content)) && this.followsPlace()) this.tie(stored);
    return stored;
  }

  /** Tells it that a value was assigned to its place, after a `look`. */
  displace(): void {
    if (this.own === undefined && this.stored !== undefined) this.wasDisplaced = true;
  }

  /** A plain copy of its own content, without the defaults and bound values that it shows. */
  toInput(): unknown {
    this.look();
    return storedCopy(this.cursor.datastore, this.shape, this.content) ?? (Array.isArray(this.proxy) ? [] : {});
  }

  /** Once `input` has been written, takes what is at its place as its content, if that is where `input` went. */
  followInput(input: unknown): void {
    const { cursor, shape, content } = this;
    const stored = this.look();
    if (this.hasContent(stored) || !sameData(input, storedCopy(cursor.datastore, cursor.shape, stored))) return;
    viewsOf(cursor).passOn(cursor, content, shape);
    this.tie(stored);
  }

  /** The cursor of the data that it shows. */
  get source(): Cursor {
    return this.isRemoved(this.look()) ? this.cursor.showing(this.content, this.shape) : this.cursor;
  }

  toJSON(tagged?: unknown, state?: boolean): unknown {
    return handleOf(this.source).toJSON(tagged, state);
  }

  set(target: object, key: Key, value: unknown, receiver: unknown): boolean {
    const plain = { value, writable: true, configurable: true };
    if (receiver !== this.proxy && Object.getPrototypeOf(receiver) === this.proxy)
      return Reflect.defineProperty(receiver as object, key, { ...plain, enumerable: true });
    if (this.isMark(target, key)) return Reflect.defineProperty(target, key, plain);
    this.assign(key as string, value);
    return true;
  }

  defineProperty(target: object, key: Key, descriptor: PropertyDescriptor): boolean {
    if (
      this.isMark(target, key) ||
      !(descriptor.enumerable || this.isDataName(key as string) || this.owns(key as string))
    )
      return Reflect.defineProperty(target, key, descriptor);
    if (!('value' in descriptor) || descriptor.configurable === false)
      throw this.refusal(`${quote(key)} is data, so it can only be given a value.`);
    this.assign(key as string, descriptor.value);
    return true;
  }

  deleteProperty(target: object, key: Key): boolean {
    if (typeof key === 'symbol' || Object.hasOwn(target, key)) return Reflect.deleteProperty(target, key);
    this.remove(key);
    return true;
  }

  has(target: object, key: Key): boolean {
    if (typeof key === 'string') return this.owns(key) || key in target;
    return key !== INSPECT && this.get(target, key, this.proxy) !== undefined;
  }

  ownKeys(target: object): Key[] {
    return [...new Set([...this.memberNames(), ...Reflect.ownKeys(target).filter((key) => key !== INSPECT)])];
  }

  getOwnPropertyDescriptor(target: object, key: Key): PropertyDescriptor | undefined {
    if (key === 'length' && Array.isArray(target))
      return { value: this.get(target, key, this.proxy), writable: true, enumerable: false, configurable: false };
    if (typeof key === 'symbol' || !this.owns(key))
      return key === INSPECT ? undefined : Reflect.getOwnPropertyDescriptor(target, key);
    return { value: this.get(target, key, this.proxy), writable: true, enumerable: true, configurable: true };
  }

  setPrototypeOf(target: object, prototype: object | null): boolean {
    if (prototype === Object.getPrototypeOf(target)) return true;
    throw this.refusal('Live data cannot be given another prototype.');
  }

  preventExtensions(): boolean {
    throw this.refusal('Live data cannot be frozen or sealed.', 'Use its snapshot(), which is frozen plain data.');
  }

  protected get content(): Slot {
    return slotFor(this.own);
  }

  /** Whether a value is an array without items, which is no data. */
  protected isEmpty(_held: Slot): boolean {
    return false;
  }

  /** Whether it shows its own content, because its place holds `stored` and so has no data. */
  protected isRemoved(stored: Slot): boolean {
    if (this.hasContent(stored) || this.own === undefined || this.isEmpty(this.content)) return false;
    if (stored === undefined || this.isEmpty(stored)) return (this.wasSeenRemoved = true);
    // A loop over an array that was emptied may be filling its place again, item by item.
    const identity = this.wasSeenRemoved ? identityOf(this.shape, stored) : undefined;
    return identity !== undefined && 'beganEmpty' in identity && identity.beganEmpty;
  }

  /** Goes through an array as a loop over a plain one does: it sees edits, but keeps to it if it is replaced. */
  protected *iterate<Item>(
    itemsOf: (held: Slot) => readonly Item[],
    show: (item: Item, index: number) => unknown,
  ): Generator<unknown, undefined> {
    const stored = this.look();
    const array = this.isRemoved(stored) || stored === undefined ? this.own : identityOf(this.place[1], stored);
    for (let index = 0; ; index++) {
      const items = itemsOf(array ? slotFor(array) : this.stored);
      if (index >= items.length) return;
      yield show(items[index]!, index);
    }
  }

  /** The members of an array that loop over it, given how to `iterate`. */
  protected looping(key: Key, iterate: () => Iterable<unknown>): unknown {
    if (key === Symbol.iterator) return iterate;
    return (visit: (item: unknown, index: number, array: object) => unknown, self?: unknown): void => {
      let index = 0;
      for (const item of iterate()) visit.call(self, item, index++, this.proxy);
    };
  }

  protected slotIn(holder: Branch): Slot {
    return slotOf(holder, this.shape);
  }

  /** Makes a write at its place, after which what is there is its content. */
  protected writing<Result>(write: () => Result): Result {
    if (this.isRemoved(this.look()) && !this.followsPlace()) throw this.removal();
    const result = write();
    this.followWrite();
    return result;
  }

  protected followWrite(): void {
    if (this.isInPlace) return;
    const { stored } = this;
    if (stored !== undefined && !this.hasContent(stored)) this.tie(stored);
    this.mirror?.deref()?.push();
  }

  protected removal(): YangError {
    const message = 'This object was removed from the data, so a write to it would reach nothing.';
    const hint = 'Read the node again from its parent, or write to a copy.';
    const error = new YangError({
      code: 'not-stored',
      tag: 'data-missing',
      ...faultAt(this.cursor.path),
      message,
      hint,
    });
    return handleOf(this.cursor).error(error, 'set') as YangError;
  }

  protected refusal(message: string, hint?: string): Error {
    const fault = { code: 'refused', tag: 'operation-failed', ...faultAt(this.cursor.path), message, hint } as const;
    return handleOf(this.cursor).error(new YangError(fault), 'set');
  }

  private isMark(target: object, key: Key): boolean {
    return (
      typeof key === 'symbol' || (!this.isDataName(key) && (Object.hasOwn(target, key) || FRAMEWORK_MARK.test(key)))
    );
  }

  /** Whether its content left its place without being replaced: by an undo, or with a change of schema or of store. */
  protected followsPlace(): boolean {
    const { own, holder, content, shape } = this;
    if (own === undefined) return !this.wasDisplaced && !(holder && this.fateOf(holder) === 'replaced');
    if (viewsOf(this.cursor).wasUndone(own)) return true;
    const isBranch = holdsBranch(shape, content);
    if (!isBranch && (!holder || identityOf(shape, this.slotIn(holder)) !== own)) return false;
    const fate = this.fateOf(isBranch ? content : holder!);
    return fate === 'undone' || fate === 'in another tree';
  }

  /** What became of a branch, judged by the nearest one at or above it that left the data. */
  private fateOf(start: Branch): 'undone' | 'replaced' | 'in another tree' | 'in place' {
    const views = viewsOf(this.cursor);
    let branch = start;
    for (; branch[PARENT]; branch = branch[PARENT]) {
      if (views.wasUndone(branch)) return 'undone';
      if (!isHeld(branch)) return 'replaced';
    }
    return branch === this.cursor.datastore.tree.root ? 'in place' : 'in another tree';
  }
}
