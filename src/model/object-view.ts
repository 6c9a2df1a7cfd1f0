import { messageIn, shown } from '../codec/selection';
import { type Branch, SHAPE, slotOf } from '../tree/branch';
import { extrasOf } from '../tree/extras';
import type { Shape } from '../tree/shape';
import type { Cursor } from './cursor';
import { INSPECT, PROPERTY } from './kinds';

type Key = string | symbol;

/** What a data object offers of its `Property`: itself as `_`, its fields as `_name`, and its methods. */
export function propertyMember(cursor: Cursor, key: Key): unknown {
  const { property } = cursor;
  if (key === PROPERTY || key === '_') return property;
  if (typeof key === 'symbol') return undefined;
  if (key === 'toJSON' || key === 'inspect')
    return (tagged?: unknown, state?: boolean) => property.toJSON(tagged, state);
  if (key.startsWith('_')) return Reflect.get(property, key.slice(1));
  // A lookup on the prototype, so that no getter runs.
  for (let owner = Object.getPrototypeOf(property); owner !== null; owner = Object.getPrototypeOf(owner)) {
    const method = Object.getOwnPropertyDescriptor(owner, key)?.value;
    if (typeof method === 'function') return method.bind(property);
  }
  return undefined;
}

/** A target for a proxy, which makes `console.log` show the data. */
export function inspectable<Target extends object>(target: Target, cursor: Cursor): Target {
  return Object.defineProperty(target, INSPECT, { value: () => cursor.property.toJSON(), configurable: true });
}

export function isShown(cursor: Cursor, branch: Branch, shape: Shape): boolean {
  const { session } = cursor;
  if (shape.kind === 'operation' || shape.kind === 'message')
    return messageIn(session.tree, branch)?.[SHAPE].rank === shape.rank;
  return session.logic?.provides(shape) || shown(session.tree, branch, shape, session.selection()) !== undefined;
}

/** The members of the data object at a cursor. */
function shownMembers(cursor: Cursor): string[] {
  const { branch } = cursor;
  if (!branch) return [];
  const { children, operations } = branch[SHAPE].layout;
  const known = [...children, ...operations]
    .filter((shape) => isShown(cursor, branch, shape))
    .map(({ member }) => member);
  return [...new Set([...known, ...extrasOf(branch).unknown.keys()])];
}

/** Makes a container, an entry or the root act as an ordinary object. */
export class ObjectView implements ProxyHandler<object> {
  constructor(private readonly cursor: Cursor) {}

  get(target: object, key: Key): unknown {
    const { cursor } = this;
    if (typeof key === 'symbol') return propertyMember(cursor, key) ?? Reflect.get(target, key);
    const shape = cursor.shape.layout.find(key);
    const branch = cursor.stored as Branch | undefined;
    const held = shape && branch && slotOf(branch, shape);
    if (held !== undefined && shape!.kind === 'leaf' && !cursor.session.logic) return shape!.codec.present(held);
    const view = held !== undefined && !cursor.session.logic && !shape!.isTerminal && cursor.child(shape!).view;
    if (view) return view;
    const unknown = held === undefined && branch ? extrasOf(branch).unknown : undefined;
    if (unknown?.has(key)) return unknown.get(key);
    if (shape) return cursor.child(shape).property.data;
    if (key === '@key' && cursor.role === 'entry') return cursor.property.key;
    return key in target ? Reflect.get(target, key) : propertyMember(cursor, key);
  }

  set(_target: object, key: Key, value: unknown): boolean {
    if (typeof key === 'symbol') return false;
    const { cursor } = this;
    const shape = cursor.shape.layout.find(key);
    if (shape) cursor.child(shape).property.set(value);
    else cursor.session.write(cursor, {}, (editor) => editor.setUnknown(cursor.open(editor), key, value));
    return true;
  }

  defineProperty(target: object, key: Key, descriptor: PropertyDescriptor): boolean {
    return 'value' in descriptor && descriptor.configurable !== false && this.set(target, key, descriptor.value);
  }

  deleteProperty(target: object, key: Key): boolean {
    return !this.owns(key) || this.set(target, key, undefined);
  }

  has(target: object, key: Key): boolean {
    return key === PROPERTY || this.owns(key) || (typeof key === 'string' && key in target);
  }

  ownKeys(): string[] {
    return shownMembers(this.cursor);
  }

  getOwnPropertyDescriptor(target: object, key: Key): PropertyDescriptor | undefined {
    if (!this.owns(key)) return undefined;
    // A getter runs only if its value is asked for.
    const shape = this.cursor.shape.layout.find(key as string);
    const provided = shape && this.cursor.session.logic?.provides(shape);
    const access = provided ? { get: () => this.get(target, key) } : { value: this.get(target, key), writable: true };
    return { ...access, enumerable: true, configurable: true };
  }

  setPrototypeOf(): boolean {
    return false;
  }

  preventExtensions(): boolean {
    return false;
  }

  private owns(key: Key): boolean {
    const { branch } = this.cursor;
    if (typeof key === 'symbol' || !branch) return false;
    const shape = branch[SHAPE].layout.find(key);
    return (shape !== undefined && isShown(this.cursor, branch, shape)) || extrasOf(branch).unknown.has(key);
  }
}
