import { handleOf } from './host';
import { PROPERTY } from './symbols';
import { type Key, VIEW, View } from './view';

/** The methods that answer from the data which an object shows, even after it was removed. */
const READERS = new Set(['get', 'snapshot']);

/** A lookup on the prototypes, so that no getter runs. */
function methodOf(property: object, name: string): ((...args: unknown[]) => unknown) | undefined {
  for (let owner = Object.getPrototypeOf(property); owner !== null; owner = Object.getPrototypeOf(owner)) {
    const method = Object.getOwnPropertyDescriptor(owner, name)?.value;
    if (typeof method === 'function') return method;
  }
  return undefined;
}

/** The view of a node of the schema. Besides its data it offers its `Property`. */
export abstract class NodeView extends View {
  /** What a key gives that is not data: the `Property` as `_`, its fields as `_name`, and its methods. */
  protected other(target: object, key: Key, receiver: unknown): unknown {
    if (key === VIEW) return this;
    if (key in target) return Reflect.get(target, key, receiver);
    const { cursor } = this;
    if (key === PROPERTY || key === '_') return handleOf(cursor);
    if (typeof key === 'symbol') return undefined;
    if (key === 'toJSON' || key === 'inspect') return (tagged?: unknown, state?: boolean) => this.toJSON(tagged, state);
    if (key.startsWith('_')) return Reflect.get(handleOf(cursor), key.slice(1));
    const method = methodOf(handleOf(cursor), key);
    if (!method) return undefined;
    if (READERS.has(key)) return (...args: unknown[]) => method.apply(handleOf(this.source), args);
    return (...args: unknown[]) => this.calling(() => method.apply(handleOf(cursor), args));
  }

  /** What a method of its own puts at its place, as `set` does, is its content. */
  private calling(call: () => unknown): unknown {
    const before = this.look();
    const result = call();
    const { stored } = this;
    if (stored !== before && stored !== undefined) this.tie(stored);
    return result;
  }
}
