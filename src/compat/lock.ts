import { commit } from '../datastore/commit/commit';
import type { WriteOptions } from '../datastore/options';
import { Container } from '../model/nodes/container';
import { Property } from '../model/nodes/property';
import { addMembers } from './members';

/** `lock` notes its node here, and the options then stand for the lock's holder. */
interface LockOptions extends WriteOptions {
  lock?: Property;
}

/** By locked node, those who wait for it. */
const waiting = new WeakMap<Property, (() => void)[]>();

/** What a node answers while it is locked. These are its own members for that time, so other nodes pay nothing. */
const WHILE_LOCKED: object & ThisType<Property> = {
  get locked(): boolean {
    return true;
  },

  async commit(options: LockOptions = {}): Promise<Property> {
    const held = options.lock === this ? options : { ...options };
    if (this instanceof Container) await acquire(this, held);
    try {
      return await Object.getPrototypeOf(this).commit.call(this, held);
    } finally {
      release(this, held);
    }
  },
};

function take(node: Property, options: LockOptions): Property {
  if (!waiting.has(node)) waiting.set(node, []);
  addMembers(node, WHILE_LOCKED);
  options.lock = node;
  return node;
}

async function acquire(node: Property, options: LockOptions): Promise<Property> {
  while (options.lock !== node && waiting.has(node)) await new Promise<void>((wake) => waiting.get(node)!.push(wake));
  return take(node, options);
}

function release(node: Property, options: LockOptions): Property {
  for (const wake of waiting.get(node) ?? []) wake();
  if (waiting.delete(node)) for (const name of Object.keys(WHILE_LOCKED)) Reflect.deleteProperty(node, name);
  Reflect.deleteProperty(options, 'lock');
  return node;
}

export function installLock(): void {
  addMembers(Property.prototype, {
    /**
     * On a node with children, it makes other calls of `lock` and `commit` wait until `unlock` or the holder's commit.
     */
    lock(options: LockOptions = {}): Property | Promise<Property> {
      return this instanceof Container ? acquire(this, options) : take(this, options);
    },

    unlock(options: LockOptions = {}): Property {
      return release(this, options);
    },

    /** Commits what is pending without commit bindings or events. It gives a promise if it has to wait. */
    clean(options?: WriteOptions): Promise<void> | undefined {
      return commit(this.cursor, { ...options, sync: true, suppress: true });
    },
  });
}
