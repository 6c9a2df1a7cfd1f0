import type { Key } from './view';

/** The methods that change an array. */
export const MUTATORS: ReadonlySet<Key> = new Set(
  'push pop shift unshift splice sort reverse fill copyWithin'.split(' '),
);

export function isLoop(key: Key): boolean {
  return key === Symbol.iterator || key === 'forEach';
}

export function indexIn(key: Key): number | undefined {
  if (typeof key !== 'string' || !(key.charCodeAt(0) <= 0x39)) return undefined;
  return `${Number(key) >>> 0}` === key ? Number(key) : undefined;
}

export function applyMethod(items: unknown[], method: string, args: readonly unknown[]): unknown {
  return Reflect.apply(Reflect.get(Array.prototype, method), items, args);
}

/** The arguments of a method, with `convert` applied to those that become items. */
export function withItems(method: string, args: readonly unknown[], convert: (item: unknown) => unknown): unknown[] {
  const isItem = (index: number): boolean =>
    method === 'push' || method === 'unshift' || (method === 'splice' ? index > 1 : method === 'fill' && index === 0);
  return args.map((arg, index) => (isItem(index) ? convert(arg) : arg));
}

/** The result of a method, with `convert` applied to the items that it removed. */
export function withRemoved(method: string, result: unknown, convert: (item: unknown) => unknown): unknown {
  if (method === 'splice') return (result as unknown[]).map(convert);
  return (method === 'pop' || method === 'shift') && result !== undefined ? convert(result) : result;
}

/**
 * A method of `array` that makes its change as one write. Called on something else, such as a framework's wrapper of
 * the array, it is the ordinary method, so that the wrapper sees each step.
 */
export function mutator(array: object, method: string, mutate: (args: unknown[]) => unknown): unknown {
  return function (this: unknown, ...args: unknown[]): unknown {
    return this === array || !Array.isArray(this) ? mutate(args) : applyMethod(this, method, args);
  };
}
