import { calledIn, Trace } from '../base/trace';
import type { Data } from '../datastore/options';
import { Property } from '../model/nodes/property';
import { addMembers, property } from './members';

const trace = new Trace('yang:property');
const states = new WeakMap<Property, Data>();

const SHOWN = ['value', 'prior', 'parent', 'changed', 'replaced', 'delta', 'attached', 'locked', 'mutable', 'private'];
const CALLED = ['on', 'once', 'off', 'emit', 'addListener', 'removeListener', 'removeAllListeners'];

/** A view of the node's own fields, in which users may also keep things. */
export function stateOf(node: Property): Data {
  const known = states.get(node);
  if (known) return known;
  // A model's top nodes may hide members of the same name, so these are read from its class.
  const member = (name: string): Data => Reflect.get(Object.getPrototypeOf(node), name, node);
  const state: Data = { strict: node.cursor.shape.shapes.schema.strict };
  for (const name of SHOWN) {
    const get = (): unknown => (name === 'locked' ? node.locked : member(name));
    const set = (): never => {
      throw node.error(`The "${name}" of a node's state cannot be assigned. Use set, commit or revert.`, 'state');
    };
    Object.defineProperty(state, name, { get, set, enumerable: true, configurable: true });
  }
  addMembers(state, Object.fromEntries(CALLED.map((name) => [name, member(name).bind(node)])));
  states.set(node, state);
  return state;
}

export function installState(): void {
  addMembers(Property.prototype, {
    get state(): Data {
      return stateOf(this);
    },

    /** Whether the node's registry is strict. As in yang-js it may be assigned, and that changes no check. */
    get strict(): unknown {
      return stateOf(this).strict;
    },

    set strict(strict: unknown) {
      stateOf(this).strict = strict;
    },

    /** Whether a pending write has put other data in the place of data that the node had. */
    get replaced(): boolean {
      const { datastore, shape, owner, role } = this.cursor;
      const holder = role === 'node' ? owner?.stored : undefined;
      return datastore.tree.journal.some(
        (write) =>
          write.parent === holder &&
          write.shape === shape &&
          (write.kind === 'splice' || (write.kind === 'set' && write.old !== undefined)),
      );
    },

    /** Traces under `yang:property`. A function is only called when that is on. */
    debug(...parts: unknown[]): void {
      if (trace.enabled) trace.log('%s', this.uri, ...calledIn(parts));
    },
  });

  addMembers(Property, { property });
}
