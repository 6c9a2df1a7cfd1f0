import type { Members } from '../../tree/input';
import { MUTATORS } from '../views/array-methods';
import { VIEW, type View } from '../views/view';

const byObject = new WeakMap<object, AssignedMirror>();

export function mirrorOf(object: object): AssignedMirror | undefined {
  return byObject.get(object);
}

/**
 * Ties the object that a `??=` assigned to the view of its node. Until something is written through it, it stays
 * empty, and so can serve as a template again.
 */
export abstract class AssignedMirror {
  /** The view holds it weakly, since it is needed only while the user holds the object. */
  readonly reference: WeakRef<AssignedMirror> = new WeakRef(this);
  private state: 'unused' | 'used' | 'disconnected' = 'unused';
  private isBusy = false;
  /** When it last showed the members, by the clock of the shapes. */
  private shownAt = -1;

  constructor(
    protected readonly object: Members,
    private readonly view: View,
    private readonly onUse: (mirror: AssignedMirror) => void,
  ) {
    view.mirror = this.reference;
    byObject.set(object, this);
  }

  protected abstract isChanged(thorough: boolean): boolean;
  protected abstract writeChanges(): void;
  protected abstract showMembers(): void;

  /** Makes the object show the node's data from now on. */
  start(): void {
    this.busy(() => {});
  }

  disconnect(): void {
    this.state = 'disconnected';
  }

  pull(thorough = false): void {
    if (this.isBusy || this.state === 'disconnected' || !this.isChanged(thorough)) return;
    if (!this.view.cursor.datastore.isWriting) this.busy(() => this.writeChanges());
  }

  push(): void {
    const { touched, touchedBelow } = this.view.cursor.shape;
    if (this.isBusy || this.state !== 'used' || Math.max(touched, touchedBelow) <= this.shownAt) return;
    if (!this.isChanged(false)) this.start();
  }

  protected get data(): Members {
    return this.view.proxy as Members;
  }

  /** Runs something that the user does to the object. */
  protected use<Result>(action: () => Result): Result {
    if (this.isBusy) return action();
    this.onUse(this);
    this.pull();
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
    if (this.state === 'unused') Reflect.defineProperty(this.object, VIEW, { value: this.view });
    this.state = 'used';
    this.isBusy = true;
    try {
      return action();
    } finally {
      try {
        this.showMembers();
        this.shownAt = this.view.cursor.shape.outermost.clock;
      } finally {
        this.isBusy = false;
      }
    }
  }
}

/** The members that the data has are accessors. Its prototype is a proxy, which sees the others being added. */
export class ObjectMirror extends AssignedMirror {
  private names: readonly string[] = [];

  constructor(...args: ConstructorParameters<typeof AssignedMirror>) {
    super(...args);
    const handler: ProxyHandler<object> = {
      get: (_, key) => (key === VIEW ? undefined : Reflect.get(this.data, key)),
      has: (_, key) => key in this.data,
      set: (_, key, value) => this.use(() => Reflect.set(this.data, key, value)),
    };
    Object.setPrototypeOf(this.object, new Proxy(Object.create(null), handler));
  }

  protected isChanged(): boolean {
    return this.names.some((name) => !Object.hasOwn(this.object, name));
  }

  protected writeChanges(): void {
    for (const name of this.names) if (!Object.hasOwn(this.object, name)) delete this.data[name];
  }

  protected showMembers(): void {
    const names = new Set(Object.keys(this.data));
    for (const name of this.names) if (!names.has(name)) Reflect.deleteProperty(this.object, name);
    for (const name of names)
      if (!this.isForwarded(name)) Reflect.defineProperty(this.object, name, this.forward(name));
    this.names = [...names];
  }
}

/** Its items are accessors, and it has methods of its own for changing it. */
export class ArrayMirror extends AssignedMirror {
  private length = 0;

  constructor(...args: ConstructorParameters<typeof AssignedMirror>) {
    super(...args);
    for (const name of MUTATORS) {
      const value = (...given: unknown[]): unknown => {
        const result = this.use(() => Reflect.apply(Reflect.get(this.data, name), this.data, given));
        return result === this.data ? this.object : result;
      };
      Object.defineProperty(this.object, name, { value, writable: true, configurable: true });
    }
  }

  protected isChanged(thorough: boolean): boolean {
    const { object, length } = this;
    if (object.length !== length || (length > 0 && !this.isForwarded(length - 1))) return true;
    return thorough && Object.keys(object).length !== length;
  }

  protected writeChanges(): void {
    const { object, data, length: known } = this;
    const indexes = Object.keys(object);
    this.length = 0;
    for (const index of indexes) if (!this.isForwarded(index)) data[index] = object[index];
    const length = indexes.length > 0 ? Number(indexes.at(-1)) + 1 : 0;
    if (length < known && length < (data.length as number)) data.length = length;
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
