import type { Branch } from '../tree/branch';
import { Kept } from '../tree/editor';
import type { Entries } from '../tree/entries';
import type { Value } from '../types/codec';
import type { Cursor } from './cursor';
import { PROPERTY } from './kinds';
import { entryByJoinedKey } from './locate';
import { propertyMember } from './object-view';
import { snapshot } from './snapshot';
import { keyInStep } from './steps';
import { cursorOfView } from './unwrap';

type Key = string | symbol;

const MUTATORS = new Set<Key>(['push', 'pop', 'shift', 'unshift', 'splice', 'sort', 'reverse', 'fill', 'copyWithin']);

function indexIn(key: Key): number | undefined {
  if (typeof key !== 'string' || !(key.charCodeAt(0) <= 0x39)) return undefined;
  return `${Number(key) >>> 0}` === key ? Number(key) : undefined;
}

/** Makes a list or a leaf-list act as an array, each change to which is one checked write. */
abstract class ArrayView implements ProxyHandler<unknown[]> {
  constructor(protected readonly cursor: Cursor) {}

  protected abstract get length(): number;
  protected abstract item(index: number): unknown;
  /** Makes the list hold `items`, and gives what each removed item should be returned as. */
  protected abstract assign(items: unknown[]): (removed: unknown) => unknown;

  get(target: unknown[], key: Key): unknown {
    const index = indexIn(key);
    if (index !== undefined) return index < this.length ? this.item(index) : undefined;
    if (key === 'length') return this.length;
    if (MUTATORS.has(key)) return (...args: unknown[]) => this.mutate(key as string, args);
    return key in target ? Reflect.get(target, key) : propertyMember(this.cursor, key);
  }

  set(_target: unknown[], key: Key, value: unknown): boolean {
    const index = indexIn(key);
    if (index === this.length) this.mutate('push', [value]);
    else if (index !== undefined && index < this.length) this.mutate('splice', [index, 1, value]);
    else if (key === 'length' && (value as number) <= this.length) this.mutate('splice', [value]);
    else
      throw this.cursor.property.error(`Cannot set "${String(key)}": the array has ${this.length} items and no gaps.`);
    return true;
  }

  defineProperty(): boolean {
    return false;
  }

  deleteProperty(_target: unknown[], key: Key): boolean {
    if (this.owns(key)) this.mutate('splice', [indexIn(key), 1]);
    return key !== 'length';
  }

  has(target: unknown[], key: Key): boolean {
    return key === PROPERTY || this.owns(key) || key in target;
  }

  ownKeys(): string[] {
    return [...Array.from({ length: this.length }, (_, index) => `${index}`), 'length'];
  }

  getOwnPropertyDescriptor(_target: unknown[], key: Key): PropertyDescriptor | undefined {
    if (key === 'length') return { value: this.length, writable: true, enumerable: false, configurable: false };
    if (!this.owns(key)) return undefined;
    return { value: this.item(indexIn(key)!), writable: true, enumerable: true, configurable: true };
  }

  setPrototypeOf(): boolean {
    return false;
  }

  preventExtensions(): boolean {
    return false;
  }

  /** Runs an array method on a copy, and writes the outcome back. */
  protected mutate(method: string, args: unknown[]): unknown {
    const items = Array.from({ length: this.length }, (_, index) => this.item(index));
    const result = Reflect.apply(Reflect.get(items, method), items, args);
    const detach = this.assign(items);
    if (result === items) return this.cursor.view;
    return method === 'splice' ? (result as unknown[]).map(detach) : detach(result);
  }

  private owns(key: Key): boolean {
    return (indexIn(key) ?? Infinity) < this.length;
  }
}

export class LeafListView extends ArrayView {
  private get values(): readonly Value[] {
    const { stored, shape, owner, session } = this.cursor;
    if ((stored as Value[] | undefined)?.length) return stored as Value[];
    const holder = owner!.branch;
    return (holder && (session.tree.host.implied(holder, shape) as Value[] | undefined)) ?? [];
  }

  protected get length(): number {
    return this.values.length;
  }

  protected item(index: number): unknown {
    return this.cursor.shape.codec.present(this.values[index]!);
  }

  protected assign(items: unknown[]): (removed: unknown) => unknown {
    const { cursor } = this;
    cursor.session.write(cursor, {}, (editor) => editor.replace(cursor.openHolder(editor), cursor.shape, items), {
      dropRepeats: false,
    });
    return (removed) => removed;
  }
}

export class ListView extends ArrayView {
  private get entries(): readonly Branch[] {
    return (this.cursor.stored as Entries | undefined)?.all() ?? [];
  }

  protected get length(): number {
    return (this.cursor.stored as Entries | undefined)?.size ?? 0;
  }

  protected item(index: number): unknown {
    return this.cursor.entry(this.entries[index]!).property.data;
  }

  override get(target: unknown[], key: Key): unknown {
    return isKeyForm(key) ? this.named(key)?.property.data : super.get(target, key);
  }

  override set(target: unknown[], key: Key, value: unknown): boolean {
    const entry = isKeyForm(key) ? this.named(key) : undefined;
    if (entry) entry.property.set(value);
    else if (isKeyForm(key)) this.cursor.property.create(value);
    else super.set(target, key, value);
    return true;
  }

  override deleteProperty(target: unknown[], key: Key): boolean {
    if (!isKeyForm(key)) return super.deleteProperty(target, key);
    this.named(key)?.property.delete();
    return true;
  }

  override has(target: unknown[], key: Key): boolean {
    return isKeyForm(key) ? this.named(key) !== undefined : super.has(target, key);
  }

  /** Adding at the end and removing one entry are the common changes, and need no copy of the list. */
  protected override mutate(method: string, args: unknown[]): unknown {
    if (method === 'push') {
      this.cursor.property.create(args);
      return this.length;
    }
    const removesOne = method === 'splice' && args.length === 2 && args[1] === 1 && Number.isInteger(args[0]);
    if (method !== 'pop' && method !== 'shift' && !removesOne) return super.mutate(method, args);
    const entry = this.entries.at(removesOne ? Math.max(args[0] as number, -this.length) : method === 'pop' ? -1 : 0);
    const removed = entry ? [snapshot(this.cursor.entry(entry))] : [];
    if (entry) this.cursor.entry(entry).property.delete();
    return removesOne ? removed : removed[0];
  }

  protected assign(items: unknown[]): (removed: unknown) => unknown {
    const { cursor } = this;
    const entryOf = (item: unknown): Branch | undefined => {
      const entry = cursorOfView(item);
      return entry?.parent === cursor ? (entry.stored as Branch | undefined) : undefined;
    };
    const wanted = items.map((item) => (entryOf(item) ? new Kept(entryOf(item)!) : item));
    const staying = new Set(items.map(entryOf));
    const leaving = this.entries.filter((entry) => !staying.has(entry)).map((entry) => cursor.entry(entry));
    const copies = new Map<unknown, unknown>(leaving.map((entry) => [entry.view, snapshot(entry)]));
    cursor.session.write(cursor, {}, (editor) => editor.rearrange(cursor.openHolder(editor), cursor.shape, wanted));
    return (removed) => copies.get(removed) ?? removed;
  }

  private named(key: string): Cursor | undefined {
    return entryByJoinedKey(this.cursor, keyInStep(key));
  }
}

function isKeyForm(key: Key): key is `key(${string})` {
  return typeof key === 'string' && key.startsWith('key(');
}
