import { isFree, type Members } from '../../tree/input';
import { MUTATORS } from './array-methods';
import { VIEW, type View, viewBehind } from './view';

/**
 * An object of the user's own that stands for live data. It is no proxy, so `delete` and a change of an array's length
 * go unseen, and have to be looked for.
 */
export interface Mirror {
  /** Writes to the data what was done to the object unseen. With `thorough` it may read all of a long array. */
  pull(thorough?: boolean): void;
  /** Makes the object show the members that the data has now. */
  push(): void;
}

/** Searching all the objects that `??=` ever made would slow each commit. Older ones are searched when they are used. */
const MOST_WATCHED = 16;

abstract class AssignedMirror implements Mirror {
  private isBusy = false;
  /** When it last showed the members, by the clock of the shapes. */
  private shownAt = -1;

  constructor(
    protected readonly object: Members,
    protected readonly view: View,
    private readonly mirrors: Mirrors,
  ) {
    view.mirror = this;
    Object.defineProperty(object, VIEW, { value: view });
  }

  protected abstract isChanged(thorough: boolean): boolean;
  protected abstract writeChanges(): void;
  protected abstract showMembers(): void;

  pull(thorough = false): void {
    if (this.isBusy || !this.isChanged(thorough) || this.view.cursor.session.isWriting) return;
    this.busy(() => this.writeChanges());
  }

  push(): void {
    const { touched, touchedBelow } = this.view.cursor.shape;
    if (this.isBusy || Math.max(touched, touchedBelow) <= this.shownAt || this.isChanged(false)) return;
    this.busy(() => {});
  }

  protected get data(): Members {
    return this.view.proxy as Members;
  }

  /** Runs something that the user does to the object. */
  protected use<Result>(action: () => Result): Result {
    if (this.isBusy) return action();
    this.mirrors.watch(this);
    this.pull(true);
    return this.busy(action);
  }

  protected forward(name: string): PropertyDescriptor {
    const get = (): unknown => this.data[name];
    const set = (value: unknown): unknown => this.use(() => Reflect.set(this.data, name, value));
    return { get, set, enumerable: true, configurable: true };
  }

  protected isForwarded(name: string | number): boolean {
    return Object.getOwnPropertyDescriptor(this.object, name)?.get !== undefined;
  }

  private busy<Result>(action: () => Result): Result {
    this.isBusy = true;
    try {
      return action();
    } finally {
      try {
        this.showMembers();
        this.shownAt = this.view.cursor.shape.shapes.clock;
      } finally {
        this.isBusy = false;
      }
    }
  }
}

/** The members that the data has are accessors. Its prototype is a proxy, which sees the others being added. */
class ObjectMirror extends AssignedMirror {
  private names: readonly string[] = [];

  constructor(object: Members, view: View, mirrors: Mirrors) {
    super(object, view, mirrors);
    const handler: ProxyHandler<object> = {
      get: (_, key) => Reflect.get(this.data, key),
      has: (_, key) => key in this.data,
      set: (_, key, value) => this.use(() => Reflect.set(this.data, key, value)),
    };
    Object.setPrototypeOf(object, new Proxy({}, handler));
  }

  protected isChanged(): boolean {
    return this.names.some((name) => !Object.hasOwn(this.object, name));
  }

  protected writeChanges(): void {
    for (const name of this.names) if (!Object.hasOwn(this.object, name)) delete this.data[name];
  }

  protected showMembers(): void {
    const names = Object.keys(this.data);
    for (const name of this.names) if (!names.includes(name)) Reflect.deleteProperty(this.object, name);
    for (const name of names)
      if (!this.isForwarded(name)) Reflect.defineProperty(this.object, name, this.forward(name));
    this.names = names;
  }
}

/** Its items are accessors, and it has methods of its own for changing it. */
class ArrayMirror extends AssignedMirror {
  private length = 0;

  constructor(object: Members, view: View, mirrors: Mirrors) {
    super(object, view, mirrors);
    for (const name of MUTATORS) {
      const value = (...args: unknown[]): unknown => {
        const result = this.use(() => Reflect.apply(Reflect.get(this.data, name), this.data, args));
        return result === this.data ? object : result;
      };
      Object.defineProperty(object, name, { value, writable: true, configurable: true });
    }
  }

  protected isChanged(thorough: boolean): boolean {
    const { object, length } = this;
    if (object.length !== length || (length > 0 && !this.isForwarded(length - 1))) return true;
    return thorough && Object.keys(object).length !== length;
  }

  protected writeChanges(): void {
    const { object, data } = this;
    const indexes = Object.keys(object);
    const known = this.length;
    this.length = 0;
    for (const index of indexes) if (!this.isForwarded(index)) data[index] = object[index];
    const length = indexes.length > 0 ? Number(indexes.at(-1)) + 1 : 0;
    if (length < (data.length as number)) data.length = length;
    for (let index = Math.min(known, length) - 1; index >= 0; index--) if (!(index in object)) delete data[index];
  }

  protected showMembers(): void {
    const length = this.data.length as number;
    Reflect.set(this.object, 'length', Math.min(length, this.length));
    for (let index = this.length; index < length; index++)
      Reflect.defineProperty(this.object, index, this.forward(`${index}`));
    this.length = length;
  }
}

/** The mirrors of one session. */
export class Mirrors {
  private readonly lasting: Mirror[] = [];
  private readonly recent = new Set<Mirror>();

  /** Watches an object that data was cast into, for as long as the data lives. */
  add(mirror: Mirror): void {
    this.lasting.push(mirror);
  }

  /**
   * `(o.box ??= {}).a = 1` writes to the object that was assigned, not to `o.box`. So an empty object or array that
   * is assigned where a read has just found nothing becomes a mirror of the node.
   */
  connect(assigned: unknown, read: () => unknown): void {
    if (!isFree(assigned) || viewBehind(assigned) || !Object.isExtensible(assigned)) return;
    const isArray = Array.isArray(assigned);
    const view = Reflect.ownKeys(assigned).length === Number(isArray) ? viewBehind(read()) : undefined;
    if (!view || Array.isArray(view.proxy) !== isArray) return;
    const mirror = new (isArray ? ArrayMirror : ObjectMirror)(assigned as Members, view, this);
    mirror.push();
    this.watch(mirror);
  }

  watch(mirror: Mirror): void {
    const { recent } = this;
    recent.delete(mirror);
    recent.add(mirror);
    if (recent.size <= MOST_WATCHED) return;
    const [oldest] = recent;
    recent.delete(oldest!);
    oldest!.pull(true);
  }

  pull(thorough = false): void {
    for (const mirror of this.lasting) mirror.pull();
    if (this.recent.size > 0) for (const mirror of [...this.recent]) mirror.pull(thorough);
  }

  push(): void {
    for (const mirror of this.lasting) mirror.push();
    if (this.recent.size > 0) for (const mirror of this.recent) mirror.push();
  }

  /** Takes over the mirrors of a session whose data moved here. */
  adopt(other: Mirrors): void {
    this.lasting.push(...other.lasting);
    for (const mirror of other.recent) this.watch(mirror);
  }
}
