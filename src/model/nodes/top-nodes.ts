import { YIELDING_NAMES } from '../../compat/live/yielding-names';
import { spellings } from '../mirrors/cast-object';
import { type Key, VIEW } from '../views/view';
import { liveOf } from './live';
import type { Root } from './root';

/** It stands in for the target of a view's proxy, which has no say in the names of data. */
const NO_MEMBERS = {};

/** No getter stands behind these, so they can be read without a receiver, which is several times quicker. */
const FREQUENT_METHODS: ReadonlySet<Key> = new Set([
  'get',
  'in',
  'find',
  'set',
  'merge',
  'create',
  'commit',
  'commitIn',
]);

/** Makes the top nodes of a model or a store its members, beside its methods and whatever else its user puts on it. */
class TopNodes implements ProxyHandler<Root> {
  get(root: Root, key: Key, receiver: unknown): unknown {
    // Every method reads this member, and most read no other.
    if (key === 'cursor') return root.cursor;
    if (FREQUENT_METHODS.has(key)) return root[key as keyof Root];
    if (YIELDING_NAMES.has(key) && isData(root, key)) return read(root, key);
    if (key in root) return Reflect.get(root, key, receiver);
    return key === VIEW || isData(root, key) ? read(root, key) : undefined;
  }

  set(root: Root, key: Key, value: unknown, receiver: unknown): boolean {
    if (isMember(root, key) || typeof key === 'symbol') return Reflect.set(root, key, value, receiver);
    const { cursor } = root;
    const shape = cursor.shape.layout.find(key);
    if (isData(root, key)) dataOf(root)[key] = value;
    else if (!shape) return Reflect.set(root, key, value, receiver);
    else
      throw root.error(
        `The node is named "${shape.member}"${root.hasTopNode(shape) ? '' : ', and belongs to another model'}.`,
        'set',
      );
    return true;
  }

  deleteProperty(root: Root, key: Key): boolean {
    return Reflect.deleteProperty(isMember(root, key) || !isData(root, key) ? root : dataOf(root), key);
  }

  has(root: Root, key: Key): boolean {
    if (isMember(root, key) || !isData(root, key)) return isMember(root, key);
    const shape = root.cursor.shape.layout.find(key);
    // As in yang-js, an absent node counts too, unless it is in a choice.
    return (shape !== undefined && !shape.inCase) || key in dataOf(root);
  }

  ownKeys(root: Root): Key[] {
    // What is not extensible may list no members but those that it really has.
    const names = Object.isExtensible(root) ? Object.keys(dataOf(root)) : [];
    return [...names.filter((name) => !isMember(root, name) && isData(root, name)), ...Reflect.ownKeys(root)];
  }

  getOwnPropertyDescriptor(root: Root, key: Key): PropertyDescriptor | undefined {
    const isOwn = isMember(root, key) || !isData(root, key) || !Object.isExtensible(root);
    return Reflect.getOwnPropertyDescriptor(isOwn ? root : dataOf(root), key);
  }
}

function isMember(root: Root, key: Key): boolean {
  return key in root && !(YIELDING_NAMES.has(key) && isData(root, key));
}

function dataOf({ cursor }: Root): Record<string, unknown> {
  return liveOf(cursor).views.at(cursor).proxy as Record<string, unknown>;
}

function read({ cursor }: Root, key: Key): unknown {
  const view = liveOf(cursor).views.at(cursor);
  return key === VIEW ? view : view.get(NO_MEMBERS, key, view.proxy);
}

/** Whether a key names a top node, or has the form of such a name and so is a member that the schema lacks. */
function isData(root: Root, key: Key): key is string {
  if (typeof key === 'symbol') return false;
  const { layout, shapes } = root.cursor.shape;
  // Each promise that gives a store asks it for `then`, and in the strict dialect a node has only one name.
  const shape = shapes.schema.strict && !key.includes(':') ? layout.byMember.get(key) : layout.find(key);
  if (!shape) return key.includes(':');
  return root.hasTopNode(shape) && (key === shape.member || spellings(shape).includes(key));
}

const TOP_NODES = new TopNodes();

export function withTopNodes<R extends Root>(root: R): R {
  return new Proxy<R>(root, TOP_NODES);
}
