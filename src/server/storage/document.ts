import type { PatchEdit, YangPatch } from 'yang-ts';
import { parseResourcePath, type Segment, type Shape, splitResourcePath } from '#engine';

type Members = Record<string, unknown>;

/** The key names of lists, by their RESTCONF paths without keys. */
type ListKeys = Record<string, readonly string[]>;

interface Item {
  value: unknown;
  /** The annotations of a value in a leaf-list, which JSON keeps beside the values. */
  annotations: unknown;
  previous: Item;
  next: Item;
}

const keyText = (value: unknown): string => (Array.isArray(value) ? '' : `${value}`);
export const own = (holder: Members, name: string): unknown => (Object.hasOwn(holder, name) ? holder[name] : undefined);

/** A node may be called `__proto__`. An undefined member is left out of the text. */
export function put<Value>(holder: Members, name: string, value: Value): Value {
  Object.defineProperty(holder, name, { value, enumerable: true, writable: true, configurable: true });
  return value;
}

const keyIn = ({ keys }: Segment): string => JSON.stringify(keys.map(decodeURIComponent));

/** A list or leaf-list that is being edited, as a ring with an index, so that no edit reads all of it. */
class Sequence {
  private readonly items = new Map<string, Item>();
  private readonly end = {} as Item;

  constructor(values: readonly unknown[], annotations: readonly unknown[], keys: readonly string[] | undefined) {
    this.end.next = this.end.previous = this.end;
    for (const [index, value] of values.entries()) {
      const key = JSON.stringify((keys?.map((name) => (value as Members)[name]) ?? [value]).map(keyText));
      this.add(key, value, annotations[index], this.end.previous);
    }
  }

  get(key: string): Item {
    const item = this.items.get(key);
    if (!item) throw new Error(`There is no entry ${key}.`);
    return item;
  }

  edit(key: string, { operation, where, point }: PatchEdit, value: unknown, annotations: unknown): void {
    if (operation === 'replace') {
      Object.assign(this.get(key), { value, annotations });
      return;
    }
    const old = operation === 'delete' || operation === 'move' ? this.get(key) : undefined;
    if (old) {
      [old.previous.next, old.next.previous] = [old.next, old.previous];
      this.items.delete(key);
    }
    if (operation === 'delete') return;
    const after = point
      ? this.get(keyIn(splitResourcePath(point).at(-1)!))
      : where === 'first'
        ? this.end
        : this.end.previous;
    this.add(key, old ? old.value : value, old ? old.annotations : annotations, after);
  }

  column(name: 'value' | 'annotations'): unknown[] | undefined {
    const column: unknown[] = [];
    for (let item = this.end.next; item !== this.end; item = item.next) column.push(item[name] ?? null);
    return column.some((each) => each !== null) ? column : undefined;
  }

  private add(key: string, value: unknown, annotations: unknown, previous: Item): void {
    if (this.items.has(key)) throw new Error(`The entry ${key} is there twice.`);
    const item = { value, annotations, previous, next: previous.next };
    previous.next.previous = item;
    previous.next = item;
    this.items.set(key, item);
  }
}

/**
 * What the log must hold beside a patch, so that it can be applied without the modules. There is no such table if the
 * patch edits two mounted schemas that have a list at one path, and disagree on its keys.
 */
export function listKeysOf(patch: YangPatch, root: Shape): ListKeys | undefined {
  const { edit } = patch['ietf-yang-patch:yang-patch'];
  // The many edits of one list need only one of their targets read, unless keys on the way decide its schema.
  const unneeded = root.shapes.varies ? /=[^/]*$/ : /=[^/]*/g;
  const targets = new Map(edit.map(({ target }) => [target.replace(unneeded, ''), target]));
  const found = new Map<string, readonly string[]>();
  for (const target of targets.values()) {
    let path = '';
    for (const { shape, values } of parseResourcePath(root, target)) {
      path += `/${shape.member}`;
      const keys = shape.layout.keys.map(({ name }) => name);
      if (keys.length + values.length === 0) continue;
      if (found.has(path) && found.get(path)!.join() !== keys.join()) return undefined;
      found.set(path, keys);
    }
  }
  return Object.fromEntries([...found].filter(([, keys]) => keys.length > 0));
}

/**
 * RFC 7951 data that takes the patches of a log with no schema. The log may have been written under other modules, and
 * only its end result has to fit those of today.
 */
export class Document {
  private readonly root: Members;
  private readonly sequences: [holder: Members, name: string, sequence: Sequence][] = [];

  constructor(text: string) {
    this.root = JSON.parse(text);
  }

  apply(patch: YangPatch, keys: ListKeys): void {
    for (const edit of patch['ietf-yang-patch:yang-patch'].edit) this.edit(edit, keys);
  }

  /** Ends the editing. */
  finish(): string {
    for (const [holder, name, sequence] of this.sequences) {
      if (holder[name] !== sequence) continue;
      put(holder, name, sequence.column('value'));
      put(holder, `@${name}`, sequence.column('annotations'));
    }
    return JSON.stringify(this.root);
  }

  private edit(edit: PatchEdit, keys: ListKeys): void {
    const given = (edit.value ?? {}) as Members;
    const member = Object.keys(given).find((name) => !name.startsWith('@')) ?? '';
    const [value, annotations] = [given[member], given[`@${member}`]];
    const steps = splitResourcePath(edit.target);
    let holder = this.root;
    let path = '';
    for (const [index, step] of steps.entries()) {
      const { name } = step;
      path += `/${name}`;
      const sequence = step.keys.length === 0 ? undefined : this.sequence(holder, name, keys[path]);
      if (index < steps.length - 1 || edit.operation === 'merge') {
        holder = (sequence ? sequence.get(keyIn(step)).value : (own(holder, name) ?? put(holder, name, {}))) as Members;
      } else if (sequence) {
        sequence.edit(keyIn(step), edit, (value as unknown[])?.[0], (annotations as unknown[])?.[0]);
      } else {
        put(holder, name, value);
        put(holder, `@${name}`, annotations);
      }
    }
    if (edit.operation !== 'merge') return;
    // In a log, a merge only ever replaces the annotations of a container or an entry.
    const merged = ([value].flat()[0] as Members)['@'] ?? {};
    put(holder, '@', Object.keys(merged).length > 0 ? merged : undefined);
  }

  private sequence(holder: Members, name: string, keys: readonly string[] | undefined): Sequence {
    const held = own(holder, name) ?? [];
    if (held instanceof Sequence) return held;
    const sequence = new Sequence(held as unknown[], (holder[`@${name}`] ?? []) as unknown[], keys);
    this.sequences.push([holder, name, sequence]);
    return put(holder, name, sequence);
  }
}
