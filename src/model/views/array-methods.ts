import type { Key } from './view';

/** The methods that change an array. */
export const MUTATORS: ReadonlySet<Key> = new Set(
  'push pop shift unshift splice sort reverse fill copyWithin'.split(' '),
);

const ZERO = 0x30;

export function isLoop(key: Key): boolean {
  return key === Symbol.iterator || key === 'forEach';
}

export function indexIn(key: Key): number | undefined {
  if (typeof key !== 'string' || key === '' || (key.length > 1 && key.charCodeAt(0) === ZERO)) return undefined;
  let index = 0;
  for (let at = 0; at < key.length; at++) {
    const digit = key.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) return undefined;
    index = index * 10 + digit;
  }
  return index < 2 ** 32 ? index : undefined;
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
